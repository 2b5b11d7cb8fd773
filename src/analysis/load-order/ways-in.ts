// How a start reaches a group. Once one of its files starts to load, the rest follows from that file.
import { firstFound, memoize, unique } from '../../base/collections.js';
import { isEdge, type Edge, type Module, type ProgramStart } from '../../graph/types.js';
import type { EdgeKind } from '../../model/edge-kinds.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { inLoadingOrder, isInlined } from './loading.js';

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

/** The group and every module that loads it, directly or not. */
export function upstreamOf(group: readonly Module[], kinds: readonly EdgeKind[] = ['load']): Set<Module> {
  const upstream = new Set(group);
  for (const module of upstream)
    for (const { from, kind } of module.importers) if (kinds.includes(kind)) upstream.add(from);
  return upstream;
}

export function comesAfterLoad({ kind, fact }: Edge): boolean {
  return kind === 'lazy' && fact.syntax !== 'require';
}

interface Step {
  module: Module;
  edge?: Edge;
  before?: Step;
}

export class WayFinder {
  /** All that can lead into the group. */
  readonly reach: ReadonlySet<Module>;
  private readonly edgesOf = memoize((loader: Loader) =>
    memoize((module: Module) =>
      inLoadingOrder(module, loader)
        .filter(isEdge)
        .filter(({ kind, to, isWorker }) => kind !== 'type' && !isWorker && this.reach.has(to))
        .reverse(),
    ),
  );

  constructor(private readonly group: ReadonlySet<Module>) {
    this.reach = upstreamOf([...group], ['load', 'lazy']);
  }

  /** Each way by which the group may be entered first. If one is sure to be taken, it comes first. */
  waysOf({ sequence, loader, mocked, partlyMocked, isTest }: ProgramStart): Way[] {
    if (partlyMocked.some((module) => this.reach.has(module))) return [];
    const isOptional = (edge: Edge): boolean =>
      edge.kind === 'lazy' || edge.fact.isConditional === true || isInlined(edge, loader);
    const seen = new Set<Module>();
    const postponed: Step[] = [];
    const walk = (start: Step): Way | undefined => {
      for (let pending = [start], step = pending.pop(); step; step = pending.pop()) {
        const { module, edge } = step;
        if (seen.has(module) || mocked.has(module)) continue;
        if (edge && step !== start && isOptional(edge)) postponed.push(step);
        else if (this.group.has(module)) return wayTo(step, isOptional);
        else {
          seen.add(module);
          const steps = this.edgesOf(loader)(module).map((next) => ({ module: next.to, edge: next, before: step }));
          // A function that requires late may be called ahead of the imports that stand above it.
          const isLate = ({ edge: next }: Step): boolean =>
            next!.fact.calledAtLoad === true || isInlined(next!, loader);
          pending.push(...steps.filter((next) => !isLate(next)), ...steps.filter(isLate));
        }
      }
      return undefined;
    };
    const sure = firstFound(
      sequence.filter((module) => this.reach.has(module)),
      (module) => walk({ module }),
    );
    const ways = sure ? [sure] : [];
    for (const step of postponed) {
      // Whether a test calls the code that loads something later cannot be told.
      const isOutOfTurn = sure ? comesAfterLoad(step.edge!) : isTest && step.edge!.kind === 'lazy';
      const way = isOutOfTurn ? undefined : walk(step);
      if (way) ways.push(way);
    }
    return ways;
  }
}

function wayTo(last: Step, isOptional: (edge: Edge) => boolean): Way {
  const chain: Edge[] = [];
  for (let step: Step | undefined = last; step?.edge; step = step.before) chain.push(step.edge);
  chain.reverse();
  return { entry: chain[0]?.from ?? last.module, first: last.module, chain, optional: chain.filter(isOptional) };
}

/** The modules that have loaded, with all they import, before the way gets to the group. */
export function loadedOnTheWay({ entry, chain }: Way, { sequence, loader }: ProgramStart): Module[] {
  const earlier = chain.flatMap((edge) => {
    const imports = inLoadingOrder(edge.from, loader);
    return imports.slice(0, imports.indexOf(edge)).flatMap(({ to, kind }) => (to && kind === 'load' ? to : []));
  });
  return unique([...sequence.slice(0, sequence.indexOf(entry)), ...earlier]);
}
