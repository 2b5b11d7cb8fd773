// Boxes in layers, importers first. The only module that calls dagre.
import { Graph, layout, type EdgeLabel, type GraphLabel, type NodeLabel } from '@dagrejs/dagre';
import { ASPECT, type Placement, type Point, type Rect, type Size } from './geometry.js';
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

/** Top-down reads best, so a layout from left to right has to be this much more compact to be chosen. */
const SIDEWAYS_HANDICAP = 1.25;
const WIDTH_THAT_FITS = 900;

export function inLayers(sizes: readonly Size[], arcs: readonly Arc[]): Layers {
  const extent = ({ width, height }: Size): number => Math.max(width, height * ASPECT);
  const down = topDown(sizes, arcs, 18, 50);
  if (down.width < WIDTH_THAT_FITS || down.width < down.height * ASPECT) return down;

  const flipSize = ({ width, height }: Size): Size => ({ width: height, height: width });
  const flip = ({ x, y }: Point): Point => ({ x: y, y: x });
  const turned = topDown(sizes.map(flipSize), arcs, 10, 70);
  if (extent(flipSize(turned)) * SIDEWAYS_HANDICAP > extent(down)) return down;
  const routes = turned.routes.map((route) => route.map(flip));
  return { ...flipSize(turned), isSideways: true, places: turned.places.map(flip), routes };
}

function topDown(sizes: readonly Size[], arcs: readonly Arc[], nodesep: number, ranksep: number): Layers {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ nodesep, ranksep, edgesep: 9, marginx: 4, marginy: 0 });
  sizes.forEach(({ width, height }, index) => graph.setNode(`n${index}`, { width, height }));
  const descents = arcs.map(({ from, to, runsAgainstFlow }, index) => {
    const [upper, lower] = runsAgainstFlow ? [to, from] : [from, to];
    graph.setEdge(`n${upper}`, `n${lower}`, {}, `e${index}`);
    return { upper, lower };
  });
  layout(graph);

  const boxes = sizes.map(({ width, height }, index): Rect => {
    const { x = 0, y = 0 } = graph.node(`n${index}`);
    return { x: x - width / 2, y: y - height / 2, width, height };
  });
  const routes = routesOf(
    boxes,
    descents.map(({ upper, lower }, index) => {
      // Between its ends, dagre gives an edge a point in each gap and in each layer, by turns.
      const inner = graph.edge(`n${upper}`, `n${lower}`, `e${index}`).points!.slice(1, -1);
      return { upper, lower, via: inner.filter((_, position) => position % 2 === 1) };
    }),
  );
  const points = [...routes.flat(), ...boxes.flatMap((box) => [box, { x: box.x + box.width, y: box.y + box.height }])];
  const left = points.reduce((least, { x }) => Math.min(least, x), Infinity);
  const moved = ({ x, y }: Point): Point => ({ x: x - left, y });
  return {
    width: points.reduce((most, { x }) => Math.max(most, x), 0) - left,
    height: points.reduce((most, { y }) => Math.max(most, y), 0),
    isSideways: false,
    places: boxes.map(moved),
    routes: routes.map((route, index) => (arcs[index]!.runsAgainstFlow ? route.reverse() : route).map(moved)),
  };
}
