// Settles the imports whose fate depends on what another file declares.
import type { EdgeKind } from '../model/edge-kinds.js';
import type { LoadCondition } from '../model/facts.js';
import { importIndexOf, stepsOf } from '../model/refs.js';
import type { Names } from './names/names.js';
import type { Import, Module } from './types.js';

export function kindOf({ from, fact }: Import, names: Names, preservesConstEnums: boolean): EdgeKind {
  if (fact.loads !== 'depends') return fact.loads === 'always' ? 'load' : fact.loads === 'later' ? 'lazy' : 'type';
  return fact.conditions!.some((condition) => holds(condition, from, names, preservesConstEnums)) ? 'load' : 'type';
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
