// `Db.getInstance()` -> `createDb()` for whoever wants an instance of their own, which `getInstance` calls for the default.
import { ts } from 'ts-morph';
import { isStatic } from '../../parse/syntax/nodes.js';
import { decline } from '../decline.js';
import { withComments } from '../syntax/comments.js';
import type { Edits } from '../syntax/edits.js';
import { contains, findAll, isAccess, isThis, keyOf, keyText, placeOf, thisContainer } from '../syntax/nodes.js';

export function openUpClass(edits: Edits, node: ts.ClassDeclaration, field: string, factory: string): void {
  const { ast, scopes, style, isTypeScript } = edits.parsed;
  const name = node.name!.text;
  if (node.typeParameters) decline(`${name} is generic`);
  // The default instance is kept in a static field, or in a variable beside the class.
  const variable = scopes.lookUp(field, ast);
  const held = variable ? scopes.usesOf(variable) : [];
  const isGuard = (part: ts.Node): boolean =>
    (isAccess(part) ? keyOf(part) === field : ts.isIdentifier(part) && held.includes(part)) &&
    node.members.some((member) => !isStatic(member) && contains(member, part));
  const [guard] = findAll(node, isGuard);
  if (guard) decline(`an instance depends on ${name}.${field} at ${placeOf(guard)}`);

  const isOwn = (callee: ts.Node): boolean =>
    keyText(callee) === name || (isThis(callee) && thisContainer(callee)?.parent === node);
  const creations = findAll(node, ts.isNewExpression).filter(
    (creation) =>
      isOwn(creation.expression) && node.members.some((member) => isStatic(member) && contains(member, creation)),
  );
  if (creations.length === 0) decline(`${name} does not create its own instance`);
  // `new this()` stays: in a subclass it makes something else.
  for (const { expression, arguments: given } of creations.filter((creation) => !isThis(creation.expression)))
    edits.splice(expression.parent.getStart(), expression.end, given ? factory : `${factory}()`);

  const constructors = node.members.filter(ts.isConstructorDeclaration);
  for (const modifier of constructors.flatMap(({ modifiers }) => [...(modifiers ?? [])]))
    if (modifier.kind !== ts.SyntaxKind.PublicKeyword) edits.remove({ start: modifier.getStart(), end: modifier.end });
  const takesArguments =
    constructors.length > 0
      ? constructors.some(({ parameters }) => parameters.length > 0)
      : node.heritageClauses !== undefined;
  const rest = takesArguments ? '...args' : '';
  const signature = isTypeScript
    ? `(${rest && `${rest}: ConstructorParameters<typeof ${name}>`}): ${name}`
    : `(${rest})`;
  const keyword = ts.isExternalModule(ast) ? 'export ' : '';
  edits.insert(
    withComments(node).end,
    `\n\n${keyword}function ${factory}${signature} {\n${style.indent}return new ${name}(${rest})${style.semicolon}\n}`,
  );
}
