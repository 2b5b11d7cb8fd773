import type { EdgeKind } from '../model/edge-kinds.js';
import type { BindingFact, ExportFact, Use } from '../model/facts.js';
import { isImportRef, type Ref } from '../model/refs.js';
import type { Names } from './names/names.js';
import { References, type Reference } from './references.js';
import { isEdge, type Edge, type Module, type ProgramStart } from './types.js';

export type LinkedUse = Reference<Use>;

/** The linked project. It holds no syntax tree and touches no disk. */
export class Graph {
  private allEdges: Edge[] | undefined;
  private homes: Map<BindingFact, Module> | undefined;
  private readonly uses: References<Use>;
  private readonly exports: References<ExportFact>;

  constructor(
    /** Sorted by file. */
    readonly modules: readonly Module[],
    readonly byFile: ReadonlyMap<string, Module>,
    readonly names: Names,
    /** The most telling come first. */
    readonly starts: readonly ProgramStart[],
    /** The names of the builds in which the imports lead where they do here. */
    readonly builds: readonly string[],
  ) {
    this.uses = new References(modules, names, ({ uses }) => uses);
    this.exports = new References(modules, names, ({ exports }) =>
      exports.filter(({ ref, typeOnly }) => !typeOnly && !isImportRef(ref)),
    );
  }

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
    return this.lookUp(this.uses, binding);
  }

  /** Whether its module exports the binding, under any name. */
  isExported(binding: BindingFact): boolean {
    return this.lookUp(this.exports, binding).some(({ path }) => path.length === 0);
  }

  private lookUp<Fact extends { ref: Ref }>(references: References<Fact>, binding: BindingFact): Reference<Fact>[] {
    if (!this.homes) {
      this.homes = new Map();
      for (const module of this.modules) for (const own of module.facts.bindings) this.homes.set(own, module);
    }
    const home = this.homes.get(binding);
    return (home && references.into(home).get(binding)) ?? [];
  }
}
