import { groupBy, memoize } from '../base/collections.js';
import type { EdgeKind } from '../model/edge-kinds.js';
import type { BindingFact, ModuleFacts, Use } from '../model/facts.js';
import { isImportRef, type Ref } from '../model/refs.js';
import type { Names } from './names/names.js';
import { isEdge, type Edge, type Module, type ProgramStart } from './types.js';

/** A use in `module` of a binding, or of the `path` inside it. */
export interface LinkedUse<Fact = Use> {
  module: Module;
  use: Fact;
  path: string[];
}

const NO_PATH: string[] = [];

/** The linked project. It holds no syntax tree and touches no disk. */
export class Graph {
  private allEdges: Edge[] | undefined;
  private homes: Map<BindingFact, Module> | undefined;
  private readonly usesIn = this.linked(({ uses }) => uses);
  private readonly exportsIn = this.linked(({ exports }) =>
    exports.filter(({ ref, typeOnly }) => !typeOnly && !isImportRef(ref)),
  );

  constructor(
    /** Sorted by file. */
    readonly modules: readonly Module[],
    readonly byFile: ReadonlyMap<string, Module>,
    readonly names: Names,
    /** The most telling come first. */
    readonly starts: readonly ProgramStart[],
    /** The names of the builds in which the imports lead where they do here. */
    readonly builds: readonly string[],
  ) {}

  /** Those of the modules, and then the assets that they import. */
  files(): string[] {
    const assets = this.modules.flatMap(({ imports }) => imports.flatMap(({ asset }) => asset ?? []));
    return [...this.byFile.keys(), ...new Set(assets)];
  }

  edges(kinds: readonly EdgeKind[]): Edge[] {
    this.allEdges ??= this.modules.flatMap(({ imports }) => imports.filter(isEdge));
    return this.allEdges.filter(({ kind }) => kinds.includes(kind));
  }

  /** Uses anywhere in the project. Those of a static member are listed under that member's binding. */
  usesOf(binding: BindingFact): readonly LinkedUse[] {
    return this.usesIn(binding);
  }

  /** Whether its module exports the binding, under any name. */
  isExported(binding: BindingFact): boolean {
    return this.exportsIn(binding).some(({ path }) => path.length === 0);
  }

  /** Looks up the facts that name a binding. Few modules are asked about, so only refs that lead to those are resolved. */
  private linked<Fact extends { ref: Ref }>(
    factsOf: (facts: ModuleFacts) => readonly Fact[],
  ): (binding: BindingFact) => readonly LinkedUse<Fact>[] {
    let byHome: LinkedUse<Fact>[][] | undefined;
    const sort = (): LinkedUse<Fact>[][] => {
      const sorted = this.modules.map((): LinkedUse<Fact>[] => []);
      for (const module of this.modules) {
        for (const use of factsOf(module.facts)) {
          const home = this.names.homeOf(module, use.ref);
          if (home) sorted[home.id]!.push({ module, use, path: NO_PATH });
        }
      }
      return sorted;
    };
    const inModule = memoize((home: Module) =>
      groupBy((byHome ??= sort())[home.id]!, (found) => {
        const target = this.names.resolve(found.module, found.use.ref);
        if (target?.kind !== 'binding') return undefined;
        found.path = target.path;
        return target.binding;
      }),
    );
    return (binding) => {
      const home = this.homeOf(binding);
      return (home && inModule(home).get(binding)) ?? [];
    };
  }

  private homeOf(binding: BindingFact): Module | undefined {
    if (!this.homes) {
      this.homes = new Map();
      for (const module of this.modules) for (const own of module.facts.bindings) this.homes.set(own, module);
    }
    return this.homes.get(binding);
  }
}
