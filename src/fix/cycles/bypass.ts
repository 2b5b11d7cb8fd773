// An import from a barrel -> imports from the files that declare the names.
import { namesUsed, passedOnFrom } from '../../analysis/cuts/remedies.js';
import { unique } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import type { Edge, Module } from '../../graph/types.js';
import { Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { redirect, type Destinations } from './redirect.js';

export function planBypass(draft: Draft, edge: Edge): Change {
  const destinations = passedOn(draft, edge);
  if (!namesUsed(edge).every((name) => destinations.has(name))) throw new Postponed();
  const change = new Change();
  redirect(draft, change, edge, destinations);
  const files = unique([...destinations.values()].map(({ file }) => file));
  change.summary = `It now imports from ${listOf(files, 3)} instead of ${edge.to.file}.`;
  return change;
}

/** Where the values that a barrel only passes on come from. A type goes along if its file is imported anyway. */
export function passedOn({ graph }: Draft, edge: Edge): Destinations {
  const targets = namesUsed(edge).map((name) => passedOnFrom(graph, edge, name)?.module);
  const order = loadOrderFrom(edge.to);
  const sources = [...namesUsed(edge), ...edge.fact.names.map(({ name }) => name)]
    .flatMap((taken) => {
      const source = passedOnFrom(graph, edge, taken);
      return source && targets.includes(source.module) ? { taken, ...source } : [];
    })
    .sort((a, b) => order.indexOf(a.module) - order.indexOf(b.module));
  return new Map(sources.map(({ taken, module, name }) => [taken, { file: module.file, name }]));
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
