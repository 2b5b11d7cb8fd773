// Loads whose target is a pattern: the globs of bundlers, and computed paths with a fixed folder.
import { SyntaxKind, ts } from 'ts-morph';
import { escapeGlob } from '../../base/globs.js';
import type { GlobFact, Place } from '../../model/facts.js';
import { writtenName } from '../calls/top-level-details.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isReassigned } from '../syntax/left-hand-side.js';
import { calledMethod, isNamed, literalKey, propertyOf, unwrap, wrapped } from '../syntax/nodes.js';
import { variableNaming } from '../timing/at-load.js';
import { isAwaitedAtLoad } from './awaited.js';
import { isRequire } from './specifiers.js';
import { initializerOf } from './value-sources.js';

type Found = Omit<GlobFact, keyof Place>;

const MAY_HAVE_GLOB =
  /\bimport\.meta\.(glob|webpackContext)|\brequire\.context|\b(import|require)\s*\(\s*(?!(['"])[^'"\n]*\3\s*\))/;
const MAX_ALTERNATIVES = 50;

/** By call, in source order. */
export function findGlobs(source: Source): Map<ts.Node, GlobFact> {
  const globs = new Map<ts.Node, GlobFact>();
  if (!MAY_HAVE_GLOB.test(source.code)) return globs;
  for (const { node, callee, name, isMethod } of source.outline.calls) {
    if (!ts.isCallExpression(node) || !node.arguments[0]) continue;
    const written = isMethod && /^(glob|context|webpackC)/.test(name ?? '') ? writtenName(callee) : '';
    let found: Found | undefined;
    if (written.startsWith('import.meta.glob')) found = viteGlob(node, name === 'globEager');
    else if (written === 'require.context' || written === 'import.meta.webpackContext') found = context(node, source);
    else if (!isMethod && (name === 'import' || (name === 'require' && isRequire(callee))))
      found = computedPath(node, source);
    if (found) globs.set(node, { ...source.placeOf(node), ...found });
  }
  return globs;
}

function viteGlob({ arguments: [first, options] }: ts.CallExpression, isEager: boolean): Found | undefined {
  const query = propertyOf(options, 'query') ?? propertyOf(options, 'as');
  if (query && /raw|url|inline/.test(literalKey(query) ?? 'raw')) return undefined;
  const patterns = (ts.isArrayLiteralExpression(first!) ? first.elements : [first!]).flatMap(
    (item) => literalKey(item) ?? [],
  );
  const base = propertyOf(options, 'base');
  const folder = (base && literalKey(base))?.replace(/\/$/, '');
  const fromBase = (pattern: string): string =>
    folder === undefined
      ? pattern
      : pattern.replace(/^(!?)(?:\.\/|(?=\.\.\/))/, (_, sign: string) => `${sign}${folder}/`);
  return {
    syntax: 'glob',
    patterns: patterns.map(fromBase),
    isEager: isEager || propertyOf(options, 'eager')?.kind === SyntaxKind.TrueKeyword,
  };
}

function context(call: ts.CallExpression, source: Source): Found | undefined {
  const [first, second, ...rest] = call.arguments;
  const [recursive, regExp, mode] =
    second && ts.isObjectLiteralExpression(second)
      ? ['recursive', 'regExp', 'mode'].map((name) => propertyOf(second, name))
      : [second, ...rest];
  const folder = literalKey(first!);
  if (folder === undefined || (regExp && !ts.isRegularExpressionLiteral(regExp))) return undefined;
  const [, expression, flags] = /^\/(.*)\/(\w*)$/.exec(regExp?.text ?? '') ?? [];
  const isSynchronous = !mode || literalKey(mode) === 'sync';
  return {
    syntax: 'context',
    patterns: [`${escapeGlob(folder.replace(/\/$/, ''))}/${recursive?.kind === SyntaxKind.FalseKeyword ? '*' : '**'}`],
    filter: expression === undefined ? undefined : [expression, flags!],
    isEager: isSynchronous && source.timing.isTopLevel(call) && isContextCalledAtLoad(call, source),
  };
}

/** A context loads nothing until it is called with a key. */
function isContextCalledAtLoad(call: ts.CallExpression, source: Source): boolean {
  return (variableNaming(call)?.references ?? [call]).some((use) => {
    const { parent: user } = wrapped(use);
    return (ts.isCallExpression(user) || ts.isNewExpression(user)) && source.timing.isTopLevel(use);
  });
}

function computedPath(call: ts.CallExpression, source: Source): Found | undefined {
  const argument = unwrap(call.arguments[0]!);
  if (ts.isStringLiteralLike(argument)) return undefined;
  const patterns = patternsOf(argument).map((pattern) => pattern.replace(/\*+/g, '*'));
  // What has no fixed folder could be anything.
  if (!patterns.every((pattern) => /^[^/*:]+\//.test(pattern))) return undefined;
  const isRequired = call.expression.kind !== SyntaxKind.ImportKeyword;
  // A pattern for the file's own folder also matches the files that load it, which are hardly meant.
  const isVague = patterns.some((pattern) => /^(\.\.?\/)+\*/.test(pattern));
  const runsAtLoad = isRequired ? source.timing.isTopLevel(call) : isAwaitedAtLoad(call, source);
  return { syntax: isRequired ? 'require' : 'dynamic', patterns, isEager: runsAtLoad && !isVague };
}

/** The texts that an expression may come to, with `*` for what is not known. */
function patternsOf(expression: ts.Expression, depth = 0): string[] {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return [escapeGlob(node.text)];
  if (depth > 8) return ['*'];
  const of = (part: ts.Expression): string[] => patternsOf(part, depth + 1);
  if (ts.isTemplateExpression(node)) {
    const spans = node.templateSpans.flatMap(({ expression: part, literal }) => [of(part), [escapeGlob(literal.text)]]);
    return joined([[escapeGlob(node.head.text)], ...spans], '');
  }
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken)
    return joined([of(node.left), of(node.right)], '');
  if (ts.isConditionalExpression(node)) return [...of(node.whenTrue), ...of(node.whenFalse)];
  if (ts.isCallExpression(node) && /^(path\.)?(join|resolve)$/.test(writtenName(node.expression))) {
    return node.arguments[0] && isNamed(node.arguments[0], '__dirname') ? joined(node.arguments.map(of), '/') : ['*'];
  }
  if (!ts.isIdentifier(node)) return ['*'];
  return isNamed(node, '__dirname') ? ['.'] : (valuesOf(node)?.flatMap(of) ?? ['*']);
}

function joined(parts: string[][], separator: string): string[] {
  return parts.reduce((heads, part) => {
    const tails = heads.length * part.length > MAX_ALTERNATIVES ? ['*'] : part;
    return heads.flatMap((head) => tails.map((tail) => head + separator + tail));
  });
}

/** A constant's value, or the items of the literal list that a loop or callback goes through. */
function valuesOf(name: ts.Identifier): readonly ts.Expression[] | undefined {
  const variable = variableOf(name);
  if (!variable || isReassigned(variable)) return undefined;
  const { declaration } = variable;
  let list: ts.Expression | undefined;
  if (ts.isVariableDeclaration(declaration)) {
    if (declaration.initializer) return [declaration.initializer];
    list = ts.isForOfStatement(declaration.parent.parent) ? declaration.parent.parent.expression : undefined;
  } else if (ts.isParameter(declaration) && declaration.parent.parameters[0] === declaration) {
    const call = declaration.parent.parent;
    const isVisit = ts.isCallExpression(call) && ['forEach', 'map'].includes(calledMethod(call) ?? '');
    list = isVisit ? (unwrap(call.expression) as ts.AccessExpression).expression : undefined;
  }
  const items = list && unwrap(initializerOf(list) ?? list);
  return items && ts.isArrayLiteralExpression(items) && items.elements.length > 0 ? items.elements : undefined;
}
