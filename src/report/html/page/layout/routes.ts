// Turns the points of a top-down layered layout into curves that never cross a box.
import { groupBy } from '../../../../base/collections.js';
import { centreOf, clamp, type Point, type Rect } from './geometry.js';

/** An arrow from an upper box to a lower one. `via` holds its places in the layers between them. */
export interface DownwardArc {
  upper: number;
  lower: number;
  via: Point[];
}

const PORT_GAP = 13;
const CORNER = 14;

/** Each route is a list of pairs of points: a straight run through a layer, with a bend to the next. */
export function routesOf(boxes: readonly Rect[], arcs: readonly DownwardArc[]): Point[][] {
  const layers = groupBy(boxes, (box) => Math.round(centreOf(box).y));
  const halfLayer = (y: number): number =>
    Math.max(0, ...(layers.get(Math.round(y)) ?? []).map((box) => box.height / 2));
  const middle = (box: number): Point => centreOf(boxes[box]!);
  // Where two boxes overlap sideways, the arrow between them can be straight.
  const aim = ({ upper, lower, via }: DownwardArc, end: 'upper' | 'lower'): number => {
    const narrower = boxes[upper]!.width < boxes[lower]!.width ? upper : lower;
    const other = end === 'upper' ? lower : upper;
    const own = boxes[end === 'upper' ? upper : lower]!;
    const isAbove = middle(other).x > own.x && middle(other).x < own.x + own.width;
    const isUnder = Math.abs(middle(upper).x - middle(lower).x) < boxes[other]!.width / 2;
    return via.at(end === 'upper' ? 0 : -1)?.x ?? middle(isAbove || isUnder ? narrower : other).x;
  };
  const exits = ports(boxes, arcs, 'upper', aim);
  const entries = ports(boxes, arcs, 'lower', aim);

  return arcs.map((arc) => {
    const [upper, lower] = [boxes[arc.upper]!, boxes[arc.lower]!];
    const [top, bottom] = [centreOf(upper).y, centreOf(lower).y];
    const run = (x: number, from: number, to: number): Point[] => [from, to].map((y) => ({ x, y }));
    return [
      ...run(exits.get(arc)!, upper.y + upper.height, top + halfLayer(top) + 7),
      ...arc.via.flatMap(({ x, y }) => run(x, y - halfLayer(y), y + halfLayer(y))),
      ...run(entries.get(arc)!, bottom - halfLayer(bottom) - 7, lower.y),
    ];
  });
}

/** Where each arrow meets its box: as near to its aim as the other arrows leave room for. */
function ports(
  boxes: readonly Rect[],
  arcs: readonly DownwardArc[],
  end: 'upper' | 'lower',
  aim: (arc: DownwardArc, end: 'upper' | 'lower') => number,
): Map<DownwardArc, number> {
  const found = new Map<DownwardArc, number>();
  for (const [box, attached] of groupBy(arcs, (arc) => arc[end])) {
    const { x, width } = boxes[box]!;
    const margin = Math.min(CORNER, width / 4);
    const gap = Math.min(PORT_GAP, (width - 2 * margin) / attached.length);
    let least = x + margin;
    attached.sort((a, b) => aim(a, end) - aim(b, end));
    attached.forEach((arc, index) => {
      const port = clamp(aim(arc, end), least, x + width - margin - gap * (attached.length - 1 - index));
      found.set(arc, port);
      least = port + gap;
    });
  }
  return found;
}
