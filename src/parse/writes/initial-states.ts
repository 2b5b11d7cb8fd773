// Module-level objects that a store is given as its state, and then writes into.
import { ts } from 'ts-morph';
import { MAKES_REACTIVE, STATE_OPTION, STATE_OWNERS, STORE_MODULE_KEYS, STORED_REFS } from '../../libraries/stores.js';
import type { InitialState } from '../../model/facts.js';
import { isImportRef } from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessChain,
  accessedKey,
  calledMethod,
  isAccess,
  isFunction,
  isPlainAssignment,
  keyText,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

export function initialStatesIn(naming: Naming, bindings: Bindings): InitialState[] {
  const { source, contexts } = naming;
  const stateOf = (value: ts.Expression, details?: Partial<InitialState>): InitialState[] => {
    const ref = ts.isIdentifier(unwrap(value)) ? naming.refOf(value, true) : undefined;
    const isShared = ref !== undefined && (isImportRef(ref) || bindings.get(ref) !== undefined);
    return isShared ? [{ ref, ...contexts.siteOf(value), ...details }] : [];
  };
  const ofCalls = source.outline.calls.flatMap(({ node, name = '', isMethod }) => {
    const given = (!ts.isTaggedTemplateExpression(node) && node.arguments) || [];
    const kept = isMethod
      ? undefined
      : MAKES_REACTIVE.test(name)
        ? given[0]
        : STORED_REFS.test(name)
          ? given[1]
          : undefined;
    if (kept && !contexts.of(node).atLoad) return leavesItAlone(node) || kept !== given[0] ? [] : stateOf(kept);
    const reset = kept && !leavesItAlone(node) ? resetFrom(kept, naming) : undefined;
    if (reset) return stateOf(kept!, { reset: source.placeOf(reset) });
    const maker = STATE_OWNERS.test(name) && given.length > 0 ? makerAmong(name, given) : undefined;
    return maker
      ? source.outline.returned.flatMap((value) => (enclosingOwner(value) === maker ? stateOf(value) : []))
      : [];
  });
  const ofModules = (source.code.includes('mutations') ? source.outline.moduleVariables : []).flatMap(
    ({ references }) => references.flatMap((use) => (isStateOfModule(use) ? stateOf(use, { isOfModule: true }) : [])),
  );
  return [...ofCalls, ...ofModules];
}

/** `state: () => blank` among a store's options, or the function that Nuxt's `useState` is given. */
function makerAmong(callee: string, given: readonly ts.Expression[]): ts.Node | undefined {
  const last = unwrap(given.at(-1)!);
  const option = ts.isObjectLiteralExpression(last)
    ? last.properties.find((one) => keyText(one.name) === STATE_OPTION)
    : undefined;
  const maker =
    callee === 'useState' && given.length === 2
      ? last
      : option && ts.isPropertyAssignment(option)
        ? unwrap(option.initializer)
        : option;
  return maker && isFunction(maker) ? maker : undefined;
}

function isStateOfModule({ parent }: ts.Identifier): boolean {
  return (
    (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) &&
    keyText(parent.name) === STATE_OPTION &&
    parent.parent.properties.some(({ name }) => STORE_MODULE_KEYS.test(keyText(name) ?? ''))
  );
}

/** `Object.assign(state, blank)` or `state.value = { ...blank }`, in a function. */
function resetFrom(kept: ts.Expression, { contexts }: Naming): ts.Node | undefined {
  const name = unwrap(kept);
  return (ts.isIdentifier(name) ? variableOf(name) : undefined)?.references.find((use) => {
    const whole =
      ts.isSpreadAssignment(use.parent) && use.parent.parent.properties.length === 1 ? use.parent.parent : use;
    const { parent } = wrapped(whole);
    const isCopied =
      ts.isCallExpression(parent) &&
      calledMethod(parent) === 'assign' &&
      parent.arguments[1] === wrapped(whole) &&
      !ts.isObjectLiteralExpression(parent.arguments[0]!);
    return (isCopied || (isPlainAssignment(parent) && parent.right === wrapped(whole))) && !contexts.of(use).atLoad;
  });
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
