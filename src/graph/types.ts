import type { EdgeKind } from '../model/edge-kinds.js';
import type { BindingFact, ImportFact, ModuleFacts } from '../model/facts.js';
import { joinRef, type Ref } from '../model/refs.js';
import type { ModuleFormat } from '../project/compiler-options.js';

export interface Module {
  /** The index in `Graph.modules`. */
  id: number;
  /** Relative to the root, with forward slashes. */
  file: string;
  facts: ModuleFacts;
  format: ModuleFormat;
  isTest: boolean;
  /** Why the module can be loaded first, if it can. The strongest reason is given. */
  entry?: EntryReason;
  /** One for each of `facts.imports`, in the same order. */
  imports: Import[];
  /** The imports that lead here, of every kind. */
  importers: Edge[];
}

/** Named by `entries`, by package.json's `bin` or a script, by its `main` or `exports`, by `import()`, or imported by nothing. */
export type EntryReason = 'configured' | 'executable' | 'published' | 'dynamic' | 'unimported';

export interface Import {
  from: Module;
  fact: ImportFact;
  kind: EdgeKind;
  /** Absent for packages, assets, files that are not analysed and imports that lead nowhere. */
  to?: Module;
  /** The specifier without `node:`, if it names a third-party package or one of Node's modules. */
  external?: string;
}

/** An import of one of the project's modules. */
export interface Edge extends Import {
  to: Module;
}

/** What a ref stands for. `path` is the part of the ref that goes on past it. */
export type Target =
  | { kind: 'binding'; module: Module; binding: BindingFact; path: string[] }
  | { kind: 'module'; module: Module }
  | { kind: 'package'; specifier: string; path: string[] }
  | { kind: 'global'; path: string[] };

export type BindingTarget = Extract<Target, { kind: 'binding' }>;

export function isEdge(candidate: Import): candidate is Edge {
  return candidate.to !== undefined;
}

/** As the module that declares the binding would name it. */
export function refOfTarget({ binding, path }: BindingTarget): Ref {
  return joinRef(binding.name, ...path);
}
