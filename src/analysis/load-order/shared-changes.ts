// What files do to the values of other files' variables. Most of those files are never simulated.
import { getOrCreate, weakMemo } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Exposure } from '../../model/program.js';
import { isImportRef, stepsOf } from '../../model/refs.js';

/** By the module that declares them, and by variable. */
export const sharedChangesIn = weakMemo(({ modules, names }: Graph) => {
  const changes = new Map<Module, Map<string, Exposure[]>>();
  for (const module of modules) {
    for (const { ref, how, method, atLoad } of module.facts.writes) {
      // What a test does in its functions comes after everything has loaded.
      const target = isImportRef(ref) && (atLoad || !module.isTest) ? names.resolve(module, ref) : undefined;
      if (target?.kind !== 'binding') continue;
      const own = getOrCreate(changes, target.module, () => new Map<string, Exposure[]>());
      const [name, ...path] = [...stepsOf(target.binding.name), ...target.path];
      const exposure: Exposure = how === 'call' ? { path: [...path, method!], use: 'call' } : { path, use: 'set' };
      if (exposure.path.length > 0) getOrCreate(own, name!, () => []).push(exposure);
    }
  }
  return changes;
});
