// Settles which imports exist at run time: that depends on the compiler, and on what other files declare.
import { groupBy } from '../base/collections.js';
import type { EdgeKind } from '../model/edge-kinds.js';
import type { LoadCondition } from '../model/facts.js';
import { importIndexOf, stepsOf } from '../model/refs.js';
import type { Compiler } from '../toolchain/behaviour.js';
import type { Names } from './names/names.js';
import type { Import, Module, ProgramStart } from './types.js';

/** Sets `kind` on every import and `compilers` on every module. An import exists if it does from any start. */
export function settleKinds(
  modules: readonly Module[],
  starts: readonly ProgramStart[],
  names: Names,
  /** By module: what takes the place of tsc. */
  usualCompilers: readonly (Compiler | undefined)[],
  keepsEnums: (module: Module) => boolean,
): void {
  const kindUnder = (link: Import, compiler: Compiler | undefined): EdgeKind => {
    const kind = kindOf(link, compiler ?? usualCompilers[link.from.id], (condition) =>
      holds(condition, link.from, names, keepsEnums(link.from)),
    );
    // Across the boundary of server and client, a framework imports only a reference.
    const crossesSides = link.from.facts.side && link.to?.facts.side && link.from.facts.side !== link.to.facts.side;
    return kind === 'load' && (link.isWorker || crossesSides) ? 'lazy' : kind;
  };
  const byCompiler = groupBy(starts, ({ compiler }) => compiler);
  // Where only tsc is at work, there is nothing to tell apart.
  for (const [compiler, own] of byCompiler.size === 1 && byCompiler.has(undefined) ? [] : byCompiler) {
    const reached = new Set(own.flatMap(({ sequence }) => sequence));
    for (const module of reached) {
      module.compilers.push(compiler);
      for (const link of module.imports) if (link.to && kindUnder(link, compiler) !== 'type') reached.add(link.to);
    }
  }
  for (const module of modules) {
    if (module.compilers.length === 0) module.compilers.push(undefined);
    for (const link of module.imports) {
      link.kind = 'type';
      for (const compiler of module.compilers) if (link.kind === 'type') link.kind = kindUnder(link, compiler);
    }
  }
}

function kindOf(
  { from, fact }: Import,
  compiler: Compiler | undefined,
  holdsForTsc: (condition: LoadCondition) => boolean,
): EdgeKind {
  const { loads, names, conditions } = fact;
  if (loads === 'later' || fact.isTypeOnly) return loads === 'later' ? 'lazy' : 'type';
  if (compiler && compiler.keeps !== 'configured' && /\.[cm]?tsx?$/.test(from.file)) {
    if (compiler.keeps === 'all') return 'load';
    if (names.length > 0 && names.every(({ use }) => use === 'type')) return 'type';
  }
  if (loads !== 'depends') return loads === 'always' ? 'load' : 'type';
  // A compiler that sees one file at a time cannot know that a name is a type or a const enum.
  const isKept = (condition: LoadCondition): boolean =>
    !compiler
      ? holdsForTsc(condition)
      : condition.use !== 'metadata' || (compiler.emitsMetadata && holdsForTsc(condition));
  return conditions!.some(isKept) ? 'load' : 'type';
}

/** Follows the compiler, quirks included; a property test compares the two. */
function holds({ ref, use }: LoadCondition, module: Module, names: Names, preservesConstEnums: boolean): boolean {
  const [root, name] = stepsOf(ref) as [string, string?];
  const imported = module.imports[importIndexOf(root) ?? -1]?.to;
  if (!imported || name === undefined) return true;
  const origin = names.originOf(imported, name);
  if ((use === 'export' || use === 'metadata') && origin?.typeOnly) return false;
  // The compiler does not look through a re-export by name to see whether `ns.X` is a const enum.
  if (use === 'namespace-member' && origin?.module !== names.providerOf(imported, name)) return true;

  const target = names.declarationOf(module, ref);
  if (target?.kind !== 'binding') return true;
  const { kind } = target.binding;
  if (kind === 'const-enum') return use === 'export' && preservesConstEnums;
  if (kind === 'enum') return use !== 'enum-member';
  return kind !== 'type' || (use !== 'export' && use !== 'metadata');
}
