// How an import could be removed, and how much work that is.
import { unique } from '../../collections.js';
import { importRef, memberRef } from '../../parse/refs.js';
import { namesCarried } from '../describe.js';
import type { Graph } from '../graph.js';
import type { Edge, Module } from '../types.js';

export type Remedy =
  'type-only' | 'remove' | 'bypass-barrel' | 'move-declarations' | 'pass-as-parameter' | 'load-lazily' | 'merge-files';

/** Relative effort. Among sets of equally many cuts, the one with the least effort is chosen. */
export const EFFORT: Readonly<Record<Remedy, number>> = {
  'type-only': 1,
  remove: 1,
  'bypass-barrel': 2,
  'move-declarations': 4,
  'pass-as-parameter': 6,
  'load-lazily': 7,
  'merge-files': 9,
};

/** Passing more names than this by hand is worse than loading their module when it is needed. */
const MOST_PARAMETERS = 3;

/** The files that declare what an import takes from a barrel; undefined unless all of it is only passed on there. */
export function declaringModules(graph: Graph, edge: Edge): Module[] | undefined {
  const origins = namesCarried(edge).map((name) =>
    name === '*' ? undefined : graph.names.originOf(edge.to, name)?.module,
  );
  const isPassedOn = origins.length > 0 && origins.every((origin) => origin !== undefined && origin !== edge.to);
  return isPassedOn ? unique(origins as Module[]) : undefined;
}

/** The cheapest way to do without an import. `mayImport` says whether a new import of a module would close no cycle. */
export function remedyFor(graph: Graph, edge: Edge, groupSize: number, mayImport: (module: Module) => boolean): Remedy {
  const { from, to, fact, kind } = edge;
  const uses = fact.names.map(({ use }) => use);
  if (from === to || uses.length === 0) return 'remove';
  if (kind === 'load' && uses.every((use) => use === 'type'))
    return /\.[cm]?jsx?$/.test(from.file) ? 'remove' : 'type-only';
  if (kind === 'load' && fact.syntax === 're-export' && reExportsOnlyTypes(graph, edge)) return 'type-only';
  if (declaringModules(graph, edge)?.every(mayImport)) return 'bypass-barrel';
  if (kind !== 'load' || isSelfContained(graph, edge, mayImport)) return 'move-declarations';
  if (uses.includes('load') || uses.includes('export'))
    return groupSize === 2 && !uses.includes('export') ? 'merge-files' : 'move-declarations';
  return fact.syntax === 'require' || namesCarried(edge).length > MOST_PARAMETERS || namesCarried(edge).includes('*')
    ? 'load-lazily'
    : 'pass-as-parameter';
}

function reExportsOnlyTypes(graph: Graph, { from, fact }: Edge): boolean {
  const root = importRef(from.facts.imports.indexOf(fact));
  return fact.names.every(({ name, typeOnly }) => {
    const target = graph.names.declarationOf(from, memberRef(root, name));
    return typeOnly || (target?.kind === 'binding' && target.binding.kind === 'type');
  });
}

/** Whether the imported declarations, with all that they use in their file, need nothing that leads back. */
export function isSelfContained(graph: Graph, edge: Edge, mayImport: (module: Module) => boolean): boolean {
  const { names } = graph;
  const needed = new Set<string>();
  for (const name of namesCarried(edge)) {
    const origin = name === '*' ? undefined : names.originOf(edge.to, name);
    if (origin?.module !== edge.to) return false;
    needed.add(origin.ref);
  }
  for (const name of needed) {
    if (name.startsWith('#')) {
      const { to, kind } = edge.to.imports[parseInt(name.slice(1), 10)]!;
      if (to && kind === 'load' && !mayImport(to)) return false;
      continue;
    }
    const binding = names.bindingsOf(edge.to).get(name);
    if (!binding) return false;
    for (const other of binding.needs ?? []) needed.add(other);
  }
  return true;
}
