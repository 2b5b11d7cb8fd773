// Reads a static-only class into the members that will become functions and constants.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { exportSiteOf } from '../syntax/modules.js';
import { findAll, hasModifier, isAssignment, isThis, nameText, placeOf, thisOwnerOf, unwrap } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';

/** `this.x = 1;` in a static block, or `Name.x = 1;` after the class. */
export type FieldAssignment = ts.ExpressionStatement & {
  expression: ts.BinaryExpression & { left: ts.PropertyAccessExpression };
};

export interface Member {
  name: string;
  kind: 'function' | 'constant' | 'getter';
  isPrivate: boolean;
  /** More than one for overloads. */
  declarations: (ts.MethodDeclaration | ts.GetAccessorDeclaration | ts.PropertyDeclaration)[];
  assignment?: FieldAssignment;
  usesThis: boolean;
}

export interface StaticClass {
  parsed: Parsed;
  name: string;
  node: ts.ClassLikeDeclaration;
  /** The statement that the members replace. */
  statement: ts.Statement;
  /** The names that it goes by in its own file. */
  variables: Variable[];
  members: Map<string, Member>;
  /** Each `this` that means the class. */
  keywords: ts.Node[];
}

export function readClass(parsed: Parsed, node: ts.ClassLikeDeclaration, name: string): StaticClass {
  const statement = statementOf(node);
  const names = [node.name, ts.isVariableDeclaration(node.parent) ? node.parent.name : undefined];
  const variables = names.flatMap((own) => (own && ts.isIdentifier(own) && parsed.scopes.variableOf(own)) || []);
  if (variables.some(({ declarations }) => declarations.length > 1)) decline('another declaration merges with it');

  const isOwn = (part: ts.Node): boolean =>
    thisOwnerOf(part).parent === node && !ts.isConstructorDeclaration(thisOwnerOf(part));
  const [superKeyword] = findAll(node, (part) => part.kind === ts.SyntaxKind.SuperKeyword && isOwn(part));
  if (superKeyword) decline(`it uses super at ${placeOf(superKeyword)}`);
  const keywords = findAll(node, (part) => isThis(part) && isOwn(part));
  const found: StaticClass = { parsed, name, node, statement, variables, members: new Map(), keywords };

  for (const element of node.members) addDeclared(found, element);
  for (const block of node.members.filter(ts.isClassStaticBlockDeclaration)) {
    for (const inner of block.body.statements) addAssigned(found, inner);
  }
  for (const sibling of (statement.parent as ts.Block).statements)
    if (sibling.pos > statement.pos) addAssigned(found, sibling);
  for (const member of found.members.values()) if (member.kind === 'constant') checkValue(member);
  return found;
}

export function valueOf({ assignment, declarations }: Member): ts.Expression | undefined {
  return assignment?.expression.right ?? declarations.find(ts.isPropertyDeclaration)?.initializer;
}

export function publicMembers({ members }: StaticClass): Member[] {
  return [...members.values()].filter(({ isPrivate }) => !isPrivate);
}

function statementOf(node: ts.ClassLikeDeclaration): ts.Statement {
  const { parent } = node;
  let statement: ts.Node | undefined = ts.isClassDeclaration(node) ? node : exportSiteOf(node)?.node;
  if (ts.isVariableDeclaration(parent) && ts.isVariableDeclarationList(parent.parent) && !parent.type)
    statement = parent.parent.declarations.length === 1 ? parent.parent.parent : undefined;
  if (!statement || !('statements' in statement.parent)) decline('it is part of a larger expression');
  return statement as ts.Statement;
}

function addDeclared({ members, keywords }: StaticClass, element: ts.ClassElement): void {
  if (
    ts.isConstructorDeclaration(element) ||
    ts.isSemicolonClassElement(element) ||
    ts.isClassStaticBlockDeclaration(element)
  )
    return;
  const name = nameText(element.name);
  if (name === undefined) decline(`the member at ${placeOf(element)} has a computed name`);
  if (!ts.isMethodDeclaration(element) && !ts.isGetAccessor(element) && !ts.isPropertyDeclaration(element))
    decline(`${name} has a setter`);
  if (hasModifier(element, ts.SyntaxKind.DeclareKeyword)) decline(`${name} is only declared`);
  const known = members.get(name);
  if (known?.declarations.some((other) => !ts.isMethodDeclaration(other) || other.body))
    decline(`${name} is declared twice`);
  members.set(name, {
    name,
    kind: ts.isMethodDeclaration(element) ? 'function' : ts.isGetAccessor(element) ? 'getter' : 'constant',
    isPrivate:
      ts.isPrivateIdentifier(element.name) ||
      hasModifier(element, ts.SyntaxKind.PrivateKeyword) ||
      hasModifier(element, ts.SyntaxKind.ProtectedKeyword),
    declarations: [...(known?.declarations ?? []), element],
    usesThis: ts.isMethodDeclaration(element) && keywords.some((keyword) => thisOwnerOf(keyword) === element),
  });
}

/** Only the first assignment declares a field. Any other is found later, as a reassignment. */
function addAssigned({ parsed, members, keywords, variables }: StaticClass, statement: ts.Statement): void {
  if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return;
  const { left } = statement.expression;
  if (!ts.isPropertyAccessExpression(left)) return;
  const variable = ts.isIdentifier(left.expression) && parsed.scopes.variableOf(left.expression);
  if (!keywords.includes(left.expression) && !(variable && variables.includes(variable))) return;
  const name = left.name.text;
  const member = members.get(name) ?? { name, kind: 'constant', isPrivate: false, declarations: [], usesThis: false };
  if (member.kind === 'constant' && !valueOf(member) && name !== 'prototype')
    members.set(name, { ...member, assignment: statement as FieldAssignment });
}

function checkValue(member: Member): void {
  const value = unwrap(valueOf(member) ?? decline(`${member.name} has no initial value`));
  if (ts.isFunctionExpression(value) && findAll(value, isThis).some((keyword) => thisOwnerOf(keyword) === value))
    decline(`the function in ${member.name} depends on this`);
}
