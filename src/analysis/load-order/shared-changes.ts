// What files do to the values of other files' variables. Most of those files are never simulated.
import { getOrCreate, weakMemo } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Site } from '../../model/facts.js';
import type { Exposure } from '../../model/program.js';
import { isImportRef, stepsOf, type Ref } from '../../model/refs.js';

export interface SharedChange extends Exposure {
  /** The id of the module that makes it, if it does so only as it loads. */
  loadedWith?: number;
}

/** By the module that declares them, and by variable. */
export const sharedChangesIn = weakMemo(({ modules, names }: Graph) => {
  const changes = new Map<Module, Map<string, SharedChange[]>>();
  for (const module of modules) {
    const add = ({ ref, atLoad }: Site & { ref: Ref }, use: Exposure['use'], ...keys: string[]): void => {
      // What a test does in its functions comes after everything has loaded.
      const target = isImportRef(ref) && (atLoad || !module.isTest) ? names.resolve(module, ref) : undefined;
      if (target?.kind !== 'binding') return;
      const [name, ...path] = [...stepsOf(target.binding.name), ...target.path, ...keys];
      if (path.length === 0 && use !== 'change') return;
      const own = getOrCreate(changes, target.module, () => new Map<string, SharedChange[]>());
      getOrCreate(own, name!, () => []).push({ path, use, loadedWith: atLoad && module.id });
    };
    const { writes, uses, escapingArguments } = module.facts;
    for (const write of writes) {
      if (write.how === 'call') add(write, 'call', write.method!);
      else add(write, write.ifUnset ? 'fill' : 'set');
    }
    for (const use of uses) if (use.atLoad && use.how === 'call') add(use, 'call');
    for (const argument of escapingArguments) if (argument.atLoad) add(argument, 'change');
  }
  return changes;
});
