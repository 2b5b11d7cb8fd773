// From a name in a syntax tree to its declaration, in whichever file of the project that is.
import { ts } from 'ts-morph';
import { isRewritable, type Target } from '../graph/types.js';
import { importRef, memberRef } from '../model/refs.js';
import type { Draft } from './draft.js';
import { importedName, importOf, specifierOf, type ImportBinding } from './syntax/modules.js';
import { accessOn, isAccess, keyOf, rootOf, unwrap } from './syntax/nodes.js';
import type { Parsed } from './syntax/parsed.js';

/** The top-level function or class of the project that a name or `module.name` stands for. */
export function functionOf(
  draft: Draft,
  from: Parsed,
  callee: ts.Node,
): { parsed: Parsed; node: ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration } | undefined {
  const root = rootOf(callee);
  if (!ts.isIdentifier(root) || (root !== callee && accessOn(root) !== callee)) return undefined;
  const target = targetOf(draft, from, root, isAccess(callee) ? (keyOf(callee) ?? '*') : undefined);
  if (target?.kind !== 'binding' || target.path.length > 0 || target.binding.kind === 'let') return undefined;
  if (!isRewritable(target.module)) return undefined;
  const parsed = draft.open(target.module.file);
  const declaration = parsed.scopes
    .lookUp(target.binding.name, parsed.ast)
    ?.declarations.findLast((one) => !ts.isInterfaceDeclaration(one));
  const node =
    declaration && ts.isVariableDeclaration(declaration)
      ? declaration.initializer && unwrap(declaration.initializer)
      : declaration;
  const hasBody = node && (ts.isClassLike(node) || (ts.isFunctionLike(node) && (node as ts.FunctionDeclaration).body));
  return hasBody ? { parsed, node: node as ts.FunctionLikeDeclaration } : undefined;
}

function targetOf({ graph }: Draft, parsed: Parsed, name: ts.Identifier, key?: string): Target | undefined {
  const module = graph.byFile.get(parsed.file);
  const variable = parsed.scopes.variableOf(name);
  if (!module || variable?.scope.node !== parsed.ast) return undefined;
  const declaration = variable.declarations[0]!;
  const specifier = importOf(declaration) && specifierOf(importOf(declaration)!)!.text;
  let ref = name.text;
  if (specifier !== undefined) {
    const index = module.imports.findIndex(({ fact }) => fact.specifier === specifier);
    if (index < 0) return undefined;
    const value = ts.isVariableDeclaration(declaration) ? unwrap(declaration.initializer!) : undefined;
    const isWhole = ts.isImportEqualsDeclaration(declaration) || (value && !isAccess(value));
    const taken = isWhole ? '*' : value && isAccess(value) ? keyOf(value) : importedName(declaration as ImportBinding);
    ref = taken === '*' || taken === undefined ? importRef(index) : memberRef(importRef(index), taken);
  }
  return graph.names.resolve(module, key === undefined ? ref : memberRef(ref, key));
}
