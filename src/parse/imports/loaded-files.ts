// Which of the files of a listing are loaded.
import { SyntaxKind, ts } from 'ts-morph';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isNothing } from '../syntax/guards.js';
import { calledMethod, contains, isFunction, literalKey, unwrap, wrapped } from '../syntax/nodes.js';
import { pathsOf, UNKNOWN_TEXT } from './computed-paths.js';
import { isRequire } from './specifiers.js';
import { functionOf, sourcesOf } from './value-sources.js';

export const DATA_FILE = /\.(json5?|ya?ml|node|css|sql)$/;

/** The expression that says which module the call loads: `require(x)`, `import(x)`, `list.map(require)`. */
export function loadedBy(call: ts.CallExpression): ts.Expression[] {
  const [callee, first] = [unwrap(call.expression), call.arguments[0]];
  if (!first) return [];
  if (calledMethod(call) !== undefined) return isRequire(first) ? [callee] : [];
  // Attributes are for data.
  const isLoad = (callee.kind === SyntaxKind.ImportKeyword && call.arguments.length === 1) || isRequire(callee);
  return isLoad && pathsOf(first).some((one) => one.includes(UNKNOWN_TEXT) && !DATA_FILE.test(one)) ? [first] : [];
}

/** Every node that the values are made from, up to the listings. */
export function originsOf(
  values: readonly ts.Expression[],
  source: Source,
  listings: ReadonlyMap<ts.Node, unknown>,
): Set<ts.Node> {
  const origins = new Set<ts.Node>(values);
  for (const node of origins) {
    const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
    const body = variable ? functionOf(variable) : isFunction(node) ? node : undefined;
    if (body) for (const result of source.outline.returned) if (contains(body, result)) origins.add(result);
    if (variable) for (const one of sourcesOf(variable)) origins.add(one);
    else if (ts.isConditionalExpression(node)) origins.add(node.whenTrue).add(node.whenFalse);
    else if (!body && !listings.has(node)) ts.forEachChild(node, (child) => void origins.add(child));
  }
  return origins;
}

/** `/manifest.js`, where the load names that file in each folder that is listed. */
export function fileInEach({ arguments: [first] }: ts.CallExpression): string | undefined {
  const tails = pathsOf(first!).map((path) => path.slice(path.lastIndexOf(UNKNOWN_TEXT) + 1));
  return tails.every((tail) => tail === tails[0]) && /^\/[\w./-]+$/.test(tails[0]!) ? tails[0] : undefined;
}

/** The endings that the statements around the two calls ask a file's name to have. */
export function endingsAskedFor(listing: ts.Node, load: ts.Node): string[] {
  const around = (call: ts.Node): ts.Node =>
    ts.findAncestor(call, ({ parent }) => ts.isSourceFile(parent) || ts.isClassLike(parent))!;
  const nodes = [...new Set([listing, load].map(around))];
  const endings: string[] = [];
  for (const node of nodes) {
    ts.forEachChild(node, (child) => void nodes.push(child));
    const [ending, holds] = endingTestedBy(node) ?? [];
    if (holds === undefined || holds !== isWanted(node, load)) continue;
    // An ending that cannot be read may let any file through.
    if (ending === undefined && ts.isCallExpression(node) && isAlternative(node)) return [];
    if (ending !== undefined && /^\.[\w.]+$/.test(ending)) endings.push(ending);
  }
  return endings;
}

/** With whether the test is true of such a name. */
function endingTestedBy(node: ts.Node): [ending: string | undefined, holds: boolean] | undefined {
  if (ts.isCallExpression(node) && calledMethod(node) === 'endsWith' && node.arguments[0])
    return [literalKey(node.arguments[0]), true];
  if (ts.isCallExpression(node) && /^(test|match)$/.test(calledMethod(node) ?? '')) {
    const pattern = [(unwrap(node.expression) as ts.AccessExpression).expression, ...node.arguments].find(
      ts.isRegularExpressionLiteral,
    );
    return pattern && /\\\.[\w([]/.test(pattern.text) ? [endingIn(pattern.text), true] : undefined;
  }
  if (!ts.isBinaryExpression(node) || !ts.isCallExpression(node.left)) return undefined;
  const { kind } = node.operatorToken;
  if (kind === SyntaxKind.EqualsEqualsEqualsToken || kind === SyntaxKind.EqualsEqualsToken)
    return [literalKey(node.right), true];
  return kind === SyntaxKind.ExclamationEqualsEqualsToken ? [literalKey(node.right), false] : undefined;
}

function endingIn(pattern: string): string | undefined {
  const plain = /^\/(?:\^?\.[*+])?((?:\\\.\w+)+)\$\/i?$/.exec(pattern)?.[1];
  if (plain !== undefined) return plain.replaceAll('\\', '');
  // Among endings of data, one stands for all.
  const choices = /\\\.\((?:\?:)?([\w|?]+)\)\$\/i?$/.exec(pattern)?.[1]?.replaceAll('?', '').split('|');
  return choices?.every((one) => DATA_FILE.test(`.${one}`)) ? `.${choices[0]}` : undefined;
}

/** Whether another test may let through what this one does not. */
function isAlternative(test: ts.Node): boolean {
  const { parent } = wrapped(test);
  return ts.isBinaryExpression(parent)
    ? parent.operatorToken.kind === SyntaxKind.BarBarToken
    : ts.isIfStatement(parent);
}

function hasLoad(node: ts.Node): boolean {
  return (ts.isCallExpression(node) && loadedBy(node).length > 0) || !!ts.forEachChild(node, hasLoad);
}

/** Whether a file goes on to be loaded when the test is true. */
function isWanted(test: ts.Node, load: ts.Node): boolean {
  const { parent } = test;
  if (ts.isPrefixUnaryExpression(parent)) return !isWanted(parent, load);
  if (ts.isParenthesizedExpression(parent) || ts.isBinaryExpression(parent)) return isWanted(parent, load);
  if (ts.isConditionalExpression(parent)) return !contains(parent.whenFalse, load) && !isRefusal(parent.whenTrue);
  if (!ts.isIfStatement(parent) || hasLoad(parent.thenStatement)) return true;
  if (parent.elseStatement && contains(parent.elseStatement, load)) return false;
  const last = ts.isBlock(parent.thenStatement) ? parent.thenStatement.statements.at(-1) : parent.thenStatement;
  if (last && ts.isReturnStatement(last))
    return !!last.expression && !isRefusal(last.expression) && !contains(parent.parent, load);
  return !last || !ts.isContinueStatement(last);
}

function isRefusal(result: ts.Expression): boolean {
  const isEmpty = ts.isArrayLiteralExpression(result) && result.elements.length === 0;
  return isEmpty || isNothing(result) || result.kind === SyntaxKind.FalseKeyword;
}
