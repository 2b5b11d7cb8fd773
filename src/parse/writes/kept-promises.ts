// Whether a write keeps a promise whose failure nothing handles.
import { SyntaxKind, ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { SEEN_PROMISE } from '../../model/facts.js';
import type { Ref } from '../../model/refs.js';
import { initializerOf } from '../imports/value-sources.js';
import type { Naming } from '../names/naming.js';
import { calledMethod, isFunction, unwrap } from '../syntax/nodes.js';
import { isNewPromise } from '../timing/promises.js';

/**
 * The first is the call that gives the value, or says that it is a promise. A method of an unknown object goes by its name, after a dot.
 * `isDeclared` if the type of its place says so.
 */
export function callsBehindPromise(naming: Naming, written: ts.Expression, isDeclared: boolean): Ref[] | undefined {
  let value = unwrap(initializerOf(written) ?? written);
  while (ts.isBinaryExpression(value)) value = unwrap(value.right);
  if (!ts.isCallExpression(value) && !isNewPromise(value)) return undefined;
  const calls: Ref[] = [];
  const visit = (node: ts.Node): void => {
    if (isCaught(node)) return;
    if (ts.isCallExpression(node)) calls.push(naming.refOf(node.expression, true) ?? `.${calledMethod(node) ?? ''}`);
    ts.forEachChild(node, visit);
  };
  visit(value);
  const isSeen =
    isDeclared ||
    !ts.isCallExpression(value) ||
    /^(then|catch|finally)$/.test(calledMethod(value) ?? '') ||
    isFunction(unwrap(value.expression));
  return calls.length > 0 ? unique([...(isSeen ? [SEEN_PROMISE] : []), ...calls]) : undefined;
}

/** A handler that throws again only hands the failure on. */
function isCaught(node: ts.Node): boolean {
  const method = ts.isCallExpression(node) ? calledMethod(node) : undefined;
  const handler = ts.isTryStatement(node)
    ? node.catchClause
    : (method === 'catch' || method === 'then') && (node as ts.CallExpression).arguments[method === 'catch' ? 0 : 1];
  const throws = (part: ts.Node): boolean =>
    part.kind === SyntaxKind.ThrowStatement || (ts.forEachChild(part, throws) ?? false);
  return !!handler && !throws(handler);
}
