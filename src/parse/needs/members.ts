// The members of a top-level class or object that do not depend on being members.
import { SyntaxKind, ts } from 'ts-morph';
import { hasModifier, isAccess, isFunction, isNamed, isStatic, nameOf, unwrap } from '../syntax/nodes.js';

export type MemberNode = (
  ts.MethodDeclaration | ts.PropertyDeclaration | ts.PropertyAssignment | ts.ShorthandPropertyAssignment
) & { name: ts.Identifier };

/** The class or object literal that is all the statement declares. */
export function ownerIn(statement: ts.Statement): ts.ClassDeclaration | ts.ObjectLiteralExpression | undefined {
  if (ts.isClassDeclaration(statement)) return statement;
  const list = ts.isVariableStatement(statement) ? statement.declarationList : undefined;
  const isOneConstant = list?.declarations.length === 1 && (list.flags & ts.NodeFlags.Const) !== 0;
  const isDefault = ts.isExportAssignment(statement) && !statement.isExportEquals;
  const value = isOneConstant ? list.declarations[0]!.initializer : isDefault ? statement.expression : undefined;
  const object = value && unwrap(value);
  return object && ts.isObjectLiteralExpression(object) ? object : undefined;
}

export function separableMembersOf(statement: ts.Statement, ownerName: string): MemberNode[] {
  const owner = ownerIn(statement);
  if (!owner) return [];
  const all: readonly ts.NamedDeclaration[] = ts.isClassDeclaration(owner)
    ? owner.members.filter(isStatic)
    : owner.properties;
  const keys = all.map(({ name }) => (name && ts.isIdentifier(name) ? nameOf(name) : undefined));
  // A spread or a computed key may replace any member of an object.
  if (!ts.isClassDeclaration(owner) && keys.includes(undefined)) return [];
  // A type that is written on an object also types the parameters of its methods.
  const isTyped = !ts.isClassDeclaration(owner) && hasWrittenType(owner);
  const isOnce = (key: string | undefined): boolean => key !== undefined && keys.indexOf(key) === keys.lastIndexOf(key);
  return all.filter(
    (member, index): member is MemberNode =>
      isOnce(keys[index]) &&
      (!isTyped || ts.isShorthandPropertyAssignment(member)) &&
      hasPlainForm(member, keys[index]!) &&
      !dependsOnOwner(member, ownerName),
  );
}

/** Undefined for a method. */
export function valueOfMember(member: MemberNode): ts.Expression | undefined {
  if (ts.isMethodDeclaration(member)) return undefined;
  return ts.isShorthandPropertyAssignment(member) ? member.name : member.initializer;
}

/** Whether evaluating the expression calls nothing. */
export function isMadeWithoutCall(node: ts.Node): boolean {
  if (isFunction(node)) return true;
  const calls =
    ts.isCallLikeExpression(node) || ts.isAwaitExpression(node) || ts.isJsxFragment(node) || ts.isClassLike(node);
  return !calls && !ts.forEachChild(node, (child) => !isMadeWithoutCall(child));
}

function hasWrittenType({ parent }: ts.Node): boolean {
  const { type } = parent as Partial<ts.AsExpression>;
  return type !== undefined && !ts.isConstTypeReference(type);
}

/** Data that is not marked as constant may be the owner's state. */
function hasPlainForm(member: ts.Node, key: string): boolean {
  if ((member as ts.HasModifiers).modifiers?.some(ts.isDecorator) || hasModifier(member, SyntaxKind.AccessorKeyword))
    return false;
  if (ts.isMethodDeclaration(member)) return member.body !== undefined;
  if (ts.isShorthandPropertyAssignment(member)) return true;
  const value = (ts.isPropertyDeclaration(member) || ts.isPropertyAssignment(member)) && member.initializer;
  if (!value || !isMadeWithoutCall(value)) return false;
  const isConstant = hasModifier(member, SyntaxKind.ReadonlyKeyword) || !/[a-z]/.test(key);
  return (
    isConstant ||
    isFunction(unwrap(value)) ||
    (ts.isPropertyDeclaration(member) ? ts.isStringLiteral : ts.isIdentifier)(value)
  );
}

/** It may name other members as `Owner.key`. Any other mention, a type too, may reach what is private. */
function dependsOnOwner(node: ts.Node, ownerName: string): boolean {
  if (node.kind === SyntaxKind.ThisKeyword || node.kind === SyntaxKind.SuperKeyword || ts.isPrivateIdentifier(node))
    return true;
  if (isAccess(node) && isNamed(node.expression, ownerName)) return !ts.isPropertyAccessExpression(node);
  return isNamed(node, ownerName) || !!ts.forEachChild(node, (child) => dependsOnOwner(child, ownerName));
}
