// The modules from which a class can be imported.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Module } from '../../src/graph/types.js';
import { WHOLE_EXPORT, type BindingFact } from '../../src/model/facts.js';

/** Its own module if that exports it, and those that pass it on: by name, with `export *`, or inside a namespace. */
export function exportersOf(graph: AnalysedGraph, home: Module, binding: BindingFact): Module[] {
  const namesIn = new Map<Module, Set<string>>();
  const pending = [home];
  for (const module of pending) {
    const known = namesIn.get(module) ?? new Set<string>();
    const { size } = known;
    for (const { name, ref } of module.facts.exports) {
      const target = graph.names.resolve(module, ref);
      const isClass = target?.kind === 'binding' && target.binding === binding && target.path.length === 0;
      if (isClass || (target?.kind === 'module' && namesIn.has(target.module))) known.add(name);
    }
    for (const star of module.facts.starExports) {
      const { to } = module.imports[star]!;
      for (const name of (to && namesIn.get(to)) ?? []) {
        const isHidden = name === 'default' || (name !== WHOLE_EXPORT && graph.names.exportsOf(module).has(name));
        if (!isHidden) known.add(name);
      }
    }
    if (known.size === size) continue;
    namesIn.set(module, known);
    for (const { from } of module.importers) pending.push(from);
  }
  return [...namesIn.keys()];
}
