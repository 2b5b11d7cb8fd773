// When a loader runs each import of a module.
import { weakMemo } from '../../base/collections.js';
import type { Import, Module } from '../../graph/types.js';
import type { ModuleFormat } from '../../project/compiler-options.js';
import type { Loader } from '../../toolchain/behaviour.js';

/** What the module is evaluated as. */
export function formatUnder(module: Module, { links }: Loader): ModuleFormat {
  if (links === 'objects') return 'commonjs';
  return links === 'bindings' && module.facts.isEsSyntax ? 'esm' : module.format;
}

export function isDeclaration({ fact }: Import): boolean {
  return fact.syntax === 'import' || fact.syntax === 're-export';
}

/** Whether import declarations run before the other statements. */
export function hoistsImports(module: Module, loader: Loader): boolean {
  return formatUnder(module, loader) === 'esm' || loader.isBabelStyle === true;
}

/** Whether Metro moves the import to where its names are used. Babel wraps a default or namespace import, which then stays. */
export function isInlined({ fact, glob }: Import, { inlines }: Loader): boolean {
  if (!inlines || glob !== undefined) return false;
  const names = fact.names.filter(({ use }) => use !== 'type').map(({ name }) => name);
  if (names.length === 0) return false;
  if (fact.syntax === 'require') return fact.isPlainlyBound === true;
  if (fact.syntax === 're-export' && (inlines === 'all' || names.includes('*'))) return false;
  return inlines === 'all' || !names.some((name) => name === 'default' || name === '*');
}

/** Vite puts the imports of an eager glob above all others. */
export function inLoadingOrder(module: Module, loader: Loader): Import[] {
  const hoists = hoistsImports(module, loader);
  const rank = (link: Import): number => (hoists && isDeclaration(link) ? (link.glob === undefined ? 1 : 0) : 2);
  const skips = loader.skipsBarrels && formatUnder(module, loader) === 'esm';
  return (skips ? module.imports.map((link) => link.behind ?? link) : module.imports).toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      (a.fact.turn ?? 0) - (b.fact.turn ?? 0) ||
      a.fact.line - b.fact.line ||
      a.fact.column - b.fact.column,
  );
}

export function hoistedImports(module: Module, loader: Loader): Import[] {
  if (!hoistsImports(module, loader) || loader.isConcatenated) return [];
  return inLoadingOrder(module, loader).filter((link) => isDeclaration(link) && !isInlined(link, loader));
}

/** Under it, any file of a group loads all the others. */
export const withBarrels = weakMemo((loader: Loader): Loader =>
  loader.skipsBarrels ? { ...loader, skipsBarrels: false } : loader,
);
