// How the project's entries reach a group. Once one of its files starts to load, the rest follows from that file.
import { isEdge, type Edge, type EntryReason, type Module } from '../../graph/types.js';

export interface EntryRoute {
  entry: Module;
  /** The file of the group that loads first. */
  first: Module;
  /** From the entry to that file. */
  chain: Edge[];
}

const IMPORTANCE: readonly EntryReason[] = ['configured', 'executable', 'published', 'unimported', 'dynamic'];

/** The group and every module that loads it, directly or not. */
export function upstreamOf(group: readonly Module[]): Set<Module> {
  const upstream = new Set(group);
  for (const module of upstream) for (const { from, kind } of module.importers) if (kind === 'load') upstream.add(from);
  return upstream;
}

/** The most telling entries come first. */
export function entryRoutes(group: ReadonlySet<Module>, upstream: ReadonlySet<Module>): EntryRoute[] {
  const rank = ({ entry, isTest }: Module): number => (isTest ? IMPORTANCE.length : IMPORTANCE.indexOf(entry!));
  return [...upstream]
    .filter(({ entry }) => entry)
    .sort((a, b) => rank(a) - rank(b) || a.id - b.id)
    .map((entry) => {
      const chain: Edge[] = [];
      const seen = new Set([entry]);
      for (let module = entry; !group.has(module); module = chain.at(-1)?.to ?? entry) {
        const next = module.imports
          .filter(isEdge)
          .find(({ kind, to }) => kind === 'load' && upstream.has(to) && !seen.has(to));
        // A dead end can only be a cycle further up, whose way on lies through a module that is still loading.
        if (next) seen.add(next.to);
        if (next) chain.push(next);
        else chain.pop();
      }
      return { entry, first: chain.at(-1)?.to ?? entry, chain };
    });
}

/** The modules that have loaded, with all they import, before the route gets to the group. */
export function loadedOnTheWay({ chain }: EntryRoute, upstream: ReadonlySet<Module>): Module[] {
  return chain.flatMap((edge) => {
    const earlier = edge.from.imports.slice(0, edge.from.imports.indexOf(edge));
    return earlier.flatMap(({ to, kind }) => (to && kind === 'load' && !upstream.has(to) ? to : []));
  });
}
