// Where `"sideEffects": false` lets a bundler go straight to the file that declares what is imported.
import { unique } from '../base/collections.js';
import type { Names } from './names/names.js';
import { isEdge, type Module } from './types.js';

/** Sets `behind`. Names from several files load in an order that differs between bundlers, and are left alone. */
export function markSkippedBarrels(modules: readonly Module[], names: Names): void {
  for (const edge of modules.flatMap(({ imports }) => imports).filter(isEdge)) {
    const { to, kind, fact } = edge;
    if (!to.isFreeOfEffects || !to.facts.isEsSyntax || kind !== 'load' || fact.syntax !== 'import') continue;
    const values = fact.names.filter(({ use }) => use !== 'type');
    const [source, other] = unique(values.map(({ name }) => names.originOf(to, name)?.module ?? to));
    if (source && !other && source !== to) edge.behind = { ...edge, to: source };
  }
}
