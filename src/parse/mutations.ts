// Every piece of syntax that changes a value which can be named, in one form.
import { SyntaxKind, ts } from 'ts-morph';
import type { Write } from './facts.js';
import type { Naming } from './naming.js';
import { calledMethod, isFunction, isPlainAssignment, literalKey, unwrap } from './nodes.js';
import { COMPUTED_KEY, memberRef } from './refs.js';
import type { Source } from './source.js';

export interface Mutation extends Pick<Write, 'ref' | 'how' | 'method'> {
  /** The assignment or call. */
  node: ts.Node;
  /** The expression that `ref` names; for `Object.assign` and its kin, the object. */
  target: ts.Expression;
  value?: ts.Expression;
}

/** Methods that change an array, a map or a set. Whether the receiver is one is decided where its shape is known. */
const COLLECTION_MUTATORS: ReadonlySet<string> = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear'.split(' '),
);
const PROPERTY_WRITERS =
  /^(Object\.(assign|defineProperty|defineProperties)|Reflect\.(set|defineProperty|deleteProperty))$/;

/** In source order. */
export function findMutations(source: Source, naming: Naming): Mutation[] {
  const mutations: Mutation[] = [];
  const add = (node: ts.Node, target: ts.Expression, how: Mutation['how'], value?: ts.Expression): void => {
    const pattern = patternTargets(unwrap(target));
    for (const part of pattern ?? [target]) {
      const ref = naming.targetRefOf(part);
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
  for (const node of source.outline.calls) {
    const mutation = ts.isCallExpression(node) ? mutatingCall(node, naming) : undefined;
    if (mutation) mutations.push(mutation);
  }
  return mutations.sort((a, b) => a.node.pos - b.node.pos);
}

function mutatingCall(node: ts.CallExpression, naming: Naming): Mutation | undefined {
  const method = calledMethod(node);
  if (method === undefined) return undefined;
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
  const ref = COLLECTION_MUTATORS.has(method) ? naming.refOf(receiver) : undefined;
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

  for (let child = node, parent = node.parent; parent && !isFunction(child); child = parent, parent = parent.parent) {
    if (ts.isIfStatement(parent) && child !== parent.expression) {
      if (implies(parent.expression, child === parent.thenStatement, names)) return true;
    } else if (ts.isConditionalExpression(parent) && child !== parent.condition) {
      if (implies(parent.condition, child === parent.whenTrue, names)) return true;
    } else if (ts.isBinaryExpression(parent) && child === parent.right) {
      const operator = parent.operatorToken.kind;
      const isOr = operator === SyntaxKind.BarBarToken || operator === SyntaxKind.QuestionQuestionToken;
      if ((isOr || operator === SyntaxKind.AmpersandAmpersandToken) && implies(parent.left, !isOr, names)) return true;
    } else if (ts.isBlock(parent)) {
      // `if (x) return x;` earlier in the block
      for (const statement of parent.statements) {
        if (statement === child) break;
        const leaves = ts.isIfStatement(statement) && endsInReturn(statement.thenStatement);
        if (leaves && implies(statement.expression, false, names)) return true;
      }
    }
  }
  return false;
}

function endsInReturn(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return last !== undefined && ts.isReturnStatement(last);
}

/** Whether a condition with this outcome means that the target is unset. */
function implies(condition: ts.Expression, outcome: boolean, isTarget: (node: ts.Expression) => boolean): boolean {
  const test = unwrap(condition);
  if (ts.isPrefixUnaryExpression(test)) {
    return test.operator === SyntaxKind.ExclamationToken && implies(test.operand, !outcome, isTarget);
  }
  if (!ts.isBinaryExpression(test)) return !outcome && isTarget(test);
  const { left, right } = test;
  switch (test.operatorToken.kind) {
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.BarBarToken:
      return implies(right, outcome, isTarget) || implies(left, outcome, isTarget);
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
      return comparesWithNothing(left, right, isTarget) === outcome;
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return comparesWithNothing(left, right, isTarget) === !outcome;
    default:
      return false;
  }
}

/** True for `x == null` and `typeof x == 'undefined'`, false for `typeof x == 'function'`, else undefined. */
function comparesWithNothing(
  left: ts.Expression,
  right: ts.Expression,
  isTarget: (node: ts.Expression) => boolean,
): boolean | undefined {
  if (ts.isTypeOfExpression(left)) return isTarget(left.expression) ? literalKey(right) === 'undefined' : undefined;
  const isNothing = (node: ts.Expression): boolean =>
    node.kind === SyntaxKind.NullKeyword ||
    ts.isVoidExpression(node) ||
    (ts.isIdentifier(node) && ts.idText(node) === 'undefined');
  return (isNothing(right) && isTarget(left)) || (isNothing(left) && isTarget(right)) || undefined;
}
