// Boxes in layers, importers first. The only module that calls dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { compact, type Slot } from './compact.js';
import { ASPECT, extentOf, largest, shifted, type Placement, type Point, type Rect, type Size } from './geometry.js';
import { routesOf } from './routes.js';

export interface Arc {
  from: number;
  to: number;
  runsAgainstFlow: boolean;
}

export interface Layers extends Placement {
  isSideways: boolean;
  /** For each arc, from its start to its end. */
  routes: Point[][];
}

interface Spacing {
  nodesep: number;
  edgesep: number;
  ranksep: number;
}

const SPACINGS = {
  roomy: { nodesep: 36, edgesep: 22, ranksep: 72 },
  down: { nodesep: 18, edgesep: 10, ranksep: 50 },
  sideways: { nodesep: 10, edgesep: 8, ranksep: 64 },
} as const;
const WINDOW: Size = { width: 900, height: 560 };
const MAX_BOXES_WITH_ROOM = 12;
/** Top-down reads best, so a layout from left to right has to be this much more compact to be chosen. */
const SIDEWAYS_HANDICAP = 1.15;

export function inLayers(sizes: readonly Size[], arcs: readonly Arc[]): Layers {
  const roomy = sizes.length <= MAX_BOXES_WITH_ROOM && topDown(sizes, arcs, SPACINGS.roomy, WINDOW.width);
  if (roomy && roomy.width <= WINDOW.width && roomy.height <= WINDOW.height) return roomy;
  const down = topDown(sizes, arcs, SPACINGS.down, WINDOW.width);
  if (down.width <= WINDOW.width || down.width < down.height * ASPECT) return down;

  const flipSize = ({ width, height }: Size): Size => ({ width: height, height: width });
  const flip = ({ x, y }: Point): Point => ({ x: y, y: x });
  const turned = topDown(sizes.map(flipSize), arcs, SPACINGS.sideways, WINDOW.height);
  if (extentOf(flipSize(turned)) * SIDEWAYS_HANDICAP > extentOf(down)) return down;
  return {
    ...flipSize(turned),
    isSideways: true,
    places: turned.places.map((place) => ({ ...flip(place), ...flipSize(place) })),
    routes: turned.routes.map((route) => route.map(flip)),
  };
}

function topDown(sizes: readonly Size[], arcs: readonly Arc[], spacing: Spacing, room: number): Layers {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ ...spacing });
  sizes.forEach(({ width, height }, index) => graph.setNode(`n${index}`, { width, height }));
  const ends = arcs.map(({ from, to, runsAgainstFlow }, index) => {
    const [upper, lower] = runsAgainstFlow ? [to, from] : [from, to];
    graph.setEdge(`n${upper}`, `n${lower}`, {}, `e${index}`);
    return { upper, lower };
  });
  layout(graph);

  const middles = sizes.map(({ width }, index): Slot => {
    const { x = 0, y = 0 } = graph.node(`n${index}`);
    return { x, y, width: width + spacing.nodesep, isBox: true };
  });
  const downwardArcs = ends.map(({ upper, lower }, index) => {
    // Between its ends, dagre gives an edge a point in each gap and in each layer, by turns.
    const inner = graph.edge(`n${upper}`, `n${lower}`, `e${index}`).points!.slice(1, -1);
    const inLayer = inner.filter((_, position) => position % 2 === 1);
    return { upper, lower, via: inLayer.map(({ x, y }): Slot => ({ x, y, width: spacing.edgesep, isBox: false })) };
  });
  const slots = [...middles, ...downwardArcs.flatMap(({ via }) => via)];
  const chains = downwardArcs.map(({ upper, lower, via }) => [middles[upper]!, ...via, middles[lower]!]);
  compact(slots, chains, room);

  const boxes = sizes.map(({ width, height }, index): Rect => {
    return { x: middles[index]!.x - width / 2, y: middles[index]!.y - height / 2, width, height };
  });
  const routes = routesOf(boxes, downwardArcs);
  const points = [...routes.flat(), ...boxes.flatMap((box) => [box, { x: box.x + box.width, y: box.y + box.height }])];
  const toOrigin = { x: -points.reduce((least, { x }) => Math.min(least, x), Infinity), y: 0 };
  return {
    width: largest(points.map(({ x }) => x)) + toOrigin.x,
    height: largest(points.map(({ y }) => y)),
    isSideways: false,
    places: boxes.map((box) => shifted(box, toOrigin)),
    routes: routes.map((route, index) =>
      (arcs[index]!.runsAgainstFlow ? route.reverse() : route).map((point) => shifted(point, toOrigin)),
    ),
  };
}
