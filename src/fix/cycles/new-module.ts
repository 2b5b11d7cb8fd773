// The text of the module that moved declarations go to.
import { ts } from 'ts-morph';
import { groupBy, partition } from '../../base/collections.js';
import { isFileComment, withComments } from '../syntax/comments.js';
import { CLOSES_REGION, commentsAbove, OPENS_REGION, regionMarksIn, underDirectivesOf } from '../syntax/directives.js';
import { Edits } from '../syntax/edits.js';
import { exportedValueOf, importOf, specifierOf } from '../syntax/modules.js';
import { isDefaultExport, isDirective, isExported, topStatementOf } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { braces } from '../syntax/style.js';
import { hasJsx, type MoveSet } from './move-set.js';
import { docImportsFor } from './doc-types.js';
import { readImport, writeImport, writeTypeImport, type Taken } from './statements.js';

/** These hold for the whole file wherever they stand. */
const LINTER_SETTING = /^\/\*\s*(eslint(-env)?|globals?)\s/;

export function newModuleText(
  parsed: Parsed,
  moveSet: MoveSet,
  exported: readonly Variable[],
  borrowed: readonly Taken[],
  oldSpecifier: () => string,
): string {
  const { ast, style, text } = parsed;
  const isEsModule = ts.isExternalModule(ast);
  const edits = new Edits(parsed);
  for (const statement of isEsModule ? moveSet.statements : []) {
    const declares = parsed.scopes.declaredIn(statement).some((variable) => exported.includes(variable));
    const keyword = (statement as ts.FunctionDeclaration).modifiers?.find(
      ({ kind }) => kind === ts.SyntaxKind.DefaultKeyword,
    );
    if (declares && isDefaultExport(statement)) edits.remove({ start: keyword!.getStart(), end: keyword!.end });
    else if (declares && !isExported(statement)) edits.insert(statement.getStart(), 'export ');
  }
  const body = moveSet.statements.map((statement, index) => {
    const { start } = withComments(statement);
    const previous = moveSet.statements[index - 1];
    const isAdjacent = previous?.end === statement.pos && !/\n\s*\n/.test(text.slice(statement.pos, start));
    const marks = marksBetween(ast, previous?.end ?? ast.statements[0]!.getStart(), start);
    const code = [...marks, edits.result(withComments(statement))].join(style.lineEnd);
    return `${previous ? style.lineEnd.repeat(isAdjacent ? 1 : 2) : ''}${code}`;
  });
  const [nextMark] = regionMarksIn(ast, { start: moveSet.statements.at(-1)!.end, end: text.length });
  if (nextMark && CLOSES_REGION.test(nextMark.text)) body.push(style.lineEnd + nextMark.text);

  const [types, values] = partition(borrowed, ({ isMarked }) => isMarked);
  const imports = [
    ...docImportsFor(parsed, moveSet, oldSpecifier),
    ...importsFor(parsed, moveSet),
    ...(values.length > 0 ? writeImport(style, 'import', values, oldSpecifier()) : []),
    ...(types.length > 0 ? writeTypeImport(parsed, 'import', types, oldSpecifier()) : []),
  ];
  const names = exported.map(({ name }) => name);
  const assignsExports = moveSet.statements.some(exportedValueOf);
  const closing = assignsExports
    ? names.map((name) => `exports.${name} = ${name}${style.semicolon}`)
    : [`module.exports = ${braces(style, names)}${style.semicolon}`];
  const sections = [headerOf(parsed), imports, [body.join('')], isEsModule ? [] : closing].filter(
    (lines) => lines.length > 0,
  );
  return sections.map((lines) => lines.join(style.lineEnd) + style.lineEnd).join(style.lineEnd);
}

/** The licence, pragmas and directives, which hold for the moved code as well. */
function headerOf({ ast }: Parsed): string[] {
  const comments = ast.statements.flatMap((statement, index) =>
    commentsAbove(statement)
      .map(({ text }) => text)
      .filter((text) => isFileComment(text) && (index === 0 || LINTER_SETTING.test(text))),
  );
  const kept = comments.flatMap((text) =>
    /@(import|typedef|callback|file|fileoverview|module)\b/.test(text)
      ? (text.match(/@jsx\w*[ \t]+[^\s*]+/g) ?? []).map((pragma) => `/** ${pragma} */`)
      : text,
  );
  return [...kept, ...ast.statements.filter(isDirective).map((directive) => directive.getText())];
}

/** What switches checks off or on between two places, without the regions that lie wholly between them. */
function marksBetween(ast: ts.SourceFile, start: number, end: number): string[] {
  const rulesOf = (mark: string): string => mark.replace(/^\W+[\w:-]+( ignore \w+)?|(\s--|: ).*|\*\/|\s/gs, '');
  const marks: string[] = [];
  for (const { text } of regionMarksIn(ast, { start, end })) {
    const last = marks.at(-1) ?? '';
    if (CLOSES_REGION.test(text) && OPENS_REGION.test(last) && rulesOf(last) === rulesOf(text)) marks.pop();
    else marks.push(text);
  }
  return marks;
}

function importsFor(parsed: Parsed, moveSet: MoveSet): string[] {
  const pragma = /@jsx\s+([\w$]+)/.exec(parsed.text)?.[1];
  const factory = hasJsx(parsed, moveSet) ? parsed.scopes.lookUp(pragma ?? 'React', parsed.ast) : undefined;
  const needed = new Map([
    ...moveSet.imports,
    ...(factory && importOf(factory.declarations[0]!) ? [[factory, true] as const] : []),
  ]);
  const bySite = groupBy(needed.keys(), ({ declarations }) => importOf(declarations[0]!)!);
  return [...bySite]
    .sort(([a], [b]) => a.pos - b.pos)
    .flatMap(([site, variables]) => {
      const covered = (code: string): string =>
        code.startsWith('/') ? code : underDirectivesOf(topStatementOf(site), code, parsed.style.lineEnd);
      const { form, taken } = readImport(parsed, site);
      const parts = taken.filter(({ local }) => variables.some(({ name }) => name === local));
      const { text } = specifierOf(site)!;
      return variables.some((variable) => needed.get(variable))
        ? writeImport(parsed.style, form, parts, text).map(covered)
        : writeTypeImport(parsed, form, parts, text).map(covered);
    });
}
