// An import from a barrel -> imports from the files that declare the names.
import { isWhole, namesUsed, packageBehind, passedOnFrom } from '../../analysis/plans/names-taken.js';
import { unique } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import type { Edge, Module } from '../../graph/types.js';
import { Change, type Draft } from '../draft.js';
import { redirect, type Destination, type Destinations } from './redirect.js';

/** With `files`, only the names that are declared in those are taken from there. */
export function planBypass(draft: Draft, edge: Edge, files?: ReadonlySet<string>): Change {
  const destinations = passedOn(draft, edge, files);
  const change = new Change();
  redirect(draft, change, edge, destinations);
  const sources = unique([...destinations.values()].map(({ file }) => file));
  change.summary = `It now imports from ${listOf(sources, 3)} instead of ${edge.to.file}.`;
  return change;
}

/** Where the values that a barrel only passes on come from. A type goes along if its file is imported anyway. */
export function passedOn({ graph }: Draft, edge: Edge, files?: ReadonlySet<string>): Destinations {
  const targets = files ?? new Set(namesUsed(edge).map((name) => passedOnFrom(graph, edge, name)?.module.file));
  const sources = [...namesUsed(edge), ...edge.fact.names.map(({ name }) => name)].flatMap((taken) => {
    const source = passedOnFrom(graph, edge, taken);
    return source && targets.has(source.module.file) ? { taken, ...source } : [];
  });
  const order = sources.some(({ module }) => module !== sources[0]!.module) ? loadOrderFrom(edge.to) : [];
  sources.sort((a, b) => order.indexOf(a.module) - order.indexOf(b.module));
  const ofPackages = (files || isWhole(edge) ? [] : namesUsed(edge)).flatMap((taken) => {
    const found = packageBehind(graph, edge, taken);
    return found ? [[taken, { file: found.specifier, name: found.name, isPackage: true }] as const] : [];
  });
  return new Map<string, Destination>([
    ...ofPackages,
    ...sources.map(({ taken, module, name }) => [taken, { file: module.file, name }] as const),
  ]);
}

/** In the order in which the barrel starts to load them. */
function loadOrderFrom(barrel: Module): Module[] {
  const seen = new Set<Module>();
  const pending = [barrel];
  for (let next = pending.pop(); next; next = pending.pop()) {
    if (seen.has(next)) continue;
    seen.add(next);
    pending.push(...next.imports.flatMap(({ to, kind }) => (to && kind === 'load' ? to : [])).reverse());
  }
  return [...seen];
}
