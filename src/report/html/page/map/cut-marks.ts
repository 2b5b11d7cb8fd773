// The marks on cut arrows.
import { svg } from '../dom.js';
import { centreOf, type Point, type Rect, type Size } from '../layout/geometry.js';
import { SCISSORS } from '../words.js';
import type { Arrow } from './scene.js';

const HEIGHT = 18;
const MAX_RANKS = 4;
/** Parts of a step of the route to try, best first. */
const FRACTIONS: readonly number[] = [0.5, 0.25, 0.75];

/** Each mark goes on its arrow, as near to the start as it can without covering a box or another mark. */
export function placeCutMarks(arrows: readonly Arrow[], obstacles: readonly Rect[]): Map<Arrow, Rect> {
  const taken = [...obstacles];
  const places = new Map<Arrow, Rect>();
  for (const arrow of arrows.filter(({ style }) => style.steps.length > 0)) {
    const { width } = sizeOfMark(arrow.style.steps);
    const spots = spotsOn(arrow).map(({ x, y }) => ({ x: x - width / 2, y: y - HEIGHT / 2, width, height: HEIGHT }));
    const place = spots.find((spot) => !taken.some((other) => overlap(spot, other))) ?? spots[0]!;
    places.set(arrow, place);
    taken.push(place);
  }
  return places;
}

export function drawCutMark(place: Rect, steps: readonly number[]): SVGElement {
  const { x, y } = centreOf(place);
  return svg(
    'g',
    { class: 'cut-mark' },
    svg('rect', { ...place, rx: HEIGHT / 2 }),
    svg('text', { x, y: y + 4 }, labelOf(steps)),
  );
}

export function sizeOfMark(steps: readonly number[]): Size {
  return { width: 12 + labelOf(steps).length * 7, height: HEIGHT };
}

function labelOf(steps: readonly number[]): string {
  return `${SCISSORS} ${steps.slice(0, MAX_RANKS).join(',')}${steps.length > MAX_RANKS ? '…' : ''}`;
}

/** Points on the line. The last run is left to the arrowhead. */
function spotsOn({ route, isSideways }: Arrow): Point[] {
  return route.slice(2, -1).flatMap((to, index) => {
    const from = route[index + 1]!;
    const isBend = index % 2 === 0;
    return FRACTIONS.map((t) => {
      // The two coordinates of the Bézier curve that draw-arrow.ts makes of a bend.
      const across = isBend ? t * t * (3 - 2 * t) : t;
      const along = isBend ? 1.5 * t * (1 - t) + t ** 3 : t;
      const [x, y] = isSideways ? [along, across] : [across, along];
      return { x: from.x + (to.x - from.x) * x, y: from.y + (to.y - from.y) * y };
    });
  });
}

function overlap(a: Rect, b: Rect): boolean {
  const apart = (start: 'x' | 'y', length: 'width' | 'height'): boolean =>
    a[start] + a[length] + 1 < b[start] || b[start] + b[length] + 1 < a[start];
  return !apart('x', 'width') && !apart('y', 'height');
}
