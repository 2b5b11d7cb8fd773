// What becomes of a promise. An error in its executor is a rejection, which ends the program unless it is handled.
import { ts } from 'ts-morph';
import { variableOf } from '../scopes/variables.js';
import { accessChain, calledMethod, callOf, hasModifier, isFunction, isNamed, wrapped } from '../syntax/nodes.js';

export function isNewPromise(node: ts.Node): boolean {
  return ts.isNewExpression(node) && isNamed(node.expression, 'Promise');
}

/** The promise in whose executor the node is. */
export function promiseAround(node: ts.Node): ts.Node | undefined {
  const taker = ts.findAncestor(node, isFunction)?.parent;
  return taker && isNewPromise(taker) ? taker : undefined;
}

/** By a chain of calls on the promise, or on the variable that holds it. */
export function isCaught(promise: ts.Node): boolean {
  const next = callOf(accessChain(promise));
  if (next) return calledMethod(next) === 'catch' || next.arguments.length > 1 || isCaught(next);
  const { parent } = wrapped(promise);
  const holder = ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? variableOf(parent.name) : undefined;
  return holder?.references.some((one) => one.pos >= parent.end && isCaught(one)) ?? false;
}

/** Whether it is a `try` or a chain whose handler ends a failure. One that throws again only hands it on. */
export function catchesFailure(node: ts.Node): boolean {
  const method = ts.isCallExpression(node) ? calledMethod(node) : undefined;
  const handler = ts.isTryStatement(node)
    ? node.catchClause
    : (method === 'catch' || method === 'then') && (node as ts.CallExpression).arguments[method === 'catch' ? 0 : 1];
  const throws = (part: ts.Node): boolean => ts.isThrowStatement(part) || (ts.forEachChild(part, throws) ?? false);
  return !!handler && !throws(handler);
}

/** How a promise has settled when the node runs, if it waits for one. */
export function settlingBefore(node: ts.Node): 'success' | 'failure' | undefined {
  const awaits = (part: ts.Node): boolean =>
    part.pos < node.pos &&
    !isFunction(part) &&
    !(ts.isTryStatement(part) && part.catchClause && part.end <= node.pos) &&
    (ts.isAwaitExpression(part) || (ts.forEachChild(part, awaits) ?? false));
  for (let child = node; child.parent; child = child.parent) {
    const { parent } = child;
    if (ts.isCatchClause(child) || (ts.isTryStatement(parent) && parent.finallyBlock === child)) return 'failure';
    if (!isFunction(child)) continue;
    const method = ts.isCallExpression(parent) ? calledMethod(parent) : undefined;
    if (method === 'then') return followsOnlySuccess(parent as ts.CallExpression) ? 'success' : 'failure';
    if (method === 'catch' || method === 'finally') return 'failure';
    return hasModifier(child, ts.SyntaxKind.AsyncKeyword) && child.body && awaits(child.body) ? 'success' : undefined;
  }
  return undefined;
}

/** With a second handler, or after a `catch`, a failure has been seen to. */
function followsOnlySuccess(then: ts.CallExpression): boolean {
  const earlier = (then.expression as ts.AccessExpression).expression;
  return then.arguments.length === 1 && !(ts.isCallExpression(earlier) && calledMethod(earlier) === 'catch');
}
