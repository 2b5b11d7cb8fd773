// What a file puts into globals and imports: where it comes from, and whether it wraps what was there.
import { ts } from 'ts-morph';
import { groupBy, weakMemo } from '../../base/collections.js';
import type { OutsideAssignment } from '../../model/facts.js';
import {
  EXPORTS,
  holderOf,
  isModuleRef,
  lastStepOf,
  memberRef,
  rootOf,
  withoutGlobalObject,
  type Ref,
} from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import { isPrimitive } from '../bindings/shapes.js';
import { functionOf, initializerOf, sourcesOf } from '../imports/value-sources.js';
import { initialRef } from '../names/aliases.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { accessedKey, assignedValue, calledMethod, isAccess, isFunction, keyText, unwrap } from '../syntax/nodes.js';
import type { Mutation } from '../writes/mutations.js';

type Assignment = Pick<Mutation, 'ref' | 'node' | 'value'>;

export function findOutsideAssignments(
  mutations: readonly Mutation[],
  naming: Naming,
  bindings: Bindings,
): OutsideAssignment[] {
  const isOwn = (ref: Ref): boolean =>
    !!bindings.get(rootOf(ref)) && bindings.get(rootOf(ref))!.value?.kind !== 'alias';
  const outside = mutations.filter(
    ({ ref, how }) => how === 'assign' && isModuleRef(ref) && rootOf(ref) !== EXPORTS && !isOwn(ref),
  );
  // `global.APP = app` also gives away what `app` starts with, and what the file adds to it.
  const membersOf = ({ ref, value }: Assignment): Assignment[] => {
    const object = value && literalOf(value);
    if (!object) return [];
    const name = naming.refOf(value);
    const added = mutations.filter((other) => holderOf(other.ref) === name);
    return [
      ...added.map((other) => ({ ...other, ref: memberRef(ref, lastStepOf(other.ref)) })),
      ...object.properties.map((node) => ({
        ref: memberRef(ref, keyText(node.name) ?? ''),
        node,
        value: ts.isPropertyAssignment(node)
          ? node.initializer
          : ((ts.isShorthandPropertyAssignment(node) ? node.name : node) as ts.Expression),
      })),
    ];
  };
  return [...outside, ...outside.flatMap(membersOf)].flatMap(({ ref, node, value }): OutsideAssignment | [] => {
    if (!value || isPrimitive(unwrap(value))) return [];
    const head = literalOf(value) ?? headOf(assignedValue(value), naming);
    const source = naming.refOf(head, true);
    const isWrittenOut =
      isFunction(head) ||
      ts.isClassExpression(head) ||
      (ts.isObjectLiteralExpression(head) && head.properties.some(isFunction));
    const wraps = usesOriginal(ref, unwrap(value), naming, mutations) || undefined;
    return source !== undefined || isWrittenOut || wraps ? { ref, source, wraps, ...naming.source.placeOf(node) } : [];
  });
}

function literalOf(value: ts.Expression): ts.ObjectLiteralExpression | undefined {
  const object = assignedValue(initializerOf(unwrap(value)) ?? value);
  return ts.isObjectLiteralExpression(object) ? object : undefined;
}

/** The `require('./db')` of `await require('./db').init()`. */
function headOf(value: ts.Expression, naming: Naming): ts.Expression {
  const isMade = ts.isCallExpression(value) || ts.isNewExpression(value) || ts.isAwaitExpression(value);
  const hasInner = (isMade || isAccess(value)) && naming.refOf(value) === undefined;
  return hasInner ? headOf(unwrap(value.expression), naming) : value;
}

const byLastKey = weakMemo((mutations: readonly Mutation[]) =>
  groupBy(mutations, ({ target }) => (isAccess(target) ? accessedKey(target) : undefined)),
);

/** Whether the value calls what `ref` held before, or hands that to a function such as `Proxy` or `Reflect.apply`. */
function usesOriginal(ref: Ref, value: ts.Expression, naming: Naming, mutations: readonly Mutation[]): boolean {
  const bare = (node: ts.Expression): ts.Expression =>
    ts.isCallExpression(node) && calledMethod(node) === 'bind'
      ? bare(unwrap(node.expression))
      : isAccess(node) && /^(call|apply|bind)$/.test(accessedKey(node) ?? '')
        ? unwrap(node.expression)
        : node;
  const isTarget = (node: ts.Expression | undefined): boolean =>
    !!node && withoutGlobalObject(naming.refOf(bare(unwrap(node))) ?? '') === withoutGlobalObject(ref);
  const isKept = (node: ts.Expression): boolean => {
    if (isAccess(node))
      return (
        byLastKey(mutations)
          .get(accessedKey(node) ?? '')
          ?.some((kept) => isTarget(kept.value)) ?? false
      );
    const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
    if (!variable || variable.kind === 'parameter') return false;
    const { declaration } = variable;
    const taken = ts.isBindingElement(declaration) ? initialRef(naming, declaration) : undefined;
    return taken ? withoutGlobalObject(taken) === withoutGlobalObject(ref) : sourcesOf(variable).some(isTarget);
  };
  const partsOf = (node: ts.Node): ts.Expression[] =>
    ts.isCallExpression(node) || ts.isNewExpression(node)
      ? [node.expression, ...(node.arguments ?? [])]
      : ts.isExpressionWithTypeArguments(node)
        ? [node.expression]
        : [];
  const callsKept = (node: ts.Node): boolean =>
    partsOf(node).some((part) => isKept(bare(unwrap(part)))) || (ts.forEachChild(node, callsKept) ?? false);
  const variable = ts.isIdentifier(value) ? variableOf(value) : undefined;
  return (
    partsOf(value).some(isTarget) || callsKept((variable && (functionOf(variable) ?? initializerOf(value))) ?? value)
  );
}
