// Settles the imports whose fate depends on what another file declares.
import type { LoadCondition } from '../parse/facts.js';
import { importIndexOf } from '../parse/refs.js';
import type { Names } from './names.js';
import type { EdgeKind, Import, Module } from './types.js';

export function kindOf({ from, fact }: Import, names: Names, preservesConstEnums: boolean): EdgeKind {
  if (fact.loads !== 'depends') return fact.loads === 'always' ? 'load' : fact.loads === 'later' ? 'lazy' : 'type';
  return fact.conditions!.some((condition) => holds(condition, from, names, preservesConstEnums)) ? 'load' : 'type';
}

function holds({ ref, use }: LoadCondition, module: Module, names: Names, preservesConstEnums: boolean): boolean {
  const [root, name] = ref.split('.');
  const imported = module.imports[importIndexOf(root!) ?? -1]?.to;
  if (imported && name !== undefined && use !== 'value' && names.originOf(imported, name)?.typeOnly) {
    return use === 'metadata' && isNamespaceImport(module, root!);
  }
  // For metadata the compiler looks only at the first name: `ns.Type` keeps `ns`, whatever `Type` is.
  if (use === 'metadata' && isNamespaceImport(module, root!)) return true;

  const target = names.declarationOf(module, use === 'metadata' ? `${root}.${name}` : ref);
  if (target?.kind !== 'binding') return true;
  if (target.binding.kind === 'const-enum') return use === 'export' && preservesConstEnums;
  return target.binding.kind !== 'type' || use === 'value';
}

function isNamespaceImport(module: Module, root: string): boolean {
  return module.facts.imports[importIndexOf(root)!]!.names.some(({ name }) => name === '*');
}
