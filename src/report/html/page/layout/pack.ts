import { ASPECT, largest, type Placement, type Rect, type Size } from './geometry.js';

const GAP = 8;
const SHORTEST_COLUMN = 150;
/** Boxes in a column get one width, but not that of an open folder. */
const WIDEST_STRETCH = 300;

/** Puts boxes in columns, in their order, so that the whole has about the shape of a window, or is as wide as `room`. */
export function pack(sizes: readonly Size[], room?: number): Placement {
  const total = sizes.reduce((sum, { height }) => sum + height + GAP, 0);
  const count =
    room === undefined ? columnsFor(sizes, total) : Math.floor(room / (largest(sizes.map(({ width }) => width)) + GAP));
  const columnHeight = Math.max(total / Math.max(1, count), largest(sizes.map(({ height }) => height)));

  const columns: Size[][] = [];
  let filled = Infinity;
  for (const size of sizes) {
    if (filled + GAP >= columnHeight || filled + size.height / 4 > columnHeight) {
      columns.push([]);
      filled = 0;
    }
    columns.at(-1)!.push(size);
    filled += size.height + GAP;
  }

  const places: Rect[] = [];
  let x = 0;
  for (const column of columns) {
    const widths = column.map(({ width }) => width);
    const common = largest(widths.filter((width) => width <= WIDEST_STRETCH));
    let y = 0;
    for (const { width, height } of column) {
      places.push({ x, y, width: Math.max(width, common), height });
      y += height + GAP;
    }
    x += largest(widths) + GAP;
  }
  return { places, width: Math.max(0, x - GAP), height: largest(places.map(({ y, height }) => y + height)) };
}

function columnsFor(sizes: readonly Size[], totalHeight: number): number {
  const area = sizes.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const tallest = largest(sizes.map(({ height }) => height));
  return Math.round(totalHeight / Math.max(SHORTEST_COLUMN, tallest, Math.sqrt(area / ASPECT) * 1.25));
}
