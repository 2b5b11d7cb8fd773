// Questions about single syntax nodes. The bundled parser's nodes have no methods (no getStart, no Identifier.text),
// so src/parse asks through these functions.
import { SyntaxKind, ts } from 'ts-morph';

export type FunctionNode = ts.FunctionLikeDeclaration;

const TRIVIA = /(?:\s+|\/\/.*|\/\*[^]*?\*\/|#!.*)*/y;

export function startOf(node: ts.Node, text: string): number {
  TRIVIA.lastIndex = node.pos;
  TRIVIA.test(text);
  return Math.min(TRIVIA.lastIndex, node.end);
}

export function nameOf(identifier: ts.MemberName): string {
  return ts.idText(identifier);
}

export function isNamed(node: ts.Node | undefined, name: string): node is ts.Identifier {
  return node?.kind === SyntaxKind.Identifier && nameOf(node as ts.Identifier) === name;
}

/** The text of a property name, export name or literal key; undefined where it is computed. */
export function keyText(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  if (ts.isMemberName(name)) return nameOf(name);
  return literalKey(ts.isComputedPropertyName(name) ? name.expression : name);
}

export function literalKey(node: ts.Node): string | undefined {
  return ts.isStringLiteralLike(node) || ts.isNumericLiteral(node) ? node.text : undefined;
}

export function isAccess(node: ts.Node): node is ts.AccessExpression {
  return node.kind === SyntaxKind.PropertyAccessExpression || node.kind === SyntaxKind.ElementAccessExpression;
}

export function accessedKey(access: ts.AccessExpression): string | undefined {
  return ts.isPropertyAccessExpression(access) ? nameOf(access.name) : literalKey(access.argumentExpression);
}

/** The `m` of `x.m(...)`. */
export function calledMethod(call: ts.CallExpression): string | undefined {
  const callee = unwrap(call.expression);
  return isAccess(callee) ? accessedKey(callee) : undefined;
}

function isWrapper(node: ts.Node): boolean {
  switch (node.kind) {
    case SyntaxKind.ParenthesizedExpression:
    case SyntaxKind.AsExpression:
    case SyntaxKind.SatisfiesExpression:
    case SyntaxKind.NonNullExpression:
    case SyntaxKind.TypeAssertionExpression:
      return true;
    default:
      return node.kind === SyntaxKind.ExpressionWithTypeArguments && node.parent?.kind !== SyntaxKind.HeritageClause;
  }
}

/** Looks inside parentheses and type assertions. */
export function unwrap(node: ts.Node): ts.Expression {
  while (isWrapper(node)) node = (node as ts.ParenthesizedExpression).expression;
  return node as ts.Expression;
}

/** The node with the parentheses and type assertions around it. */
export function wrapped(node: ts.Node): ts.Node {
  while (isWrapper(node.parent)) node = node.parent;
  return node;
}

/** From `a` up to the whole of `a.b[c].d`. */
export function accessChain(node: ts.Node): ts.Node {
  let chain = wrapped(node);
  while (isAccess(chain.parent) && chain.parent.expression === chain) chain = wrapped(chain.parent);
  return chain;
}

export function hasModifier(node: ts.Node, kind: SyntaxKind): boolean {
  return (node as { modifiers?: readonly ts.Node[] }).modifiers?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isStatic(member: ts.Node): boolean {
  return member.kind === SyntaxKind.ClassStaticBlockDeclaration || hasModifier(member, SyntaxKind.StaticKeyword);
}

export function isPrivate(member: ts.ClassElement): boolean {
  return member.name?.kind === SyntaxKind.PrivateIdentifier || hasModifier(member, SyntaxKind.PrivateKeyword);
}

export function isFunction(node: ts.Node): node is FunctionNode {
  switch (node.kind) {
    case SyntaxKind.FunctionDeclaration:
    case SyntaxKind.FunctionExpression:
    case SyntaxKind.ArrowFunction:
    case SyntaxKind.MethodDeclaration:
    case SyntaxKind.Constructor:
    case SyntaxKind.GetAccessor:
    case SyntaxKind.SetAccessor:
      return true;
    default:
      return false;
  }
}

export function isAssignmentOperator(kind: SyntaxKind): boolean {
  return kind >= SyntaxKind.FirstAssignment && kind <= SyntaxKind.LastAssignment;
}

export function isPlainAssignment(node: ts.Node): node is ts.BinaryExpression {
  return ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.EqualsToken;
}

/** The call of which the node is the callee. */
export function callOf(node: ts.Node): ts.CallExpression | undefined {
  const callee = wrapped(node);
  return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : undefined;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end;
}

/** The nearest ancestor whose parent is a block or the file. */
export function statementOf(node: ts.Node): ts.Node {
  while (!('statements' in node.parent)) node = node.parent;
  return node;
}

/** The `x` of `a = b = x`. */
export function assignedValue(expression: ts.Expression): ts.Expression {
  let value = unwrap(expression);
  while (isPlainAssignment(value)) value = unwrap(value.right);
  return value;
}

/** The identifiers that a name or a pattern declares. */
export function declaredIdentifiers(name: ts.BindingName): ts.Identifier[] {
  if (ts.isIdentifier(name)) return [name];
  return name.elements.flatMap((element) => (ts.isBindingElement(element) ? declaredIdentifiers(element.name) : []));
}

export function importedNameOf(declaration: ts.Node): string {
  if (ts.isImportSpecifier(declaration)) return keyText(declaration.propertyName ?? declaration.name)!;
  return ts.isImportClause(declaration) ? 'default' : '*';
}

/** The value of a property, if the node is an object literal that spells it out. */
export function propertyOf(node: ts.Expression | undefined, name: string): ts.Expression | undefined {
  const object = node && unwrap(node);
  if (!object || !ts.isObjectLiteralExpression(object)) return undefined;
  return object.properties.filter(ts.isPropertyAssignment).find((part) => keyText(part.name) === name)?.initializer;
}

/** From `'use client'` or `'use server'` at the top of a file or a function. */
export function declaredSide({ statements }: ts.SourceFile | ts.Block): 'client' | 'server' | undefined {
  for (const statement of statements) {
    if (!ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression)) break;
    const { text } = statement.expression;
    if (text === 'use client' || text === 'use server') return text === 'use client' ? 'client' : 'server';
  }
  return undefined;
}

export function topStatementOf(node: ts.Node): ts.Statement {
  return ts.findAncestor(node, (outer) => ts.isSourceFile(outer.parent)) as ts.Statement;
}

/** `a` in `a.b[c].d`. */
export function accessRoot(expression: ts.Expression): ts.Expression {
  let root = unwrap(expression);
  while (isAccess(root)) root = unwrap(root.expression);
  return root;
}
