import { centreOf, type Point, type Rect } from '../layout/geometry.js';
import type { Box } from './scene.js';

export const DIRECTIONS: Readonly<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

/** The part of a box that takes the focus: of an open folder, only its title. */
export function handleOf(box: Box): Rect {
  return box.isOpen ? { x: box.x, y: box.y, width: box.caption.width, height: box.caption.height } : box;
}

/** The box that an arrow key leads to. One that is straight ahead wins over a nearer one to the side. */
export function nearest(start: Box, boxes: readonly Box[], direction: Point): Box | undefined {
  const from = handleOf(start);
  let best: { box: Box; cost: number } | undefined;
  for (const box of boxes) {
    const to = handleOf(box);
    const [x, y] = [centreOf(to).x - centreOf(from).x, centreOf(to).y - centreOf(from).y];
    const ahead = x * direction.x + y * direction.y;
    const [offset, overlap] = direction.x === 0 ? [x, from.width + to.width] : [y, from.height + to.height];
    const least = (direction.x === 0 ? from.height : from.width) / 2;
    const cost = ahead + 4 * Math.max(0, Math.abs(offset) - overlap / 2) + Math.abs(offset) / 10;
    if (ahead >= least && cost < (best?.cost ?? Infinity)) best = { box, cost };
  }
  return best?.box;
}
