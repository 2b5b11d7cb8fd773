// What the user's code calls a declaration.
import type { Declaration } from '../../src/analysis/plans/declarations.js';
import { stemOf } from '../../src/analysis/plans/file-name.js';
import { baseName, folderOf } from '../../src/base/paths.js';
import { camelCase, upperFirst, wordsOf } from '../../src/base/wording.js';
import type { Graph } from '../../src/graph/graph.js';
import type { Edge, Module } from '../../src/graph/types.js';
import { displayName } from '../../src/model/refs.js';
import { isComponentFile } from '../../src/project/file-kinds.js';

/** Of an export. */
export function nameInCode({ names }: Graph, module: Module, name: string): string {
  if (name !== 'default') return name;
  const target = isComponentFile(module.file)
    ? undefined
    : names.resolve(module, names.exportsOf(module).get(name)?.ref ?? name);
  return target?.kind === 'binding' && target.binding.name !== name
    ? displayName(target.binding.name)
    : nameOfFile(module);
}

/** Of an imported name, in the file that imports it. */
export function localName({ fact }: Edge, name: string): string {
  return fact.names.find((taken) => taken.name === name)?.local ?? name;
}

export function nameOfDeclaration({ name, owner, module }: Declaration): string {
  if (owner) return `${owner.name === 'default' ? nameOfFile(module) : owner.name}.${name}`;
  return name === 'default' ? 'the default export' : name;
}

/** A default export without a name goes by that of its file. */
function nameOfFile({ file }: Module): string {
  const stem = stemOf(file) === 'index' ? baseName(folderOf(file)) : stemOf(file);
  const name = camelCase(wordsOf(stem)) || 'index';
  return isComponentFile(file) || /^[A-Z]/.test(stem) ? upperFirst(name) : name;
}
