import type { EdgeKind } from '../model/edge-kinds.js';
import type { BindingFact, ImportFact, Mention, ModuleFacts } from '../model/facts.js';
import { joinRef, type Ref } from '../model/refs.js';
import type { ModuleFormat } from '../project/compiler-options.js';
import { isComponentFile } from '../project/file-kinds.js';
import type { Package } from '../project/packages.js';
import type { Compiler, Loader } from '../toolchain/behaviour.js';
import type { Recognised } from '../toolchain/toolchain.js';

/** A package of the project, with what it offers. */
export interface Home extends Package {
  /** Its folder, if it has no name. */
  name: string;
  /** A workspace lists it or another package links to it, and it is more than the top of a workspace. */
  isMember: boolean;
  publicEntries: PublicEntry[];
}

/** A module that a package offers to importers. */
export interface PublicEntry {
  module: Module;
  /** `.` or `./sub` */
  subpath: string;
  /** No platform, tool or `types` condition stands before it. */
  isUsual: boolean;
  /** The manifest names the source itself, and not what is built from it. */
  isSource: boolean;
}

export type Role = 'product' | 'test' | 'tooling' | 'sample' | 'output' | 'vendored';

export interface Module {
  /** The index in `Graph.modules`. */
  id: number;
  /** Relative to the root, with forward slashes. */
  file: string;
  facts: ModuleFacts;
  /** The package that it is a part of. */
  home: Home | undefined;
  /** The package.json files around it, innermost first. */
  manifests: readonly Package[];
  /** The folder of the nearest project.json, by which Nx tells its projects apart. */
  nxProject: string | undefined;
  format: ModuleFormat;
  /** What evaluates it, where no start says otherwise. */
  loader: Loader;
  /** Node itself takes it for an ES module. */
  isNativeEsm: boolean;
  /** Its package has `sideEffects`, and does not list it. */
  isFreeOfEffects: boolean;
  /** What compiles it, for each start that reaches it. Undefined stands for tsc. */
  compilers: (Compiler | undefined)[];
  role: Role;
  /** Also for the tests of a sample, and for fixtures among tests. */
  isTest: boolean;
  /** Another build may have another file in its place. */
  isVariant: boolean;
  /** Why the module can be loaded first, if it can. The strongest reason is given. */
  entry?: EntryReason;
  /** One for each of `facts.imports`, in the same order, and then one for each file that a glob matches. */
  imports: Import[];
  /** The imports that lead here, of every kind. */
  importers: Edge[];
}

/** Named by `entries`, by package.json's `bin`, a script or a bundler, by its `main` or `exports`, by `import()`, or imported by nothing. */
export type EntryReason = 'configured' | 'executable' | 'published' | 'dynamic' | 'unimported';

export interface Import {
  from: Module;
  fact: ImportFact;
  kind: EdgeKind;
  /** Absent for packages, assets, files that are not analysed and imports that lead nowhere. */
  to?: Module;
  /** The specifier without `node:`, if it names a third-party package or one of Node's modules. */
  external?: string;
  /** An alias or a tool supplies the specifier. */
  isMapped?: boolean;
  /** The file that it leads to, if that is not analysed: data, a style sheet, declarations or generated code. */
  asset?: string;
  /** The index in `facts.globs` of the pattern that it comes from. No syntax names the target, so nothing can rewrite it. */
  glob?: number;
  /** The target runs in a thread of its own. */
  isWorker?: boolean;
  /** What a bundler that skips barrels loads in its place. */
  behind?: Edge;
  /** In another build it leads to another file. */
  varies?: boolean;
}

/** An import of one of the project's modules. */
export interface Edge extends Import {
  to: Module;
}

/** Something that the project really loads first. */
export interface ProgramStart {
  /** Set-up files or layouts, then the file itself. Tests that share their modules are one start. */
  sequence: Module[];
  /** Completes "the file is …", for each of the sequence. */
  whyOf: (module: Module) => string;
  loader: Loader;
  compiler?: Compiler;
  isTest: boolean;
  /** The set-up that names it, if a tool does. */
  setup?: Recognised;
  /** What that makes the file for the rules. */
  entry?: EntryReason;
  /** A bundler takes a copy of the file from the build's output, so that is where its imports lead. */
  isCopied?: boolean;
  /** No server runs it. */
  isBrowserOnly: boolean;
  /** It is a server component, so that the `'use client'` files below it load in a graph of their own. */
  hasClientGraph?: boolean;
  /** Any file of the sequence may be the first. */
  isUnordered?: boolean;
  /** It does not tell how its package itself is started. */
  isToolingScript?: boolean;
  /** Its package names it as what it offers or runs, so that its path is no hint. */
  isOfPackage?: boolean;
  /** Modules that do not load: a test replaces them, or the bundler cannot see them. */
  mocked: ReadonlySet<Module>;
  /** Mocks that load the original, at a moment that is not known. */
  partlyMocked: readonly Module[];
  mocks?: readonly Mock[];
}

/** A test's, or its helper's, mock of a module. */
export interface Mock extends Mention {
  by: Module;
  of: Module;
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

/** It is made at load, under no condition, and nothing catches its failure. */
export function isSureToLoad(link: Import): boolean {
  return link.kind === 'load' && !link.fact.isConditional && !link.fact.optional && !mayBeType(link);
}

/** A name of a package that is only passed on may be a type, and tsc then drops the import. */
function mayBeType({ from, to, fact: { conditions, names } }: Import): boolean {
  if (to || !conditions?.every(({ use }) => use === 'export' || use === 'metadata')) return false;
  return !from.compilers.some(Boolean) && !names.some(({ name, use }) => use === 'export' && /^[a-z]/.test(name));
}

/** As the module that declares the binding would name it. */
export function refOfTarget({ binding, path }: BindingTarget): Ref {
  return joinRef(binding.name, ...path);
}

/** Whether the refactors can read the file. */
export function isRewritable({ file, facts }: Module): boolean {
  return !isComponentFile(file) && !facts.problem && !facts.isFlow && !facts.isMixed && !hasAddedImports(facts);
}

export function hasAddedImports({ imports }: ModuleFacts): boolean {
  return imports.some(({ turn }) => turn !== undefined);
}
