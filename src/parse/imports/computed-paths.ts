// The paths that an expression may come to, where they start at the file's own place or at the working folder.
import { SyntaxKind, ts } from 'ts-morph';
import { writtenName } from '../calls/top-level-details.js';
import { variableOf } from '../scopes/variables.js';
import { isNamed, unwrap } from '../syntax/nodes.js';
import { sourcesOf, sourcesOfField } from './value-sources.js';

/** Stand for the file's own folder, the working folder, an argument, and what is not known. No path holds these. */
export const OWN_FOLDER = '\x01';
export const WORKING_FOLDER = '\x02';
export const GIVEN_FOLDER = '\x03';
export const UNKNOWN_TEXT = '\x04';

const OWN_FILE = `${OWN_FOLDER}/file`;
const MAX_STEPS = 200;
const MAX_PATHS = 8;

interface Search {
  given: ts.ParameterDeclaration | undefined;
  steps: number;
}

export function isAnchored(path: string): boolean {
  return [OWN_FOLDER, WORKING_FOLDER, GIVEN_FOLDER].includes(path.charAt(0));
}

/** The parameter `given` is not followed to its arguments, but stands as `GIVEN_FOLDER`. */
export function pathsOf(expression: ts.Expression, given?: ts.ParameterDeclaration): string[] {
  return follow(expression, [], { given, steps: 0 });
}

function follow(expression: ts.Expression, trail: readonly ts.Node[], search: Search): string[] {
  const node = unwrap(expression);
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (++search.steps > MAX_STEPS || trail.includes(node)) return [UNKNOWN_TEXT];
  const of = (part: ts.Expression): string[] => follow(part, [...trail, node], search);
  const ofAll = (parts: readonly ts.Expression[]): string[] =>
    parts.length > 0 ? [...new Set(parts.slice(0, MAX_PATHS).flatMap(of))].slice(0, MAX_PATHS) : [UNKNOWN_TEXT];
  if (ts.isConditionalExpression(node)) return [...of(node.whenTrue), ...of(node.whenFalse)];
  if (ts.isTemplateExpression(node))
    return combined(
      [[node.head.text], ...node.templateSpans.flatMap((span) => [of(span.expression), [span.literal.text]])],
      (a, b) => a + b,
    );
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === SyntaxKind.PlusToken)
    return combined([of(node.left), of(node.right)], (a, b) => a + b);
  if (ts.isCallExpression(node) || ts.isNewExpression(node))
    return resultOf(writtenName(node.expression), () => (node.arguments ?? []).slice().map(of));
  if (ts.isPropertyAccessExpression(node)) {
    const name = writtenName(node);
    if (/^import\.meta\.dir(name)?$/.test(name)) return [OWN_FOLDER];
    if (/^import\.meta\.(url|filename)$/.test(name)) return [OWN_FILE];
    if (node.expression.kind === SyntaxKind.ThisKeyword) return ofAll(sourcesOfField(node));
    return /^(pathname|href)$/.test(name.split('.').at(-1)!) ? of(node.expression) : [UNKNOWN_TEXT];
  }
  if (!ts.isIdentifier(node)) return [UNKNOWN_TEXT];
  if (isNamed(node, '__dirname')) return [OWN_FOLDER];
  if (isNamed(node, '__filename')) return [OWN_FILE];
  const variable = variableOf(node);
  if (variable && variable.declaration === search.given) return [GIVEN_FOLDER];
  const isWhole = variable && !ts.isBindingElement(variable.declaration);
  return ofAll(isWhole ? sourcesOf(variable) : []);
}

function resultOf(callee: string, argumentPaths: () => string[][]): string[] {
  if (callee === 'process.cwd') return [WORKING_FOLDER];
  const name = /^(?:\w*(?:[pP]ath|url|URL)\w*\.(?:posix\.)?)?(join|resolve|dirname|normalize|fileURLToPath|URL)$/.exec(
    callee,
  )?.[1];
  const parts = name === undefined ? [] : argumentPaths();
  if (parts.length === 0) return [UNKNOWN_TEXT];
  if (name === 'dirname') return parts[0]!.map((path) => `${path}/..`);
  if (name === 'URL' && parts[1]) return combined([parts[1], parts[0]!], (base, way) => `${base}/../${way}`);
  return combined(parts, (a, b) => (a === '' || (isAnchored(b) && !b.startsWith(GIVEN_FOLDER)) ? b : `${a}/${b}`));
}

function combined(parts: string[][], join: (head: string, tail: string) => string): string[] {
  return parts.reduce((heads, tails) =>
    heads.flatMap((head) => tails.map((tail) => join(head, tail))).slice(0, MAX_PATHS),
  );
}
