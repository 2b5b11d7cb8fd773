// An import from a barrel -> imports from the files that declare the names.
import { unique } from '../../collections.js';
import { namesUsed } from '../../graph/cuts/remedies.js';
import type { Edge, Module } from '../../graph/types.js';
import { listOf } from '../../wording.js';
import { Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { redirect } from './redirect.js';

export function planBypass(draft: Draft, edge: Edge): Change {
  const originsOf = (names: string[]): { taken: string; module: Module; name: string }[] =>
    names.flatMap((taken) => {
      const origin = draft.graph.names.originOf(edge.to, taken);
      return origin && origin.module !== edge.to ? [{ taken, module: origin.module, name: origin.name }] : [];
    });
  const values = originsOf(namesUsed(edge));
  if (values.length < namesUsed(edge).length) throw new Postponed();
  const targets = unique(values.map(({ module }) => module));
  // A type goes along if its file is imported anyway.
  const types = originsOf(edge.fact.names.map(({ name }) => name)).filter(({ module }) => targets.includes(module));

  const order = loadOrderFrom(edge.to);
  const origins = [...values, ...types].sort((a, b) => order.indexOf(a.module) - order.indexOf(b.module));
  const change = new Change();
  redirect(
    draft,
    change,
    edge,
    new Map(origins.map(({ taken, module, name }) => [taken, { file: module.file, name }])),
  );
  change.summary = `It now imports from ${listOf(
    targets.map(({ file }) => file),
    3,
  )} instead of ${edge.to.file}.`;
  return change;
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
