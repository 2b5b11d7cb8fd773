// Small questions about syntax trees.
import { ts } from 'ts-morph';

export type Access = ts.PropertyAccessExpression | ts.ElementAccessExpression | ts.QualifiedName;

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (node as ts.HasModifiers).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isExported(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.ExportKeyword);
}

export function isDefaultExport(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.DefaultKeyword);
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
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

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** Without parentheses and type assertions. */
export function unwrap(node: ts.Node): ts.Node {
  return isWrapper(node) ? unwrap(node.expression) : node;
}

/** With the parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  return isWrapper(node.parent) && node.parent.expression === node ? wrapped(node.parent) : node;
}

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
  if (!ts.isElementAccessExpression(access)) return (ts.isQualifiedName(access) ? access.right : access.name).text;
  return ts.isStringLiteralLike(access.argumentExpression) ? access.argumentExpression.text : undefined;
}

/** Undefined for a computed name or a pattern. */
export function nameText(name: ts.Node | undefined): string | undefined {
  return name && (ts.isMemberName(name) || ts.isStringLiteral(name)) ? name.text : undefined;
}

/** The `a` of `a.b[c].d`. */
export function rootOf(node: ts.Node): ts.Node {
  const inner = unwrap(node);
  return isAccess(inner) ? rootOf(receiverOf(inner)) : inner;
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
}

/** Whether the expression is assigned to, counted up or down, or deleted. */
export function isWritten(node: ts.Node): boolean {
  const target = wrapped(node);
  const { parent } = target;
  if (ts.isBinaryExpression(parent)) {
    const { kind } = parent.operatorToken;
    return parent.left === target && kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment;
  }
  if (ts.isPrefixUnaryExpression(parent) || ts.isPostfixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.PlusPlusToken || parent.operator === ts.SyntaxKind.MinusMinusToken;
  if (ts.isForInStatement(parent) || ts.isForOfStatement(parent)) return parent.initializer === target;
  if (ts.isArrayLiteralExpression(parent)) return isWritten(parent);
  const isPart =
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && parent.name === target) ||
    (ts.isPropertyAssignment(parent) && parent.initializer === target);
  return isPart ? !ts.isCallOrNewExpression(parent.parent) && isWritten(parent.parent) : ts.isDeleteExpression(parent);
}

export function isCalled(node: ts.Node): boolean {
  const callee = wrapped(node);
  const { parent } = callee;
  if (ts.isTaggedTemplateExpression(parent)) return parent.tag === callee;
  return ts.isCallExpression(parent) && parent.expression === callee;
}

export function isFunctionValue(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** The function, class member or file that gives `this` its meaning at the node. */
export function thisOwnerOf(node: ts.Node): ts.Node {
  const { parent } = node;
  if (ts.isComputedPropertyName(parent)) return thisOwnerOf(parent.parent.parent);
  const binds =
    ts.isSourceFile(parent) || ts.isClassElement(parent) || (ts.isFunctionLike(parent) && !ts.isArrowFunction(parent));
  return binds ? parent : thisOwnerOf(parent);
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
  const defers = (part: ts.Node): boolean =>
    (ts.isFunctionLike(part) && !isCalled(part)) ||
    (ts.isPropertyDeclaration(part) && !hasModifier(part, ts.SyntaxKind.StaticKeyword));
  return ts.findAncestor(node, (part) => part === outer || defers(part)) === outer && !defers(outer);
}

export function topStatementOf(node: ts.Node): ts.Statement {
  return ts.findAncestor(node, (outer) => ts.isSourceFile(outer.parent)) as ts.Statement;
}

export function isDirective(node: ts.Node): node is ts.ExpressionStatement & { expression: ts.StringLiteral } {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

/** "src/a.ts:12" */
export function placeOf(node: ts.Node): string {
  const file = node.getSourceFile();
  return `${file.fileName}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}`;
}
