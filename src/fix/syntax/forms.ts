// The forms of code that several rewrites rely on. Each check lists what is understood, and declines the rest.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { exportsNamed, isExportsObject } from './modules.js';
import {
  accessOn,
  contains,
  findAll,
  hasModifier,
  isPlainAssignment,
  isWritten,
  keyOf,
  isThis,
  placeOf,
  runsWith,
  thisContainer,
  topStatementOf,
  unwrap,
} from './nodes.js';
import type { Parsed } from './parsed.js';

export type Form = (node: ts.Node) => boolean;

/** `const`, `let` or `var`, but not `using`, which ends with its scope. */
export const isPlainVariables: Form = (node) =>
  ts.isVariableStatement(node) && !(node.declarationList.flags & ts.NodeFlags.Using);

/** Code can go to another file or into a function if it has one of the forms, and needs nothing of the top level. */
export function checkRelocatable({ scopes }: Parsed, code: ts.Node, forms: readonly Form[]): void {
  if (!forms.some((isForm) => isForm(code)) || hasModifier(code, ts.SyntaxKind.DeclareKeyword))
    decline(`the code at ${placeOf(code)} is not a plain declaration`);
  const { awaits, thisKeywords } = scopes.found;
  if (awaits.some((node) => contains(code, node) && runsWith(topStatementOf(code), node)))
    decline(`the value at ${placeOf(code)} is awaited`);
  const own = [...thisKeywords, ...scopes.mentionsOf('arguments')].find(
    (node) => contains(code, node) && !thisContainer(node),
  );
  if (own) decline(`the code at ${placeOf(own)} uses its file's ${own.getText()}`);
}

/** A CommonJS file must run to its end, and set `module.exports` first and each name once, in top-level statements. */
export function checkExports(parsed: Parsed, names: readonly string[]): void {
  const { ast, scopes, file } = parsed;
  if (ts.isExternalModule(ast)) return;
  const exit = findAll(ast, ts.isReturnStatement).find((node) => !ts.findAncestor(node, ts.isFunctionLike));
  if (exit) decline(`${file} may return early, at ${placeOf(exit)}`);
  const objects = scopes.found.globals
    .map((name): ts.Node => (name.text === 'module' && accessOn(name)) || name)
    .filter(isExportsObject);
  const replaced = objects.filter(isWritten);
  for (const object of objects) {
    const access = accessOn(object);
    if (!isWritten(access ?? object) || (access && !names.includes(keyOf(access) ?? ''))) continue;
    // Once `module.exports` is replaced, `exports` is the old object, and the other way round.
    const isInForce = access
      ? replaced.length === 0 || replaced.some((one) => one.kind === object.kind)
      : topStatementOf(object) === topStatementOf(objects[0]!);
    const statement = ts.findAncestor((access ?? object).parent, (outer) => !isPlainAssignment(outer))!;
    if (!isInForce || !ts.isExpressionStatement(statement) || statement.parent !== ast)
      decline(`the export at ${placeOf(object)} may not take effect`);
  }
  const repeated = names.find((name) => exportsNamed(parsed, name).length > 1);
  if (repeated !== undefined) decline(`${file} exports ${repeated} twice`);
}

/** Whether the value is a function that is written out in this file without `this`. Any other may use it. */
export function ignoresThis(parsed: Parsed, value: ts.Node | undefined): boolean {
  const node: ts.Node | undefined = value && unwrap(value);
  if (!node) return false;
  if (
    ts.isArrowFunction(node) ||
    ts.isFunctionExpression(node) ||
    ts.isFunctionDeclaration(node) ||
    ts.isMethodDeclaration(node)
  )
    return !findAll(node, isThis).some((keyword) => thisContainer(keyword) === node);
  if (ts.isVariableDeclaration(node) || ts.isPropertyAssignment(node)) return ignoresThis(parsed, node.initializer);
  if (ts.isShorthandPropertyAssignment(node)) return ignoresThis(parsed, node.name);
  const variable = ts.isIdentifier(node) ? parsed.scopes.variableOf(node) : undefined;
  if (!variable || parsed.scopes.usesOf(variable).some(isWritten)) return false;
  return variable.declarations.every(
    (one) => (ts.isFunctionDeclaration(one) || one.end <= node.pos) && ignoresThis(parsed, one),
  );
}

/** A member that holds `1` is a number, but a constant is of the type `1`, which cannot be compared with `2`. */
export function widening(member: ts.Node): string {
  const { type, initializer: value } = member as Partial<ts.PropertyDeclaration>;
  if (!value || type || hasModifier(member, ts.SyntaxKind.ReadonlyKeyword)) return '';
  if (ts.isStringLiteralLike(value)) return ': string';
  if (/^(true|false)$/.test(value.getText())) return ': boolean';
  return ts.isNumericLiteral(ts.isPrefixUnaryExpression(value) ? value.operand : value) ? ': number' : '';
}
