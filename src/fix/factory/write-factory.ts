// Writes a factory and its default instance in the place of the state.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { PURE_MARK, withComments } from '../syntax/comments.js';
import { checkDivisible, regionMarksIn, underDirectivesOf } from '../syntax/directives.js';
import { Edits } from '../syntax/edits.js';
import { exportSiteOf } from '../syntax/modules.js';
import { hasModifier, isDefaultExport, isExported, isInType, keyText, topStatementOf } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { braces, indentAt, renamed } from '../syntax/style.js';
import { usesOutside, type Contents } from './contents.js';

export interface FactoryNames {
  factory: string;
  instance: string;
  /** A free name for a function that is exported under the given one. */
  nameFor: (exported: string | undefined) => string;
}

/** Returns the names that the instance offers. */
export function writeFactory(edits: Edits, contents: Contents, names: FactoryNames): string[] {
  const { parsed } = edits;
  const { style } = parsed;
  const { pieces, anchor, earlyExport } = contents;
  const span = { start: Math.min(pieces[0]!.getStart(), (earlyExport ?? anchor).getStart()), end: pieces.at(-1)!.end };
  const [mark] = regionMarksIn(parsed.ast, span);
  if (mark) decline(`code would move past "${mark.text}"`);
  const unnamed = new Map<ts.Node, string>();
  for (const piece of pieces) {
    if (ts.isSourceFile(piece.parent) && !(ts.isFunctionDeclaration(piece) && !piece.name)) {
      if (piece !== anchor || earlyExport) edits.removeParagraph(piece);
      continue;
    }
    const key = ts.isMethodDeclaration(piece)
      ? keyText(piece.name)
      : ts.isPropertyAssignment(piece.parent)
        ? keyText(piece.parent.name)
        : exportSiteOf(piece)?.name;
    const name = names.nameFor(key === 'default' ? undefined : key);
    unnamed.set(piece, name);
    if (ts.isFunctionDeclaration(piece)) edits.replace(piece, `export default ${name}${style.semicolon}`);
    else if (ts.isMethodDeclaration(piece)) edits.replace(piece, renamed(piece.name.getText(), ': ', name));
    else if (ts.isPropertyAssignment(piece.parent))
      edits.replace(piece.parent, renamed(piece.parent.name.getText(), ': ', name));
    else edits.replace(piece, name);
  }

  const variables = [...contents.variables].sort((a, b) => a.declarations[0]!.pos - b.declarations[0]!.pos);
  const statementOf = ({ declarations }: Variable): ts.Statement => topStatementOf(declarations[0]!);
  const isNamedExport = (variable: Variable): boolean =>
    isExported(statementOf(variable)) && !isDefaultExport(statementOf(variable));
  const defaultExport = variables.find((variable) => isDefaultExport(statementOf(variable)));
  const isUsed = (variable: Variable): boolean =>
    variable === defaultExport ||
    usesOutside(parsed, contents, variable).some((use) => parsed.isTypeScript || !isInType(use));
  const exported = variables.filter(isNamedExport).map(({ name }) => name);
  const local = [
    ...variables.filter((variable) => !isNamedExport(variable) && isUsed(variable)).map(({ name }) => name),
    ...unnamed.values(),
  ];
  const offered = [...exported, ...local];

  const end = style.semicolon;
  const body = pieces.map((piece, index) => {
    const previous = pieces[index - 1];
    const isAdjacent =
      previous?.end === piece.pos && !/\n\s*\n/.test(parsed.text.slice(piece.pos, withComments(piece).start));
    return `${previous && !isAdjacent ? '\n' : ''}${style.indent}${indented(parsed, piece, unnamed.get(piece))}\n`;
  });
  const keyword = ts.isExternalModule(parsed.ast) ? 'export ' : '';
  const isSplit = exported.length > 0 && local.length > 0;
  const call = `${contents.isPure ? PURE_MARK : ''}${names.factory}()`;
  const source = isSplit ? names.instance : call;
  const lines = [
    `${keyword}function ${names.factory}() {\n${body.join('')}\n${style.indent}return ${braces(style, offered)}${end}\n}\n`,
    ...(isSplit ? [`const ${source} = ${call}${end}`] : []),
    ...(exported.length > 0 ? [`export const ${braces(style, exported)} = ${source}${end}`] : []),
    ...(local.length > 0 ? [`const ${braces(style, local)} = ${source}${end}`] : []),
    ...(defaultExport ? [`export default ${defaultExport.name}${end}`] : []),
  ];
  const place = withComments(earlyExport ?? anchor);
  const gap =
    /\S[ \t]*\r?\n[ \t]*$/.test(parsed.text.slice(0, place.start)) &&
    !pieces.some(({ end: at }) => at === (earlyExport ?? anchor).pos)
      ? '\n'
      : '';
  if (earlyExport) edits.insert(place.start, `${gap}${lines.join('\n')}\n\n`);
  else edits.splice(place.start, place.end, gap + lines.join('\n'));
  return offered;
}

/** Code that is taken out of `holder` into a factory needs the directives that stay there. */
export function covered(holder: ts.Node, code: string, indent: string): string {
  checkDivisible(holder);
  return underDirectivesOf(holder, code, `\n${indent}`);
}

/** The text of a piece as it stands inside the factory, but for the indentation of its first line. */
function indented(parsed: Parsed, piece: ts.Node, name: string | undefined): string {
  const { text, style } = parsed;
  const edits = new Edits(parsed);
  const range = ts.isSourceFile(piece.parent) ? withComments(piece) : { start: piece.getStart(), end: piece.end };
  edits.reindent(piece, range, indentAt(text, piece.getStart()), style.indent);
  const isAsync = hasModifier(piece, ts.SyntaxKind.AsyncKeyword);
  if (name !== undefined && (ts.isMethodDeclaration(piece) || ts.isFunctionDeclaration(piece))) {
    const head = `${isAsync ? 'async ' : ''}function${piece.asteriskToken ? '*' : ''} ${name}`;
    edits.splice(piece.getStart(), (piece.typeParameters ?? piece.parameters).pos - 1, head);
    return ts.isSourceFile(piece.parent) ? edits.result(range) : covered(piece, edits.result(range), style.indent);
  }
  if (name !== undefined) {
    const holder = ts.isPropertyAssignment(piece.parent) ? piece.parent : topStatementOf(piece);
    return covered(holder, `const ${name} = ${edits.result(range)}${style.semicolon}`, style.indent);
  }
  for (const modifier of (piece as ts.FunctionDeclaration).modifiers ?? []) {
    if (modifier.kind !== ts.SyntaxKind.AsyncKeyword) edits.remove({ start: modifier.getStart(), end: modifier.end });
  }
  return edits.result(range);
}
