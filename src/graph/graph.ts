import { getOrCreate } from '../base/collections.js';
import type { EdgeKind } from '../model/edge-kinds.js';
import type { BindingFact, Use } from '../model/facts.js';
import { importIndexOf, isImportRef } from '../model/refs.js';
import type { Names } from './names/names.js';
import { isEdge, type Edge, type Module, type ProgramStart } from './types.js';

/** A use in `module` of a binding, or of the `path` inside it. */
export interface LinkedUse {
  module: Module;
  use: Use;
  path: string[];
}

/** The linked project. It holds no syntax tree and touches no disk. */
export class Graph {
  private uses: Map<BindingFact, LinkedUse[]> | undefined;

  private exported: Set<BindingFact> | undefined;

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
    const edges: Edge[] = [];
    for (const { imports } of this.modules)
      for (const link of imports) if (isEdge(link) && kinds.includes(link.kind)) edges.push(link);
    return edges;
  }

  /** Uses anywhere in the project. Those of a static member are listed under that member's binding. */
  usesOf(binding: BindingFact): readonly LinkedUse[] {
    if (!this.uses) {
      this.uses = new Map();
      for (const module of this.modules) {
        for (const use of module.facts.uses) {
          // Most uses are of packages, and need no resolving to tell.
          const index = importIndexOf(use.ref);
          const target =
            index === undefined || module.imports[index]!.to ? this.names.resolve(module, use.ref) : undefined;
          if (target?.kind !== 'binding') continue;
          getOrCreate(this.uses, target.binding, () => []).push({ module, use, path: target.path });
        }
      }
    }
    return this.uses.get(binding) ?? [];
  }

  /** Whether its module exports the binding, under any name. */
  isExported(binding: BindingFact): boolean {
    if (!this.exported) {
      this.exported = new Set();
      for (const module of this.modules) {
        for (const { ref, typeOnly } of module.facts.exports) {
          const target = typeOnly || isImportRef(ref) ? undefined : this.names.resolve(module, ref);
          if (target?.kind === 'binding' && target.path.length === 0) this.exported.add(target.binding);
        }
      }
    }
    return this.exported.has(binding);
  }
}
