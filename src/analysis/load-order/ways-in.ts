// How a start reaches a group. Once one of its files starts to load, the rest follows from that file.
import { firstFound, memoize, unique } from '../../base/collections.js';
import { upstreamOf, type Reach } from '../../graph/reach.js';
import { isEdge, type Edge, type Module, type ProgramStart } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { inLoadingOrder, isInlined } from './loading.js';
import { ModuleOrder } from './module-order.js';

export interface Way {
  /** The file of the start's sequence that it begins at. */
  entry: Module;
  /** The file of the group that loads first. */
  first: Module;
  /** From the entry to that file. */
  chain: Edge[];
  /** The imports of the chain that may be made later, or never. */
  optional: Edge[];
}

export function comesAfterLoad({ kind, fact }: Edge): boolean {
  return kind === 'lazy' && fact.syntax !== 'require';
}

export class WayFinder {
  /** All that can lead into the group. */
  readonly reach: Reach;
  private readonly edgesOf = memoize((loader: Loader) =>
    memoize((module: Module) => {
      const edges = inLoadingOrder(module, loader)
        .filter(isEdge)
        .filter(({ kind, to, isWorker }) => kind !== 'type' && !isWorker && this.reach.has(to));
      // A function that requires late may be called ahead of the imports that stand above it.
      const isLate = (edge: Edge): boolean => edge.fact.calledAtLoad === true || isInlined(edge, loader);
      return [...edges.filter(isLate), ...edges.filter((edge) => !isLate(edge))];
    }),
  );

  constructor(private readonly group: ReadonlySet<Module>) {
    this.reach = upstreamOf([...group], ['load', 'lazy']);
  }

  /** Each way by which the group may be entered first. If one is sure to be taken, it comes first. */
  waysOf(start: ProgramStart): Way[] {
    const { sequence, loader, mocked, partlyMocked, isTest, isUnordered } = start;
    if (isUnordered) {
      const ways = sequence.flatMap((module) =>
        this.reach.has(module) ? this.waysOf({ ...start, sequence: [module], isUnordered: false }) : [],
      );
      const sure = ways.filter(({ optional }) => optional.length === 0);
      return sure.length > 0 ? sure : ways;
    }
    if (partlyMocked.some((module) => this.reach.has(module))) return [];
    const isOptional = (edge: Edge): boolean =>
      edge.kind === 'lazy' || edge.fact.isConditional === true || isInlined(edge, loader);
    const postponed: Edge[] = [];
    let found: Way | undefined;
    const mayLoad = (module: Module, edge?: Edge): boolean => {
      if (found || mocked.has(module)) return false;
      if (!this.group.has(module)) return true;
      const chain = edge ? [...order.chainTo(edge.from), edge] : [];
      found = { entry: chain[0]?.from ?? module, first: module, chain, optional: chain.filter(isOptional) };
      return false;
    };
    const order = new ModuleOrder(this.edgesOf(loader), (edge) => {
      if (!isOptional(edge)) return mayLoad(edge.to, edge);
      if (!found) postponed.push(edge);
      return false;
    });
    const walk = (module: Module, edge?: Edge): Way | undefined => {
      found = undefined;
      if (mayLoad(module, edge)) order.load(module, edge);
      return found;
    };
    const sure = firstFound(
      sequence.filter((module) => this.reach.has(module)),
      (module) => walk(module),
    );
    const ways = sure ? [sure] : [];
    for (const edge of postponed) {
      // Whether a test calls the code that loads something later cannot be told.
      const isOutOfTurn = sure ? comesAfterLoad(edge) : isTest && edge.kind === 'lazy';
      const way = isOutOfTurn ? undefined : walk(edge.to, edge);
      if (way) ways.push(way);
    }
    return ways;
  }
}

/** The modules that have loaded, with all they import, before the way gets to the group. */
export function loadedOnTheWay({ entry, chain }: Way, { sequence, loader, isUnordered }: ProgramStart): Module[] {
  const earlier = chain.flatMap((edge) => {
    const imports = inLoadingOrder(edge.from, loader);
    return imports.slice(0, imports.indexOf(edge)).flatMap(({ to, kind }) => (to && kind === 'load' ? to : []));
  });
  const before = isUnordered
    ? sequence.filter((module) => module !== entry)
    : sequence.slice(0, sequence.indexOf(entry));
  return unique([...before, ...earlier]);
}
