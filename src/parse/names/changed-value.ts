// What a write changes.
import { SyntaxKind, ts } from 'ts-morph';
import { COMPUTED_KEY, INSTANCE, isBelow, memberRef, resultRef, rootOf, type Ref } from '../../model/refs.js';
import { initializerOf } from '../imports/value-sources.js';
import { variableOf } from '../scopes/variables.js';
import { accessedKey, isAccess, nameOf, unwrap } from '../syntax/nodes.js';
import type { Naming } from './naming.js';
import { thisContainer } from './this-keyword.js';

const OWN_CLASS = memberRef(INSTANCE, 'constructor');

/** What an assignment to the expression changes. Assigning to a local alias changes only the local. */
export function targetRefOf(naming: Naming, expression: ts.Expression): Ref | undefined {
  const target = unwrap(expression);
  if (!ts.isIdentifier(target)) return changedRefOf(naming, target);
  const variable = variableOf(target);
  return variable ? variable.key : (storeValueRef(naming, target) ?? nameOf(target));
}

/** Like `refOf`, but also through `this.constructor`, Svelte's `$store`, and what an accessor such as `getState()` returns. */
export function changedRefOf(naming: Naming, expression: ts.Expression): Ref | undefined {
  const ref = naming.refOf(expression);
  if (ref !== undefined && !rootOf(ref).startsWith('$') && !isBelow(ref, OWN_CLASS)) return ref;
  const keys: string[] = [];
  let node = unwrap(expression);
  for (; isAccess(node); node = unwrap(node.expression)) keys.unshift(accessedKey(node) ?? COMPUTED_KEY);
  if (node.kind === SyntaxKind.ThisKeyword) {
    const className = ref && naming.declaredName(thisContainer(node)!.parent);
    return className && keys.slice(1).reduce(memberRef, className);
  }
  const root = ts.isIdentifier(node) && !variableOf(node) ? storeValueRef(naming, node) : accessorResult(naming, node);
  return root === undefined ? ref : keys.reduce(memberRef, root);
}

function storeValueRef(naming: Naming, name: ts.Identifier): Ref | undefined {
  const store =
    naming.source.options.extension === 'svelte' && nameOf(name).startsWith('$')
      ? naming.source.outline.moduleScope.own(nameOf(name).slice(1))
      : undefined;
  const ref = store && naming.variableRef(store);
  return ref && memberRef(ref, 'value');
}

function accessorResult(naming: Naming, node: ts.Expression): Ref | undefined {
  const call = ts.isIdentifier(node) && variableOf(node)?.kind === 'const' ? initializerOf(node) : node;
  const callee =
    call && ts.isCallExpression(call) && call.arguments.length === 0 ? naming.refOf(call.expression, true) : undefined;
  return callee && resultRef(callee);
}
