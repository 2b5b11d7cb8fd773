import { SyntaxKind, type ts } from 'ts-morph';
import type { Variable } from '../scopes/variables.js';
import { isAssignmentOperator, wrapped } from './nodes.js';

export function isReassigned(variable: Variable): boolean {
  return variable.references.some(isAssignmentTarget);
}

/** Whether the expression is assigned to, alone or as a part of a pattern. */
export function isAssignmentTarget(node: ts.Node): boolean {
  const target = wrapped(node);
  const { parent } = target;
  switch (parent.kind) {
    case SyntaxKind.BinaryExpression: {
      const { left, operatorToken } = parent as ts.BinaryExpression;
      return left === target && isAssignmentOperator(operatorToken.kind);
    }
    case SyntaxKind.PrefixUnaryExpression:
    case SyntaxKind.PostfixUnaryExpression: {
      const { operator } = parent as ts.PrefixUnaryExpression;
      return operator === SyntaxKind.PlusPlusToken || operator === SyntaxKind.MinusMinusToken;
    }
    case SyntaxKind.ForInStatement:
    case SyntaxKind.ForOfStatement:
      return (parent as ts.ForOfStatement).initializer === target;
    case SyntaxKind.ArrayLiteralExpression:
    case SyntaxKind.SpreadElement:
      return isAssignmentTarget(parent);
    case SyntaxKind.ShorthandPropertyAssignment:
    case SyntaxKind.PropertyAssignment:
    case SyntaxKind.SpreadAssignment:
      return isAssignmentTarget(parent.parent);
    default:
      return false;
  }
}
