import { ASPECT, largest, type Placement, type Point, type Size } from './geometry.js';

const GAP = 8;

/** Puts boxes in columns, in their order, so that the whole has about the shape of a window. */
export function pack(sizes: readonly Size[]): Placement {
  const area = sizes.reduce((sum, { width, height }) => sum + (width + GAP) * (height + GAP), 0);
  const tallest = largest(sizes.map(({ height }) => height));
  const columnHeight = Math.max(tallest, Math.sqrt(area / ASPECT) * 1.1);
  const places: Point[] = [];
  let [x, y, width, height] = [0, 0, 0, 0];
  for (const size of sizes) {
    if (y > 0 && y + size.height / 2 > columnHeight) [x, y] = [width + GAP, 0];
    places.push({ x, y });
    width = Math.max(width, x + size.width);
    height = Math.max(height, y + size.height);
    y += size.height + GAP;
  }
  return { places, width, height };
}
