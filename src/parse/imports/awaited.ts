import { ts } from 'ts-morph';
import type { Source } from '../source.js';
import { calledMethod, callOf, wrapped } from '../syntax/nodes.js';
import { enclosingOwner, variableNaming } from '../timing/at-load.js';

const MAX_CALLERS = 3;

/** Outside every function, also those that run on the spot. */
export function isInModuleBody(node: ts.Node, source: Source): boolean {
  return enclosingOwner(node) === undefined && !source.runsPerInstance(node);
}

/** `await import('./a')` or `await Promise.all([import('./a')])`, at the top level or in a function that it awaits. */
export function isAwaitedAtLoad(call: ts.Node, source: Source, depth = 0): boolean {
  let { parent } = wrapped(call);
  if (
    ts.isArrayLiteralExpression(parent) &&
    ts.isCallExpression(parent.parent) &&
    calledMethod(parent.parent) === 'all'
  ) {
    parent = wrapped(parent.parent).parent;
  }
  if (!ts.isAwaitExpression(parent)) return false;
  const owner = enclosingOwner(call);
  if (!owner) return !source.runsPerInstance(call);
  const callees = depth < MAX_CALLERS ? [owner, ...(variableNaming(owner)?.references ?? [])] : [];
  return callees.flatMap((callee) => callOf(callee) ?? []).some((outer) => isAwaitedAtLoad(outer, source, depth + 1));
}
