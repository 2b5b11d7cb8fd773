// Turns the points of a top-down layered layout into curves that never cross a box.
import { groupBy } from '../../../../base/collections.js';
import { centreOf, clamp, type Point, type Rect } from './geometry.js';

/** An arrow from an upper box to a lower one. `via` holds its places in the layers between them. */
export interface Descent {
  upper: number;
  lower: number;
  via: Point[];
}

const PORT_GAP = 13;
const CORNER = 14;

/** Each route is a list of pairs of points: a straight run through a layer, with a bend to the next. */
export function routesOf(boxes: readonly Rect[], descents: readonly Descent[]): Point[][] {
  const layers = groupBy(boxes, (box) => Math.round(centreOf(box).y));
  const halfLayer = (y: number): number =>
    Math.max(0, ...(layers.get(Math.round(y)) ?? []).map((box) => box.height / 2));
  const middle = (box: number): Point => centreOf(boxes[box]!);
  // Where two boxes overlap sideways, the arrow between them can be straight.
  const aim = ({ upper, lower, via }: Descent, end: 'upper' | 'lower'): number => {
    const narrower = boxes[upper]!.width < boxes[lower]!.width ? upper : lower;
    const other = end === 'upper' ? lower : upper;
    const own = boxes[end === 'upper' ? upper : lower]!;
    const isAbove = middle(other).x > own.x && middle(other).x < own.x + own.width;
    const isUnder = Math.abs(middle(upper).x - middle(lower).x) < boxes[other]!.width / 2;
    return via.at(end === 'upper' ? 0 : -1)?.x ?? middle(isAbove || isUnder ? narrower : other).x;
  };
  const exits = ports(boxes, descents, 'upper', aim);
  const entries = ports(boxes, descents, 'lower', aim);

  return descents.map((descent) => {
    const [upper, lower] = [boxes[descent.upper]!, boxes[descent.lower]!];
    const [top, bottom] = [centreOf(upper).y, centreOf(lower).y];
    const run = (x: number, from: number, to: number): Point[] => [from, to].map((y) => ({ x, y }));
    return [
      ...run(exits.get(descent)!, upper.y + upper.height, top + halfLayer(top) + 7),
      ...descent.via.flatMap(({ x, y }) => run(x, y - halfLayer(y), y + halfLayer(y))),
      ...run(entries.get(descent)!, bottom - halfLayer(bottom) - 7, lower.y),
    ];
  });
}

/** Where each arrow meets its box: as near to its aim as the other arrows leave room for. */
function ports(
  boxes: readonly Rect[],
  descents: readonly Descent[],
  end: 'upper' | 'lower',
  aim: (descent: Descent, end: 'upper' | 'lower') => number,
): Map<Descent, number> {
  const found = new Map<Descent, number>();
  for (const [box, attached] of groupBy(descents, (descent) => descent[end])) {
    const { x, width } = boxes[box]!;
    const margin = Math.min(CORNER, width / 4);
    const gap = Math.min(PORT_GAP, (width - 2 * margin) / attached.length);
    let least = x + margin;
    attached.sort((a, b) => aim(a, end) - aim(b, end));
    attached.forEach((descent, index) => {
      const port = clamp(aim(descent, end), least, x + width - margin - gap * (attached.length - 1 - index));
      found.set(descent, port);
      least = port + gap;
    });
  }
  return found;
}
