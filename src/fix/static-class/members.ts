// Reads a static-only class into the members that will become functions and constants.
import { ts } from 'ts-morph';
import { isPrivate } from '../../parse/syntax/nodes.js';
import { decline } from '../decline.js';
import { ignoresThis, isPlainVariables } from '../syntax/forms.js';
import { exportSiteOf } from '../syntax/modules.js';
import {
  findAll,
  hasModifier,
  isPlainAssignment,
  isThis,
  keyText,
  placeOf,
  thisContainer,
  unwrap,
} from '../syntax/nodes.js';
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

const MODIFIERS = /^(export|default|abstract|static|public|protected|private|readonly|async)$/;
/** A private name, or a key that is not spelled like one and does not set an object's prototype. */
const isPlainName = (name: ts.Node): boolean =>
  ts.isPrivateIdentifier(name) ||
  ((ts.isIdentifier(name) || ts.isStringLiteral(name)) && !/^(#|(__proto__|prototype)$)/.test(name.text));

export function readClass(parsed: Parsed, node: ts.ClassLikeDeclaration, name: string): StaticClass {
  const statement = statementOf(node);
  const names = [node.name, ts.isVariableDeclaration(node.parent) ? node.parent.name : undefined];
  const variables = names.flatMap((own) => (own && ts.isIdentifier(own) && parsed.scopes.variableOf(own)) || []);
  if (variables.some(({ declarations }) => declarations.length > 1)) decline('another declaration merges with it');

  const isOwn = (part: ts.Node): boolean =>
    thisContainer(part)?.parent === node && !ts.isConstructorDeclaration(thisContainer(part)!);
  const [superKeyword] = findAll(node, (part) => part.kind === ts.SyntaxKind.SuperKeyword && isOwn(part));
  if (superKeyword) decline(`it uses super at ${placeOf(superKeyword)}`);
  const keywords = findAll(node, (part) => isThis(part) && isOwn(part));
  const found: StaticClass = { parsed, name, node, statement, variables, members: new Map(), keywords };

  for (const part of [node, ...node.members]) {
    const other = (part as ts.HasModifiers).modifiers?.find((modifier) => !MODIFIERS.test(modifier.getText()));
    if (other) decline(`"${other.getText()}" at ${placeOf(other)} has no meaning outside a class`);
  }
  for (const element of node.members) addDeclared(found, element);
  for (const block of node.members.filter(ts.isClassStaticBlockDeclaration)) {
    for (const inner of block.body.statements) addAssigned(found, inner);
  }
  // Only right below the class, where no other code can have seen it without the field.
  for (const sibling of (statement.parent as ts.Block).statements)
    if (sibling.pos > statement.pos && !addAssigned(found, sibling)) break;
  for (const member of found.members.values()) if (member.kind === 'constant') checkValue(parsed, member);
  return found;
}

export function valueOf({ assignment, declarations }: Member): ts.Expression | undefined {
  return assignment?.expression.right ?? declarations.find(ts.isPropertyDeclaration)?.initializer;
}

export function publicMembers({ members }: StaticClass): Member[] {
  return [...members.values()].filter(({ isPrivate }) => !isPrivate);
}

/** `class A {}`, `const A = class {}` or an exported class expression, in a file, function or namespace. */
function statementOf(node: ts.ClassLikeDeclaration): ts.Statement {
  const { parent } = node;
  let statement: ts.Node | undefined = ts.isClassDeclaration(node) ? node : exportSiteOf(node)?.node;
  if (ts.isVariableDeclaration(parent) && isPlainVariables(parent.parent.parent) && !parent.type)
    statement =
      (parent.parent as ts.VariableDeclarationList).declarations.length === 1 ? parent.parent.parent : undefined;
  if (!statement || !('statements' in statement.parent)) decline('it is part of a larger expression');
  // Outside strict code, a function in a block is also declared around it.
  const isBody =
    ts.isSourceFile(statement.parent) ||
    ts.isModuleBlock(statement.parent) ||
    ts.isFunctionLike(statement.parent.parent);
  if (!isBody && !ts.isExternalModule(node.getSourceFile())) decline('it is declared in a block of a script');
  return statement as ts.Statement;
}

function addDeclared({ members }: StaticClass, element: ts.ClassElement): void {
  if (
    ts.isConstructorDeclaration(element) ||
    ts.isSemicolonClassElement(element) ||
    ts.isClassStaticBlockDeclaration(element)
  )
    return;
  const name = element.name && isPlainName(element.name) ? keyText(element.name) : undefined;
  if (name === undefined) decline(`the member at ${placeOf(element)} has no plain name`);
  if (!ts.isMethodDeclaration(element) && !ts.isGetAccessor(element) && !ts.isPropertyDeclaration(element))
    decline(`${name} has a setter`);
  const known = members.get(name);
  if (known?.declarations.some((other) => !ts.isMethodDeclaration(other) || other.body))
    decline(`${name} is declared twice`);
  members.set(name, {
    name,
    kind: ts.isMethodDeclaration(element) ? 'function' : ts.isGetAccessor(element) ? 'getter' : 'constant',
    isPrivate: isPrivate(element) || hasModifier(element, ts.SyntaxKind.ProtectedKeyword),
    declarations: [...(known?.declarations ?? []), element],
  });
}

/** Only the first assignment declares a field. Any other is found later, as a reassignment. */
function addAssigned({ parsed, members, keywords, variables }: StaticClass, statement: ts.Statement): boolean {
  if (!ts.isExpressionStatement(statement) || !isPlainAssignment(statement.expression)) return false;
  const { left } = statement.expression;
  if (!ts.isPropertyAccessExpression(left) || !isPlainName(left.name)) return false;
  const variable = ts.isIdentifier(left.expression) && parsed.scopes.variableOf(left.expression);
  if (!keywords.includes(left.expression) && !(variable && variables.includes(variable))) return false;
  const name = left.name.text;
  const member = members.get(name) ?? { name, kind: 'constant', isPrivate: false, declarations: [] };
  if (member.kind === 'constant' && !valueOf(member))
    members.set(name, { ...member, assignment: statement as FieldAssignment });
  return true;
}

function checkValue(parsed: Parsed, member: Member): void {
  const value = unwrap(valueOf(member) ?? decline(`${member.name} has no initial value`));
  if (ts.isFunctionExpression(value) && !ignoresThis(parsed, value))
    decline(`the function in ${member.name} depends on this`);
}
