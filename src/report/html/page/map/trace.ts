// The imports of the selected box, drawn straight to the boxes that they concern.
import { groupBy } from '../../../../base/collections.js';
import { centreOf, clamp, type Point, type Rect } from '../layout/geometry.js';
import { contains, type Item } from '../tree.js';
import type { View } from '../view.js';
import { styleOf } from './bundles.js';
import type { Arrow, Box } from './scene.js';

export interface Trace {
  other: Box;
  direction: 'outgoing' | 'incoming';
  arrow: Arrow;
}

const STUB = 8;
const LANE = 6;

export function tracesOf(box: Box, view: View, boxOf: (file: Item) => Box | undefined): Trace[] {
  return (['outgoing', 'incoming'] as const).flatMap((direction) => {
    const [near, far] = direction === 'outgoing' ? (['from', 'to'] as const) : (['to', 'from'] as const);
    const crossing = view.drawn.filter((each) => contains(box.item, each[near]) && !contains(box.item, each[far]));
    return [...groupBy(crossing, (each) => boxOf(each[far]))].flatMap(([other, members]): Trace[] => {
      if (!other) return [];
      const { route, isSideways } = connect(box, other, direction === 'outgoing' ? -LANE : LANE);
      if (direction === 'incoming') route.reverse();
      const ends = { [near]: box.item, [far]: other.item } as Record<'from' | 'to', Item>;
      const arrow = {
        bundles: [{ ...ends, imports: members }],
        imports: members,
        style: styleOf(members, view),
        route,
        isSideways,
      };
      return [{ other, direction, arrow }];
    });
  });
}

/** Between the sides that face each other. `lane` keeps the two directions apart. */
function connect(a: Rect, b: Rect, lane: number): { route: Point[]; isSideways: boolean } {
  const gapX = Math.max(a.x - b.x - b.width, b.x - a.x - a.width);
  const gapY = Math.max(a.y - b.y - b.height, b.y - a.y - a.height);
  const isSideways = gapX > 0 && (gapY < 3 * STUB || gapX > 2 * gapY);
  const [along, across] = isSideways ? (['x', 'y'] as const) : (['y', 'x'] as const);
  const [length, breadth] = isSideways ? (['width', 'height'] as const) : (['height', 'width'] as const);
  const sign = Math.sign(centreOf(b)[along] - centreOf(a)[along]);
  const stub = clamp((isSideways ? gapX : gapY) / 2, 1, STUB);
  const point = (own: Rect, other: Rect, side: number, out: number): Point => {
    const slack = Math.max(0, own[breadth] / 2 - 16);
    const lean = clamp((centreOf(other)[across] - centreOf(own)[across]) / 6, -slack, slack);
    const place = { x: 0, y: 0 };
    place[along] = centreOf(own)[along] + side * (own[length] / 2 + out);
    place[across] = centreOf(own)[across] + lean + lane;
    return place;
  };
  const route = [point(a, b, sign, 0), point(a, b, sign, stub), point(b, a, -sign, stub), point(b, a, -sign, 0)];
  return { route, isSideways };
}
