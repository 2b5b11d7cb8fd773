// A promise turns an error in its executor into a rejection, which ends the program unless it is handled.
import { ts } from 'ts-morph';
import { variableOf } from '../scopes/variables.js';
import { accessChain, calledMethod, callOf, isFunction, isNamed, wrapped } from '../syntax/nodes.js';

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
