// The facts anywhere in the project that name a binding. Few bindings are asked about, so refs are first sorted by the
// module that they lead to, which is cheap, and resolved only once that module is asked for.
import { getOrCreate, memoize } from '../base/collections.js';
import type { BindingFact, ModuleFacts } from '../model/facts.js';
import type { Ref } from '../model/refs.js';
import type { Names } from './names/names.js';
import type { Module } from './types.js';

/** A use in `module` of a binding, or of the `path` inside it. */
export interface Reference<Fact> {
  module: Module;
  use: Fact;
  path: string[];
}

type Unresolved<Fact> = Omit<Reference<Fact>, 'path'>;

export class References<Fact extends { ref: Ref }> {
  /** By the id of the module that they lead to. */
  private sorted: Unresolved<Fact>[][] | undefined;

  constructor(
    private readonly modules: readonly Module[],
    private readonly names: Names,
    private readonly factsOf: (facts: ModuleFacts) => readonly Fact[],
  ) {}

  readonly into = memoize((home: Module): ReadonlyMap<BindingFact, Reference<Fact>[]> => {
    const byBinding = new Map<BindingFact, Reference<Fact>[]>();
    for (const { module, use } of (this.sorted ??= this.sort())[home.id]!) {
      const target = this.names.resolve(module, use.ref);
      if (target?.kind === 'binding')
        getOrCreate(byBinding, target.binding, () => []).push({ module, use, path: target.path });
    }
    return byBinding;
  });

  private sort(): Unresolved<Fact>[][] {
    const sorted = this.modules.map((): Unresolved<Fact>[] => []);
    for (const module of this.modules) {
      for (const use of this.factsOf(module.facts)) {
        const home = this.names.homeOf(module, use.ref);
        if (home) sorted[home.id]!.push({ module, use });
      }
    }
    return sorted;
  }
}
