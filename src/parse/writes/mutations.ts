// Every piece of syntax that changes a value which can be named, in one form.
import { SyntaxKind, ts } from 'ts-morph';
import { changesReceiver } from '../../libraries/calls/look-up.js';
import { PROPERTY_WRITER_NAMES, PROPERTY_WRITERS } from '../../libraries/language.js';
import type { Write } from '../../model/facts.js';
import { COMPUTED_KEY, memberRef } from '../../model/refs.js';
import { changedRefOf, targetRefOf } from '../names/changed-value.js';
import type { Naming } from '../names/naming.js';
import type { Source } from '../source.js';
import { guardsOf, meansUnset } from '../syntax/guards.js';
import { isPlainAssignment, literalKey, unwrap } from '../syntax/nodes.js';

export interface Mutation extends Pick<Write, 'ref' | 'how' | 'method'> {
  /** The assignment or call. */
  node: ts.Node;
  /** The expression that `ref` names; for `Object.assign` and its kin, the object. */
  target: ts.Expression;
  value?: ts.Expression;
}

/** In source order. */
export function findMutations(source: Source, naming: Naming): Mutation[] {
  const mutations: Mutation[] = [];
  const add = (node: ts.Node, target: ts.Expression, how: Mutation['how'], value?: ts.Expression): void => {
    const pattern = patternTargets(unwrap(target));
    for (const part of pattern ?? [target]) {
      const ref = targetRefOf(naming, part);
      if (ref !== undefined) mutations.push({ ref, how, node, target: part, value: pattern ? undefined : value });
    }
  };

  for (const node of source.outline.mutations) {
    if (ts.isBinaryExpression(node)) {
      const replaces = isPlainAssignment(node) || isFallbackAssignment(node);
      add(node, node.left, replaces ? 'assign' : 'update', node.right);
    } else if (ts.isDeleteExpression(node)) add(node, node.expression, 'delete');
    else if (ts.isForOfStatement(node) || ts.isForInStatement(node))
      add(node, node.initializer as ts.Expression, 'assign');
    else add(node, (node as ts.PrefixUnaryExpression).operand, 'update');
  }
  for (const { node, name = '', isMethod } of source.outline.calls) {
    const mayMutate = isMethod && (changesReceiver(name) || PROPERTY_WRITER_NAMES.test(name));
    const mutation = mayMutate && ts.isCallExpression(node) ? mutatingCall(node, name, naming) : undefined;
    if (mutation) mutations.push(mutation);
  }
  return mutations.sort((a, b) => a.node.pos - b.node.pos);
}

function mutatingCall(node: ts.CallExpression, method: string, naming: Naming): Mutation | undefined {
  const receiver = (unwrap(node.expression) as ts.AccessExpression).expression;
  const [target, key] = node.arguments;
  if (target && ts.isIdentifier(receiver) && PROPERTY_WRITERS.test(naming.refOf(node.expression) ?? '')) {
    const ref = naming.refOf(target);
    const name = (key && literalKey(key)) ?? COMPUTED_KEY;
    const how = method === 'deleteProperty' ? 'delete' : 'assign';
    return ref === undefined
      ? undefined
      : { ref: memberRef(ref, name), how, method: `${ts.idText(receiver)}.${method}`, node, target };
  }
  const ref = changesReceiver(method) ? changedRefOf(naming, receiver) : undefined;
  return ref === undefined ? undefined : { ref, how: 'call', method, node, target: receiver };
}

function patternTargets(pattern: ts.Node): ts.Expression[] | undefined {
  const targetsOf = (part: ts.Node): ts.Expression[] => {
    if (ts.isSpreadElement(part) || ts.isSpreadAssignment(part)) return targetsOf(part.expression);
    if (ts.isPropertyAssignment(part)) return targetsOf(part.initializer);
    if (ts.isShorthandPropertyAssignment(part)) return [part.name];
    if (isPlainAssignment(part)) return targetsOf(part.left);
    return patternTargets(part) ?? (ts.isExpression(part) ? [part] : []);
  };
  if (ts.isArrayLiteralExpression(pattern)) return pattern.elements.flatMap(targetsOf);
  return ts.isObjectLiteralExpression(pattern) ? pattern.properties.flatMap(targetsOf) : undefined;
}

function isFallbackAssignment(node: ts.Node): boolean {
  const operator = ts.isBinaryExpression(node) && node.operatorToken.kind;
  return operator === SyntaxKind.QuestionQuestionEqualsToken || operator === SyntaxKind.BarBarEqualsToken;
}

/** Whether an assignment happens only while its target is unset. */
export function happensIfUnset({ node, ref, how, value }: Mutation, naming: Naming): boolean {
  if (how !== 'assign') return false;
  if (isFallbackAssignment(node)) return true;
  const names = (expression: ts.Expression): boolean => naming.refOf(expression) === ref;
  // `x = x || y`
  if (value && ts.isBinaryExpression(unwrap(value)) && names(value)) return true;

  return guardsOf(node).some((guard) => meansUnset(guard, names));
}
