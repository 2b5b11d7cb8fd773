import { getOrCreate } from '../collections.js';
import type { BindingFact, Use } from '../parse/facts.js';
import { Calls } from './calls.js';
import { Classes } from './classes.js';
import type { GroupVerdict } from './load-order/judge-group.js';
import type { Names } from './names.js';
import { StateIndex } from './state.js';
import { isEdge, type Edge, type EdgeKind, type Module } from './types.js';

/** A use in `module` of a binding, or of the `path` inside it. */
export interface LinkedUse {
  module: Module;
  use: Use;
  path: string[];
}

/** The linked project, as rules see it. It holds no syntax tree and touches no disk. */
export class Graph {
  readonly classes: Classes;
  readonly calls: Calls;
  /** What the simulation found for each group. The analysis fills it in after linking. */
  loadOrder: readonly GroupVerdict[] = [];
  private uses: Map<BindingFact, LinkedUse[]> | undefined;
  private stateIndex: StateIndex | undefined;
  private exported: Set<BindingFact> | undefined;

  constructor(
    /** Sorted by file. */
    readonly modules: readonly Module[],
    readonly byFile: ReadonlyMap<string, Module>,
    readonly names: Names,
  ) {
    this.classes = new Classes(names);
    this.calls = new Calls(names, this.classes);
  }

  /** The bindings that can change after load. */
  get state(): StateIndex {
    return (this.stateIndex ??= new StateIndex(this));
  }

  edges(kinds: readonly EdgeKind[]): Edge[] {
    return this.modules.flatMap((module) => module.imports.filter(isEdge).filter((edge) => kinds.includes(edge.kind)));
  }

  /** Uses anywhere in the project. Those of a static member are listed under that member's binding. */
  usesOf(binding: BindingFact): readonly LinkedUse[] {
    if (!this.uses) {
      this.uses = new Map();
      for (const module of this.modules) {
        for (const use of module.facts.uses) {
          const target = this.names.resolve(module, use.ref);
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
          const target = typeOnly || ref.startsWith('#') ? undefined : this.names.resolve(module, ref);
          if (target?.kind === 'binding' && target.path.length === 0) this.exported.add(target.binding);
        }
      }
    }
    return this.exported.has(binding);
  }
}
