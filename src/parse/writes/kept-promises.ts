// Whether a write keeps a promise whose failure nothing handles.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { FAILING_LOAD, SEEN_PROMISE } from '../../model/facts.js';
import type { Ref } from '../../model/refs.js';
import { initializerOf } from '../imports/value-sources.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { accessedKey, calledMethod, isAccess, isFunction, isPlainAssignment, unwrap } from '../syntax/nodes.js';
import { catchesFailure, isNewPromise } from '../timing/promises.js';

/**
 * The first is the call that gives the value, or says that it is a promise. A method of an unknown object goes by its name, after a dot.
 * `isDeclared` if the type of its place says so.
 */
export function callsBehindPromise(naming: Naming, written: ts.Expression, isDeclared: boolean): Ref[] | undefined {
  let value = unwrap(lastValueOf(written) ?? written);
  while (ts.isBinaryExpression(value)) value = unwrap(value.right);
  if (!ts.isCallExpression(value) && !isNewPromise(value)) return undefined;
  const calls: Ref[] = [];
  const visit = (node: ts.Node): void => {
    if (catchesFailure(node)) return;
    if (ts.isCallExpression(node)) calls.push(naming.refOf(node.expression, true) ?? `.${calledMethod(node) ?? ''}`);
    // `script.onerror = reject`
    if (isPlainAssignment(node) && isAccess(node.left) && accessedKey(node.left) === 'onerror' && rejects(node.right))
      calls.push(FAILING_LOAD);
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

/** Also of `let promise = table.get(key); if (!promise) promise = load();` */
function lastValueOf(name: ts.Expression): ts.Expression | undefined {
  const uses = ts.isIdentifier(name) && variableOf(name)?.key === undefined ? variableOf(name)?.references : [];
  const last = uses?.findLast(
    ({ pos, parent }) => pos < name.pos && isPlainAssignment(parent) && parent.left.pos === pos,
  );
  return last ? (last.parent as ts.BinaryExpression).right : initializerOf(name);
}

function rejects(node: ts.Node): boolean {
  const parameter = ts.isIdentifier(node) ? variableOf(node)?.declaration : undefined;
  const executor = parameter && ts.isParameter(parameter) ? parameter.parent : undefined;
  if (executor) return isNewPromise(executor.parent) && executor.parameters[1] === parameter;
  return ts.forEachChild(node, rejects) ?? false;
}
