// The modules from which a class can be imported.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { groupBy, memoize, weakMemo } from '../../src/base/collections.js';
import type { Module } from '../../src/graph/types.js';
import { WHOLE_EXPORT, type BindingFact } from '../../src/model/facts.js';

/** Worked out once, as a module may export thousands of classes. */
const exportsByTarget = weakMemo(({ names }: AnalysedGraph) =>
  memoize((module: Module) => {
    const all = module.facts.exports.map(({ name, ref }) => ({ name, target: names.resolve(module, ref) }));
    return {
      byBinding: groupBy(all, ({ target }) => target?.kind === 'binding' && target.path.length === 0 && target.binding),
      namespaces: all.flatMap(({ name, target }) => (target?.kind === 'module' ? { name, of: target.module } : [])),
    };
  }),
);

/** Its own module if that exports it, and those that pass it on: by name, with `export *`, or inside a namespace. */
export function exportersOf(graph: AnalysedGraph, home: Module, binding: BindingFact): Module[] {
  const namesIn = new Map<Module, Set<string>>();
  const pending = [home];
  for (const module of pending) {
    const known = namesIn.get(module) ?? new Set<string>();
    const { size } = known;
    const exported = exportsByTarget(graph)(module);
    for (const { name } of exported.byBinding.get(binding) ?? []) known.add(name);
    for (const { name, of } of exported.namespaces) if (namesIn.has(of)) known.add(name);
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
