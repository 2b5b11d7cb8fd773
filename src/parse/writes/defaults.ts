// Module-level objects that are meant as a starting point, and are changed in place of a copy.
import { ts } from 'ts-morph';
import { MAKES_REACTIVE, SETTER_NAME, STATE_OPTION, STATE_OWNERS } from '../../libraries/stores.js';
import type { ModuleFacts } from '../../model/facts.js';
import { isImportRef } from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { guardOf } from '../syntax/guards.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessChain,
  accessedKey,
  isAccess,
  isFunction,
  isNamed,
  isPlainAssignment,
  keyText,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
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

/** `store ??= reactive(raw)` is made once. A ref that is given other values, and never written into, changes nothing. */
function leavesItAlone(call: ts.Node): boolean {
  const { parent } = wrapped(call);
  if (ts.isBinaryExpression(parent)) return !isPlainAssignment(parent);
  const holder = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? variableOf(parent.name) : undefined;
  const writes = holder?.references.filter((use) => isAssignmentTarget(accessChain(use))) ?? [];
  const replaces = (use: ts.Identifier): boolean =>
    isAccess(use.parent) && accessChain(use) === use.parent && accessedKey(use.parent) === 'value';
  return writes.length > 0 && writes.every(replaces);
}

/** `state: () => blank` for a store, and `reactive(blank)` in a function. */
export function initialStatesIn(naming: Naming, bindings: Bindings): ModuleFacts['initialStates'] {
  const { outline } = naming.source;
  const values = outline.calls.flatMap(({ node, name = '', isMethod }): ts.Expression[] => {
    if (ts.isTaggedTemplateExpression(node)) return [];
    const given = node.arguments ?? [];
    if (MAKES_REACTIVE.test(name) && !isMethod)
      return naming.contexts.of(node).atLoad || leavesItAlone(node) ? [] : given.slice(0, 1);
    const last = STATE_OWNERS.test(name) && given.length > 0 ? unwrap(given.at(-1)!) : undefined;
    const option =
      last && ts.isObjectLiteralExpression(last)
        ? last.properties.find((one) => keyText(one.name) === STATE_OPTION)
        : undefined;
    const maker =
      name === 'useState' && given.length === 2
        ? last
        : option && ts.isPropertyAssignment(option)
          ? unwrap(option.initializer)
          : option;
    return maker && isFunction(maker) ? outline.returned.filter((value) => enclosingOwner(value) === maker) : [];
  });
  return values.flatMap((value) => {
    const ref = ts.isIdentifier(unwrap(value)) ? naming.refOf(value, true) : undefined;
    const isShared = ref !== undefined && (isImportRef(ref) || bindings.get(ref) !== undefined);
    return isShared ? { ref, ...naming.contexts.siteOf(value) } : [];
  });
}
