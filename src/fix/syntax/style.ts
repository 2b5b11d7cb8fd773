// How a file is written, so that new code looks like its neighbours.
import { ts } from 'ts-morph';
import { findAll } from './nodes.js';

export interface Style {
  lineEnd: string;
  indent: string;
  quote: string;
  semicolon: ';' | '';
  /** What stands inside the braces of an import list. */
  padding: ' ' | '';
  /** What follows the last item of a list that is wrapped. */
  trailingComma: ',' | '';
}

export function styleOf(file: ts.SourceFile): Style {
  const { text } = file;
  const countOf = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const terminable = findAll(
    file,
    (node) =>
      ts.isImportDeclaration(node) ||
      ts.isExportDeclaration(node) ||
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node),
  );
  const terminated = terminable.filter(({ end }) => text[end - 1] === ';');
  // New code may land in the middle of such a line, where only a semicolon can end it.
  const sharesLine = terminated.some(
    ({ parent, end }) =>
      parent === file && /^[ \t]*[^\s/]/.test(text.slice(end, end + 80)) && !startsLine(text, end - 1),
  );
  const [firstString] = findAll(file, (node) => ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent));
  return {
    lineEnd: countOf(/\r\n/g) * 2 > countOf(/\n/g) ? '\r\n' : '\n',
    indent: /^[^\s/].*\{(?:[ \t]*\/\/.*)?(?:\r?\n)+([ \t]+)\S/m.exec(text)?.[1] ?? '  ',
    quote: firstString ? text[firstString.getStart()]! : "'",
    semicolon: sharesLine || terminated.length * 2 >= terminable.length ? ';' : '',
    padding: /^(import|export|const) (type )?\{[^\s}]/m.test(text) ? '' : ' ',
    trailingComma: /,[ \t]*(\/[/*].*)?\r?\n\s*\}/.test(text) ? ',' : '',
  };
}

export function braces({ padding }: Style, items: readonly string[]): string {
  return items.length === 0 ? '{}' : `{${padding}${items.join(', ')}${padding}}`;
}

export function quoted({ quote }: Style, text: string): string {
  return `${quote}${text.replaceAll(quote, `\\${quote}`)}${quote}`;
}

/** `a as b` or `a: b`, or just `a` where both are the same. */
export function renamed(first: string, joiner: ' as ' | ': ', second: string): string {
  return first === second ? first : `${first}${joiner}${second}`;
}

export function lineStartAt(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf('\n', position - 1) + 1;
}

export function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(lineStartAt(text, position), position))![0];
}

export function startsLine(text: string, position: number): boolean {
  return lineStartAt(text, position) + indentAt(text, position).length === position;
}
