// What classes build or look up for themselves, and service-locator look-ups anywhere.
import { SyntaxKind, ts } from 'ts-morph';
import { LOCATOR_METHODS, LOCATOR_NAMES } from '../../libraries/clients.js';
import type { Collaborator } from '../../model/facts.js';
import { holderOf, isMethodRef, passesThroughResult, splitMethodRef } from '../../model/refs.js';
import type { NamedCall } from '../calls/named-calls.js';
import { writtenName } from '../calls/top-level-details.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { guardsOf } from '../syntax/guards.js';
import { isAccess, isFunction, isPlainAssignment, literalKey, unwrap, wrapped } from '../syntax/nodes.js';

const MAKER_NAMES = /^(get|create|connect|open|make|instance|shared|default)/;

export function findCollaborators(calls: readonly NamedCall[], naming: Naming): Collaborator[] {
  const found = new Map<string, Collaborator>();
  for (const {
    site: { node: call, callee, name = '', isMethod },
    ref,
    context: { within },
  } of calls) {
    const isInClass = isMethodRef(within);
    const mayLocate = isMethod && LOCATOR_METHODS.test(name);
    if (
      (!isInClass && !mayLocate) ||
      ts.isTaggedTemplateExpression(call) ||
      isMethodRef(ref) ||
      passesThroughResult(holderOf(ref))
    )
      continue;
    const isNew = ts.isNewExpression(call);
    const key = mayLocate && !isNew ? locatorKey(call) : undefined;
    const isKept = isKeptInField(call);
    if (key === undefined && !(isInClass && (isNew || isKept || MAKER_NAMES.test(name)))) continue;
    if (isReplaceable(call)) continue;
    const identity = `${within && splitMethodRef(within)[0]} ${ref} ${key}`;
    if (found.has(identity)) continue;
    const how = key !== undefined ? 'locate' : isNew ? 'new' : 'call';
    found.set(identity, {
      ...naming.contexts.siteOf(call),
      ref,
      how,
      text: key ?? writtenName(callee),
      ...(isKept && { isKept }),
    });
  }
  return [...found.values()];
}

/** The `Mailer` of `container.get(Mailer)`. */
function locatorKey(call: ts.CallExpression): string | undefined {
  const [key] = call.arguments;
  if (!key) return undefined;
  const receiver = (unwrap(call.expression) as ts.AccessExpression).expression;
  if (!LOCATOR_NAMES.test(writtenName(receiver))) return undefined;
  // A key that is passed in makes a look-up table, or the locator's own code.
  const isFixed = ts.isIdentifier(key) ? variableOf(key)?.key !== undefined : ts.isPropertyAccessExpression(key);
  return literalKey(key) ?? (isFixed ? writtenName(key) : undefined);
}

function isKeptInField(call: ts.Node): boolean {
  let { parent } = wrapped(call);
  if (ts.isAwaitExpression(parent)) parent = wrapped(parent).parent;
  if (ts.isPropertyDeclaration(parent)) return true;
  const target = ts.isBinaryExpression(parent) ? unwrap(parent.left) : undefined;
  return (
    !!target &&
    isAccess(target) &&
    target.expression.kind === SyntaxKind.ThisKeyword &&
    (isPlainAssignment(parent) || parent.end === call.end)
  );
}

/** A default value, or the fallback for something that the caller may pass. */
function isReplaceable(call: ts.Node): boolean {
  const holder = ts.findAncestor(call, (node) => isFunction(node) || ts.isParameter(node) || ts.isBindingElement(node));
  if (holder && !isFunction(holder)) return true;
  const mentionsParameter = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? variableOf(node)?.kind === 'parameter'
      : (ts.forEachChild(node, mentionsParameter) ?? false);
  return (
    holder !== undefined &&
    guardsOf(call).some(
      ({ condition }) =>
        (ts.isConstructorDeclaration(holder) || condition.parent.end === call.end) && mentionsParameter(condition),
    )
  );
}
