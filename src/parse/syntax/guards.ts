// The conditions under which a piece of code runs.
import { SyntaxKind, ts } from 'ts-morph';
import { isFunction, isNamed, literalKey, unwrap } from './nodes.js';

export interface Guard {
  condition: ts.Expression;
  /** What the condition must come to. */
  outcome: boolean;
}

/** Early returns stand at the top of a block; looking further would make long blocks quadratic. */
const MAX_EARLY_RETURNS = 20;

type Predicate = (node: ts.Expression) => boolean;

/** The guards inside the enclosing function, or with `throughFunctions`, all the way up. */
export function guardsOf(node: ts.Node, throughFunctions = false): Guard[] {
  const guards: Guard[] = [];
  for (let child = node; child.parent && (throughFunctions || !isFunction(child)); child = child.parent) {
    const { parent } = child;
    const guard = guardOf(child);
    if (guard) guards.push(guard);
    else if (ts.isBlock(parent) || ts.isSourceFile(parent)) {
      // `if (x) return x;` earlier in the block
      for (const statement of parent.statements.slice(0, MAX_EARLY_RETURNS)) {
        if (statement === child) break;
        if (ts.isIfStatement(statement) && endsInReturn(statement.thenStatement))
          guards.push({ condition: statement.expression, outcome: false });
      }
    }
  }
  return guards;
}

/** The guard that the node's parent puts on it. */
export function guardOf(child: ts.Node): Guard | undefined {
  const { parent } = child;
  if (ts.isIfStatement(parent))
    return child === parent.expression
      ? undefined
      : { condition: parent.expression, outcome: child === parent.thenStatement };
  if (ts.isConditionalExpression(parent))
    return child === parent.condition ? undefined : { condition: parent.condition, outcome: child === parent.whenTrue };
  if (!ts.isBinaryExpression(parent) || child !== parent.right) return undefined;
  const operator = parent.operatorToken.kind;
  const isOr = operator === SyntaxKind.BarBarToken || operator === SyntaxKind.QuestionQuestionToken;
  return isOr || operator === SyntaxKind.AmpersandAmpersandToken
    ? { condition: parent.left, outcome: !isOr }
    : undefined;
}

function endsInReturn(statement: ts.Statement): boolean {
  const last = ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return last !== undefined && ts.isReturnStatement(last);
}

/** Whether passing the guard means that the target is unset. */
export function meansUnset({ condition, outcome }: Guard, isTarget: Predicate): boolean {
  const test = unwrap(condition);
  if (ts.isPrefixUnaryExpression(test)) {
    return (
      test.operator === SyntaxKind.ExclamationToken &&
      meansUnset({ condition: test.operand, outcome: !outcome }, isTarget)
    );
  }
  if (!ts.isBinaryExpression(test)) return !outcome && isTarget(test);
  const { left, right } = test;
  switch (test.operatorToken.kind) {
    case SyntaxKind.AmpersandAmpersandToken:
    case SyntaxKind.BarBarToken:
      return [right, left].some((part) => meansUnset({ condition: part, outcome }, isTarget));
    case SyntaxKind.EqualsEqualsToken:
    case SyntaxKind.EqualsEqualsEqualsToken:
      return comparesWithNothing(left, right, isTarget) === outcome;
    case SyntaxKind.ExclamationEqualsToken:
    case SyntaxKind.ExclamationEqualsEqualsToken:
      return comparesWithNothing(left, right, isTarget) === !outcome;
    case SyntaxKind.InKeyword:
      return !outcome && isTarget(test);
    default:
      return false;
  }
}

/** True for `x == null` and `typeof x == 'undefined'`, false for `typeof x == 'function'`, else undefined. */
function comparesWithNothing(left: ts.Expression, right: ts.Expression, isTarget: Predicate): boolean | undefined {
  if (ts.isTypeOfExpression(right) && !ts.isTypeOfExpression(left)) return comparesWithNothing(right, left, isTarget);
  if (ts.isTypeOfExpression(left)) return isTarget(left.expression) ? literalKey(right) === 'undefined' : undefined;
  return (isNothing(right) && isTarget(left)) || (isNothing(left) && isTarget(right)) || undefined;
}

export function isNothing(node: ts.Expression): boolean {
  return node.kind === SyntaxKind.NullKeyword || ts.isVoidExpression(node) || isNamed(node, 'undefined');
}
