// Lays out what lies side by side in one folder or cycle. Numbers in, numbers out.
import { groupBy } from '../../../../base/collections.js';
import { extentOf, shifted, type Placement, type Point, type Rect, type Size } from './geometry.js';
import { inLayers } from './layered.js';
import { pack } from './pack.js';
import { backArcs, stacksOf, withoutImplied, type Link } from './simplify.js';

export interface Level {
  sizes: (Size & { mayStack: boolean })[];
  /** At most one from a box to another, and none to itself. */
  links: Link[];
  showsImplied: boolean;
}

export interface Arrangement extends Placement {
  stacks: Rect[];
  /** `links` are indexes: an arrow at a stack stands for several. */
  arrows: { links: number[]; route: Point[] }[];
  isSideways: boolean;
  /** How many links are left out as implied. */
  implied: number;
  /** There are too many links to draw any. */
  isCrowded: boolean;
}

/** Past these, arrows are a tangle and their layout takes seconds. */
const MAX = { links: 4000, arrows: 260, units: 130 } as const;
/** Up to these, everything is drawn as it is. */
const FEW = { links: 14, boxes: 8 } as const;
const STACK_PADDING = 8;
const GAP = 24;

export function arrange({ sizes, links, showsImplied }: Level): Arrangement {
  const asGrid = (): Arrangement => {
    return { ...pack(sizes), stacks: [], arrows: [], isSideways: false, implied: 0, isCrowded: links.length > 0 };
  };
  if (links.length === 0 || links.length > MAX.links) return asGrid();

  const against = backArcs(sizes.length, links, ({ hasCut }) => hasCut);
  const drawn = showsImplied || links.length <= FEW.links ? links : withoutImplied(links, against);
  const linked = new Set(drawn.flatMap(({ from, to }) => [from, to]));
  const mayStack = (box: number): boolean => linked.size > FEW.boxes && sizes[box]!.mayStack;
  const units = stacksOf(sizes.length, drawn, mayStack).filter(([first]) => linked.has(first!));
  const unitOf = new Map(units.flatMap((boxes, unit) => boxes.map((box) => [box, unit])));
  const bundles = [...groupBy(drawn, ({ from, to }) => `${unitOf.get(from)} ${unitOf.get(to)}`).values()];
  if (bundles.length > MAX.arrows || units.length > MAX.units) {
    return showsImplied ? arrange({ sizes, links, showsImplied: false }) : asGrid();
  }

  const insides = units.map((boxes) =>
    padded(pack(boxes.map((box) => sizes[box]!)), boxes.length > 1 ? STACK_PADDING : 0),
  );
  // Members of a stack can disagree on which way round a cycle runs, so the flow is settled anew.
  const arcs = bundles.map((bundle) => ({
    from: unitOf.get(bundle[0]!.from)!,
    to: unitOf.get(bundle[0]!.to)!,
    weight: 1,
    shouldYield: bundle.some((link) => against.has(link)),
  }));
  const back = backArcs(units.length, arcs, ({ shouldYield }) => shouldYield);
  const layers = inLayers(
    insides,
    arcs.map((arc) => ({ ...arc, runsAgainstFlow: back.has(arc) })),
  );

  const places: Rect[] = [];
  units.forEach((boxes, unit) => {
    boxes.forEach((box, index) => (places[box] = shifted(insides[unit]!.places[index]!, layers.places[unit]!)));
  });
  const loose = [...sizes.keys()].filter((box) => !linked.has(box));
  const { places: around, ...size } = beside(
    layers,
    loose.map((box) => sizes[box]!),
  );
  loose.forEach((box, index) => (places[box] = around[index]!));

  const indexOf = new Map(links.map((link, index) => [link, index]));
  return {
    ...size,
    places,
    stacks: layers.places.filter((_, unit) => units[unit]!.length > 1),
    arrows: bundles.map((bundle, index) => ({
      links: bundle.map((link) => indexOf.get(link)!),
      route: layers.routes[index]!,
    })),
    isSideways: layers.isSideways,
    implied: links.length - drawn.length,
    isCrowded: false,
  };
}

function padded({ places, width, height }: Placement, padding: number): Placement {
  const inset = places.map((place) => shifted(place, { x: padding, y: padding }));
  return { places: inset, width: width + 2 * padding, height: height + 2 * padding };
}

/** Puts boxes to the right of what is there or under it, whichever is more compact. */
function beside(there: Size, sizes: readonly Size[]): Placement {
  const gap = sizes.length > 0 ? GAP : 0;
  const joined = ({ places, width, height }: Placement, corner: Point): Placement => ({
    places: places.map((place) => shifted(place, corner)),
    width: Math.max(there.width, corner.x + width),
    height: Math.max(there.height, corner.y + height),
  });
  const right = joined(pack(sizes), { x: there.width + gap, y: 0 });
  const under = joined(pack(sizes, there.width), { x: 0, y: there.height + gap });
  return extentOf(right) <= extentOf(under) ? right : under;
}
