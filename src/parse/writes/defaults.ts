// Module-level objects that are meant as a starting point, and are changed in place of a copy.
import { ts } from 'ts-morph';
import { SETTER_NAME } from '../../libraries/stores.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { guardOf } from '../syntax/guards.js';
import { isAccess, isFunction, isNamed, isPlainAssignment, unwrap, wrapped } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';
import { mentionsParameter } from './circumstances.js';

/** `return Object.assign(defaults, given)`. Code that means to change the object has no use for the result. */
export function mergesAsIfCopying(call: ts.CallExpression, naming: Naming): boolean {
  const [target, ...others] = call.arguments;
  // `given && Object.assign(…)` is an `if`.
  const { parent } = wrapped(guardOf(wrapped(call)) ? wrapped(call).parent : call);
  const isPutBack = isPlainAssignment(parent) && naming.refOf(parent.left) === naming.refOf(target!);
  const isUsed = !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent) && !isPutBack;
  const owner = enclosingOwner(call);
  const name = owner && naming.declaredName(owner);
  // A setter often returns what it has changed, and a callback by accident.
  const isSetter = name === undefined ? isFunction(parent) : SETTER_NAME.test(name);
  return isUsed && !isSetter && others.some((one) => mentionsParameter(one, 0));
}

/** `const options = defaults; options.size = size; return options;` */
export function setsAsIfCopied(target: ts.Expression, naming: Naming): boolean {
  const access = unwrap(target);
  const alias = isAccess(access) && ts.isIdentifier(access.expression) ? variableOf(access.expression) : undefined;
  const value =
    alias?.kind === 'const' && alias.key === undefined
      ? (alias.declaration as ts.VariableDeclaration).initializer
      : undefined;
  if (!value || !ts.isIdentifier(unwrap(value)) || SETTER_NAME.test(naming.contexts.of(target).within ?? ''))
    return false;
  return alias!.references.some(
    ({ parent }) =>
      ts.isReturnStatement(parent) || ts.isNewExpression(parent) || (ts.isCallExpression(parent) && !isLogging(parent)),
  );
}

function isLogging({ expression }: ts.CallExpression): boolean {
  return isAccess(expression) && isNamed(expression.expression, 'console');
}
