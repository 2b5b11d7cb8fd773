// Whether a change to a group's imports may move a side effect to another moment, from one of the project's starts.
import { firstFound, memoize, unique } from '../../base/collections.js';
import { isEdge, type Edge, type Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { ModuleOrder } from '../load-order/module-order.js';
import { actorsIn } from './actors.js';

/** How the group loads from one of its files. */
interface Loading {
  /** The imports that make their target load. */
  loaders: ReadonlySet<Edge>;
  begun: ReadonlyMap<Module, number>;
  /** A file with a side effect that has not run yet when the module begins. */
  actorAfter: (module: Module) => Module | undefined;
}

/** A few already show nearly all hazards. */
const MAX_ENTRIES = 40;

export class OrderHazards {
  private readonly loadings: Loading[];
  private readonly importsOf = memoize((module: Module): Edge[] =>
    this.members.has(module) ? module.imports.filter(isEdge).filter(({ kind }) => kind === 'load') : [],
  );

  constructor(
    private readonly graph: AnalysedGraph,
    private readonly members: ReadonlySet<Module>,
  ) {
    const [first] = members;
    this.loadings = actorsIn(graph).firstBelow(first!) ? this.entries().map((entry) => this.loadingFrom(entry)) : [];
  }

  /** A file whose side effect may shift if the import goes, and `instead` load in its place. `runsCode` if that does. */
  of(edge: Edge, instead: readonly Module[] = [], runsCode = false): Module | undefined {
    return firstFound(this.loadings, ({ loaders, begun, actorAfter }) => {
      if (loaders.has(edge)) return actorAfter(edge.to);
      const comesEarlier = (module: Module): boolean => this.mayLoadLater(edge, module, begun, loaders);
      return runsCode || instead.some(comesEarlier) ? actorAfter(edge.from) : undefined;
    });
  }

  private mayLoadLater({ from }: Edge, module: Module, begun: Loading['begun'], loaders: Loading['loaders']): boolean {
    return (
      (begun.get(module) ?? Infinity) > begun.get(from)! &&
      !from.imports.some((link) => link.to === module && loaders.has(link as Edge))
    );
  }

  /** The files through which the starts come into the group: all, if none does. */
  private entries(): Module[] {
    const { members } = this;
    const above = new Set(members);
    for (const { importers } of above) for (const { from, kind } of importers) if (kind === 'load') above.add(from);
    const entryOf = new Map<Module, Module | undefined>([...members].map((module) => [module, module]));
    const enter = (start: Module): Module | undefined => {
      const way = new Set([start]);
      let found: Module | undefined;
      for (const module of way) {
        if ((found = entryOf.get(module))) break;
        const next = module.imports.find(({ to, kind }) => kind === 'load' && above.has(to!) && !way.has(to!));
        if (next) way.add(next.to!);
      }
      for (const module of found ? way : []) entryOf.set(module, found);
      return found;
    };
    const starts = [...above].filter(
      ({ entry, importers }) => entry !== undefined || importers.some(({ kind }) => kind === 'lazy'),
    );
    const entries = unique(
      starts.sort((a, b) => Number(a.isTest) - Number(b.isTest)).flatMap((start) => enter(start) ?? []),
    );
    return (entries.length > 0 ? entries : [...members]).slice(0, MAX_ENTRIES);
  }

  /** A file outside the group stands for all that it loads. */
  private loadingFrom(entry: Module): Loading {
    const actors = actorsIn(this.graph);
    const [loaders, begun] = [new Set<Edge>(), new Map([[entry, 0]])];
    const order = new ModuleOrder(this.importsOf, (edge) => !!loaders.add(edge) && !!begun.set(edge.to, begun.size));
    order.load(entry);
    const actorAt = (module: Module): Module | undefined =>
      this.members.has(module) ? (actors.acts(module) ? module : undefined) : actors.firstBelow(module);
    const acting = [...begun.keys()].filter(actorAt);
    const [lastBegun, lastRun] = [acting.at(-1), acting.toSorted((a, b) => order.placeOf(a) - order.placeOf(b)).at(-1)];
    const actorAfter = (module: Module): Module | undefined => {
      if (!lastBegun || !lastRun) return undefined;
      if (begun.get(lastBegun)! >= begun.get(module)!) return actorAt(module) ?? actorAt(lastBegun);
      return order.placeOf(lastRun) > order.placeOf(module) ? actorAt(lastRun) : undefined;
    };
    return { loaders, begun, actorAfter };
  }
}
