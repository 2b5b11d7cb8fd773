// What the fixed parts of a computed path say about the files that it can load.
import picomatch from 'picomatch';
import { ts } from 'ts-morph';
import { escapeGlob } from '../base/globs.js';
import { withoutExtension } from '../base/paths.js';
import { FOLDER_LOADER } from '../libraries/build-tools.js';
import { SOURCE_EXTENSIONS } from '../project/file-kinds.js';
import { importOf, isDynamicImport, isRequire, specifierOf } from './syntax/modules.js';
import { accessOn, findAll, isWritten } from './syntax/nodes.js';
import { Parsed } from './syntax/parsed.js';

const FIXED_VALUE = /^(__dirname|URL|process\.cwd|import\.meta\.(url|dirname))$/;
/** Constants may be defined by each other. */
const MAX_DEPTH = 8;

export type FileTest = (file: string) => boolean;

interface Loads {
  /** The part of the text that can say what is loaded: all of it, unless every path is a constant. */
  behind: string;
  /** Goes by how the paths end: `/package.json` is the end of no source file's. */
  mayReach: FileTest;
}

export function computedLoadsIn(file: string, text: string): Loads {
  const unknown = { behind: text, mayReach: () => true };
  if (!/\.[cm]?[jt]sx?$/.test(file)) return unknown;
  const parsed = new Parsed(file, text);
  const computed = findAll(parsed.ast, ts.isCallExpression).filter(
    (call) => (isRequire(call) || isDynamicImport(call)) && call.arguments.length > 0 && !specifierOf(call),
  );
  // As in `entities: [__dirname + '/*.js']`.
  const settings = findAll(parsed.ast, ts.isPropertyAssignment).filter(
    (node) => node.getText().search(FOLDER_LOADER) === 0,
  );
  const rest = [...settings, ...computed].reduce((left, node) => left.replace(node.getText(), ''), text);
  if (FOLDER_LOADER.test(rest)) return unknown;

  const paths = computed.map((call) => call.arguments[0]!);
  // A query is no part of a file's name, and neither is a step upwards.
  const ends = paths.map((path) => havingPart(escapeGlob(endOf(parsed, path).replace(/[?#%].*|^.*\.(\/|$)/g, ''))));
  return {
    behind: constantsBehind(parsed, [...paths, ...settings.map(({ initializer }) => initializer)]) ?? text,
    mayReach: (other) => settings.length > 0 || ends.some((test) => test(other)),
  };
}

/** For a glob, to which more may be appended. */
export function endOfGlob(glob: string): FileTest {
  const end = glob.replace(/\$\{.*/, '').replace(/^.*\*\/?/, '');
  // The last star may stand inside a group.
  return havingPart(/^[^{(]*[})]|[{(][^})]*$|\.\//.test(end) ? '' : end);
}

/** The path may name what is built from the file, with another extension. */
function havingPart(glob: string): FileTest {
  const pattern = glob === '' ? /^/ : picomatch.makeRe(`*${glob}*`, { bash: true, dot: true, contains: true });
  return (file) => SOURCE_EXTENSIONS.some((extension) => pattern.test(`x/${withoutExtension(file)}.${extension}`));
}

/** The text in which the value is sure to end. `given` holds the ends of the arguments of the call that it is in. */
function endOf(parsed: Parsed, node: ts.Node | undefined, given = new Map<ts.Node, string>(), depth = 0): string {
  if (!node || depth > MAX_DEPTH) return '';
  const of = (part: ts.Node | undefined, ends = given): string => endOf(parsed, part, ends, depth + 1);
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node)) return node.templateSpans.at(-1)!.literal.text;
  if (ts.isBinaryExpression(node)) return node.operatorToken.kind === ts.SyntaxKind.PlusToken ? of(node.right) : '';
  if (!ts.isCallExpression(node)) return given.get(declarationOf(parsed, node)!) ?? of(valueOf(parsed, node));
  if (node.expression.getText() === 'require.resolve') return of(node.arguments[0]);
  if (isFromPathModule(parsed, node.expression))
    return /\b(join|resolve)$/.test(node.expression.getText()) ? of(node.arguments.at(-1)) : '';
  const callee = valueOf(parsed, node.expression);
  if (!callee || !ts.isArrowFunction(callee) || node.arguments.some(ts.isSpreadElement)) return '';
  return of(callee.body, new Map(callee.parameters.map((parameter, index) => [parameter, of(node.arguments[index])])));
}

/** The text of the paths and of the constants that they are made of. Undefined if they have other parts. */
function constantsBehind(parsed: Parsed, paths: readonly ts.Node[]): string | undefined {
  const parts = new Set(paths);
  const isFixed = (node: ts.Node): boolean => {
    if (ts.isStringLiteralLike(node) || FIXED_VALUE.test(node.getText()) || isFromPathModule(parsed, node)) return true;
    if (ts.isPropertyAccessExpression(node)) return isFixed(node.expression);
    if (ts.isCallOrNewExpression(node)) return [node.expression, ...(node.arguments ?? [])].every(isFixed);
    if (ts.isArrayLiteralExpression(node)) return node.elements.every(isFixed);
    if (ts.isTemplateExpression(node)) return node.templateSpans.every(({ expression }) => isFixed(expression));
    if (ts.isBinaryExpression(node)) return isFixed(node.left) && isFixed(node.right);
    const value = valueOf(parsed, node);
    if (value) parts.add(value);
    return value !== undefined;
  };
  for (const part of parts) if (!isFixed(part)) return undefined;
  return [...parts].map((part) => part.getText()).join('\n');
}

function isFromPathModule(parsed: Parsed, node: ts.Node): boolean {
  const declaration = declarationOf(parsed, ts.isPropertyAccessExpression(node) ? node.expression : node);
  const source = declaration && importOf(declaration);
  return !!source && /^(node:)?(path|url)$/.test(specifierOf(source)!.text);
}

/** The initialiser of a constant that nothing changes. */
function valueOf(parsed: Parsed, node: ts.Node): ts.Expression | undefined {
  const declaration = declarationOf(parsed, node);
  if (!declaration || !ts.isVariableDeclaration(declaration) || importOf(declaration)) return undefined;
  const uses = parsed.scopes.variableOf(node as ts.Identifier)!.references;
  const isConstant = (declaration.parent.flags & ts.NodeFlags.Const) !== 0;
  return isConstant && !uses.some((use) => isWritten(accessOn(use) ?? use)) ? declaration.initializer : undefined;
}

function declarationOf({ scopes }: Parsed, node: ts.Node): ts.Node | undefined {
  return ts.isIdentifier(node) ? scopes.variableOf(node)?.declarations[0] : undefined;
}
