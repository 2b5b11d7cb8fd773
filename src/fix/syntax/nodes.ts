// Small questions about syntax trees, beyond those that the analysis asks.
import { ts } from 'ts-morph';
import { isAssignmentTarget } from '../../parse/syntax/left-hand-side.js';
import { accessedKey, callOf, contains, hasModifier, unwrap, wrapped } from '../../parse/syntax/nodes.js';
import { enclosingOwner } from '../../parse/timing/at-load.js';

export { thisContainer } from '../../parse/names/this-keyword.js';
export {
  contains,
  hasModifier,
  isPlainAssignment,
  keyText,
  topStatementOf,
  unwrap,
  wrapped,
} from '../../parse/syntax/nodes.js';

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.QualifiedName;

export function isExported(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.ExportKeyword);
}

export function isDefaultExport(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DefaultKeyword);
}

/** The nodes below `root` that pass the test, in source order. Doc comments are not searched. */
export function findAll<Found extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is Found): Found[];
export function findAll(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[];
export function findAll(root: ts.Node, test: (node: ts.Node) => boolean): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    node.forEachChild(visit);
  };
  visit(root);
  return found;
}

export function docsOf(node: ts.Node): ts.JSDoc[] {
  return (node as { jsDoc?: ts.JSDoc[] }).jsDoc ?? [];
}

/** Unlike in the analysis, also the `a.b` of a type. */
export function isAccess(node: ts.Node): node is Access {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isQualifiedName(node);
}

export function receiverOf(access: Access): ts.Node {
  return ts.isQualifiedName(access) ? access.left : access.expression;
}

/** The `x.key` around `x`. */
export function accessOn(node: ts.Node): Access | undefined {
  const outer = wrapped(node);
  return isAccess(outer.parent) && receiverOf(outer.parent) === outer ? outer.parent : undefined;
}

/** Undefined for a computed key. */
export function keyOf(access: Access): string | undefined {
  return ts.isQualifiedName(access) ? access.right.text : accessedKey(access);
}

/** The `a` of `a.b[c].d`. */
export function rootOf(node: ts.Node): ts.Node {
  const inner = unwrap(node);
  return isAccess(inner) ? rootOf(receiverOf(inner)) : inner;
}

/** Whether the expression is assigned to, counted up or down, or deleted. */
export function isWritten(node: ts.Node): boolean {
  return isAssignmentTarget(node) || ts.isDeleteExpression(wrapped(node).parent);
}

export function isCalled(node: ts.Node): boolean {
  return callOf(node) !== undefined || (wrapped(node).parent as ts.TaggedTemplateExpression).tag === wrapped(node);
}

export function isFunctionValue(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword || (ts.isIdentifier(node) && node.text === 'this' && !!accessOn(node));
}

export function isInComment(node: ts.Node): boolean {
  return ts.findAncestor(node, ts.isJSDoc) !== undefined;
}

/** In `{@link x}` or `@see x`, which no compiler checks. */
export function isInLink(node: ts.Node): boolean {
  return ts.findAncestor(node, (outer) => ts.isJSDocLinkLike(outer) || ts.isJSDocNameReference(outer)) !== undefined;
}

/** Whether the compiler erases this mention of a name. */
export function isInType(node: ts.Node): boolean {
  const erases = (outer: ts.Node): boolean =>
    ts.isJSDoc(outer) ||
    ts.isInterfaceDeclaration(outer) ||
    (ts.isHeritageClause(outer) && outer.token === ts.SyntaxKind.ImplementsKeyword) ||
    (ts.isTypeNode(outer) && !ts.isExpressionWithTypeArguments(outer));
  return ts.findAncestor(node.parent, erases) !== undefined;
}

/** Whether the node runs when `outer` does, and not only once a function in it is called. */
export function runsWith(outer: ts.Node, node: ts.Node): boolean {
  let owner = enclosingOwner(node);
  while (owner && isCalled(owner)) owner = enclosingOwner(owner);
  return contains(outer, node) && !(owner && contains(outer, owner));
}

export function isDirective(node: ts.Node): node is ts.ExpressionStatement & { expression: ts.StringLiteral } {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** "src/a.ts:12" */
export function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}
