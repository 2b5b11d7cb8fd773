import { ts } from 'ts-morph';
import type { Source } from '../source.js';
import { calledMethod, wrapped } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

/** Outside every function, also those that run on the spot. */
export function isInModuleBody(node: ts.Node, source: Source): boolean {
  return enclosingOwner(node) === undefined && !source.runsPerInstance(node);
}

/** `await import('./a')` or `await Promise.all([import('./a')])`, at the top level. */
export function isAwaitedAtLoad(call: ts.Node, source: Source): boolean {
  let { parent } = wrapped(call);
  if (
    ts.isArrayLiteralExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    calledMethod(parent.parent) === 'all'
  ) {
    parent = wrapped(parent.parent).parent;
  }
  return ts.isAwaitExpression(parent) && isInModuleBody(call, source);
}
