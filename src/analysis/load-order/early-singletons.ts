// A singleton that a file uses at load, before any file that could set it has run. No cycle is needed for that.
import { firstFound, uniqueBy } from '../../base/collections.js';
import { loadedFrom } from '../../graph/reach.js';
import type { Edge, ProgramStart } from '../../graph/types.js';
import type { Use } from '../../model/facts.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Breakage } from './breakages.js';
import { hoistsImports } from './loading.js';
import { runOnce, type Simulator } from './rounds.js';
import { findSingletons, type Singleton } from './singletons.js';
import { loadedOnTheWay, WayFinder, type Way } from './ways-in.js';

export async function findEarlySingletons(simulator: Simulator & { graph: AnalysedGraph }): Promise<Breakage[]> {
  const { graph } = simulator;
  const found: Breakage[] = [];
  for (const singleton of findSingletons(graph)) {
    const { unset, home, setters, readers } = singleton;
    for (const reader of readers) {
      const finder = new WayFinder(new Set([reader]));
      const hit = firstFound(graph.starts, (start) => {
        const [way] = start.isTest || start.setup?.startsAreRoutes ? [] : finder.waysOf(start);
        return way && comesFirst(graph, way, start, singleton) ? { start, way } : undefined;
      });
      if (!hit) continue;
      const { start, way } = hit;
      const reads = await runOnce(simulator, [reader], (runner) => runner.from(reader, start), unset);
      const read = reads.find(({ error, owner }) => (unset.error ? error === unset.error : error && owner === home));
      if (read)
        found.push({
          read: { ...read, owner: home, chain: way.chain },
          start,
          entries: [way.entry],
          cause: { kind: 'unset', setters },
        });
    }
  }
  return uniqueBy(found, ({ read }) => `${read.module.id} ${read.place.line} ${read.name}`);
}

function comesFirst(graph: AnalysedGraph, way: Way, start: ProgramStart, { maySet, unset }: Singleton): boolean {
  const { first, chain, optional } = way;
  if (optional.length > 0 || chain.some(({ fact }) => fact.optional)) return false;
  const waiting = new Set([first, ...chain.map(({ from }) => from)]);
  const before = [...loadedOnTheWay(way, start), first];
  const evaluated = loadedFrom(
    before,
    ({ to, kind, fact }) => !waiting.has(to!) && (kind === 'load' || !!fact.calledAtLoad),
  );
  // The statements above a `require` or an `import()` have run.
  const hasRunOwnCode = ({ from, fact }: Edge): boolean => {
    if (fact.syntax !== 'require' && fact.syntax !== 'dynamic' && hoistsImports(from, start.loader)) return false;
    const isOwn = ({ ref }: Use): boolean => graph.names.resolve(from, ref)?.kind === 'binding';
    const handedOn = maySet.has(from) ? from.facts.uses.filter((use) => use.how === 'read' && isOwn(use)) : [];
    return [...graph.calls.madeAtLoad(from), ...handedOn].some(
      (use) => use.line <= fact.line && (maySet.has(from) || isOwn(use)) && use.ref !== 'require',
    );
  };
  // A host that loads a library may have set it.
  const isSetLater = loadedFrom(start.sequence).modules.some((module) => maySet.has(module));
  return (
    isSetLater &&
    !evaluated.modules.some((module) => (module !== first || !unset.module) && maySet.has(module)) &&
    !chain.some(hasRunOwnCode)
  );
}
