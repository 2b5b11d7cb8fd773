// Spaces and wraps new lists of names as the project's formatter would.
import { ts } from 'ts-morph';
import type { FileSource } from '../../project/file-source.js';
import { hasDirectives } from './directives.js';
import { Edits } from './edits.js';
import { formattingOf } from './formatter.js';
import { isRequire } from './modules.js';
import { findAll } from './nodes.js';
import { parseCode, Parsed } from './parsed.js';
import { braces, indentAt, styleOf } from './style.js';

const USUAL_WIDTH = 80;
const LIST_ON_ONE_LINE = /^(?:import|export) [^{\r\n]*\{[^}\r\n]*\} from .*$/gm;

type List = ts.NamedImports | ts.NamedExports | ts.ObjectBindingPattern | ts.ObjectLiteralExpression;

export function withListsWrapped(source: FileSource, file: string, before: string, after: string): string {
  const formatting = formattingOf(source, file);
  if (!formatting) return after;
  const edits = new Edits(new Parsed(file, after));
  const { ast } = edits.parsed;
  const style = styleOf(parseCode(file, before));
  // A shared configuration is not read, but the lines that it has left alone show its least width.
  const widest = Math.max(
    USUAL_WIDTH,
    ...(before.match(LIST_ON_ONE_LINE) ?? []).filter((line) => line.includes(',')).map(({ length }) => length),
  );
  const { width = widest, indent = style.indent, padding = style.padding, tabWidth, trailingComma } = formatting;
  const oldLines = before.replace(/^[ \t]+/gm, '');

  for (const statement of findAll(ast, (node) => listOf(node) !== undefined)) {
    const list = listOf(statement)!;
    const text = statement.getText();
    // A directive covers one line, so its code must stay on that line.
    if (oldLines.includes(text.replace(/^[ \t]+/gm, '')) || hasDirectives(statement) || /\/[/*]/.test(list.getText()))
      continue;
    const items = ('elements' in list ? list.elements : list.properties).map((element) => element.getText());
    const margin = indentAt(after, statement.getStart());
    const fits = (line: string): boolean => (margin + line).replaceAll('\t', ' '.repeat(tabWidth)).length <= width;
    const inLine = braces({ ...style, padding }, items);
    const head = after.slice(statement.getStart(), list.getStart()) + inLine;
    const tail = text.slice(list.end - statement.getStart());
    const value = ts.isObjectBindingPattern(list) ? list.parent.initializer : undefined;
    const isLoneName = items.length < 2 && /^(import|export) (type )?\{/.test(head);
    if (fits(head + tail) || isLoneName) {
      edits.replace(list, inLine);
    } else if (value && !isRequire(value) && tail.startsWith(' = ') && fits(`${head} =`)) {
      edits.splice(list.getStart(), list.end + ' = '.length, `${inLine} =\n${margin}${indent}`);
    } else {
      edits.replace(list, `{\n${items.map((item) => margin + indent + item).join(',\n')}${trailingComma}\n${margin}}`);
    }
  }
  return edits.wholeFile();
}

/** The names that a statement imports, exports, takes from a value or returns. */
function listOf(node: ts.Node): List | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) {
    const list = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
    return list && 'elements' in list ? list : undefined;
  }
  if (ts.isReturnStatement(node)) {
    const list = node.expression;
    const isPlain =
      list && ts.isObjectLiteralExpression(list) && list.properties.every(ts.isShorthandPropertyAssignment);
    return isPlain && !list.getText().includes('\n') ? list : undefined;
  }
  if (!ts.isVariableStatement(node) || !ts.isSourceFile(node.parent)) return undefined;
  const [first, second] = node.declarationList.declarations;
  if (!first?.initializer || second || !ts.isObjectBindingPattern(first.name)) return undefined;
  const isPlain = first.name.elements.every(
    (one) => ts.isIdentifier(one.name) && !one.initializer && !one.dotDotDotToken,
  );
  return isPlain && !first.getText().slice(first.name.getWidth()).includes('\n') ? first.name : undefined;
}
