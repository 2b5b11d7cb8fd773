// Declarations -> a new module. The old one passes them on, until their importers have followed.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import { displayName } from '../../model/refs.js';
import { kindAt } from '../../project/file-source.js';
import { matcherOf } from '../../project/governing.js';
import { decline, Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { topOf } from '../syntax/comments.js';
import type { Edits } from '../syntax/edits.js';
import { checkExports } from '../syntax/forms.js';
import { exportedValueOf, importOf, mayBeJsxFactory, specifierOf } from '../syntax/modules.js';
import { isDefaultExport, isDirective, isExported, isInType, isWritten, topStatementOf } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { braces, quoted } from '../syntax/style.js';
import { listerOf } from '../whole-users.js';
import { removeUnusedDocImports } from './doc-types.js';
import { isType, moveSetOf, usesLeft, type MoveSet } from './move-set.js';
import { newModuleText } from './new-module.js';
import { checkPlainPath, specifierFor } from './specifier.js';
import { replaceTaken, writeImport, type Taken } from './statements.js';

/** A move in terms that hold from one analysis to the next. */
export interface Relocation {
  origin: string;
  file: string;
  /** The top-level names that it is about, and all that go. */
  roots: string[];
  names: string[];
  isUpward: boolean;
}

export function planMove(draft: Draft, { origin, file, roots, names, isUpward }: Relocation): Change {
  if (draft.contents.has(origin)) throw new Postponed();
  const old = draft.graph.byFile.get(origin)!;
  const parsed = draft.open(origin);
  const assignment = parsed.ast.statements.find(ts.isExportAssignment);
  if (assignment?.isExportEquals && old.facts.isEsSyntax) decline(`${origin} uses "export ="`);
  if (assignment && ts.isIdentifier(assignment.expression) && names.includes(assignment.expression.text))
    checkDefaultCopy(parsed, assignment.expression);
  checkExports(
    parsed,
    old.facts.exports.filter(({ ref }) => names.includes(ref)).map(({ name }) => name),
  );
  // With a query, the file is loaded a second time, and the two would come to share what moves.
  for (const link of old.importers) if (!link.isWorker && link.glob === undefined) checkPlainPath(link);
  checkNewFile(draft, origin, file);

  const moveSet = moveSetOf(draft, parsed, names, isUpward);
  const newNames = roots.map(displayName);
  const isWanted = (variable: Variable): boolean =>
    newNames.includes(variable.name) ||
    usesLeft(parsed, moveSet, variable).length > 0 ||
    isExported(topStatementOf(variable.declarations[0]!));
  const exported = [...moveSet.variables]
    .filter(isWanted)
    .sort((a, b) => a.declarations[0]!.pos - b.declarations[0]!.pos);
  const change = new Change();
  const borrowed = [...moveSet.borrowed].map(([variable, isValue]) => lend(draft, change, parsed, variable, isValue));
  const text = newModuleText(parsed, moveSet, exported, borrowed, () => specifierFor(draft, old, origin));
  change.created.push({ file, text, like: origin });
  leaveBehind(change.in(parsed), moveSet, exported, specifierFor(draft, old, file));
  change.summary = `${listOf(newNames)} moved from ${origin} to ${file}.`;
  return change;
}

function checkNewFile({ project, context, contents }: Draft, origin: string, file: string): void {
  if (contents.has(file) || kindAt(project.source, file)) decline(`${file} exists already`);
  const loader = context.untracked.of(file).find(({ kind }) => kind === 'computed');
  if (loader) decline(`${loader.file} loads files by a computed path, and might pick up a new one`);
  const config = project.tsconfigs.governing(origin);
  if (config?.options.composite === true && matcherOf(config)(origin) && !matcherOf(config)(file))
    decline(`${config.file} would have to list a new file`);
}

/** Has the old file export what the moved code still needs of it. */
function lend(draft: Draft, change: Change, parsed: Parsed, variable: Variable, isValue: boolean): Taken {
  const { file, style } = parsed;
  const { name: local, declarations } = variable;
  const known = draft.graph.byFile
    .get(file)!
    .facts.exports.find(({ ref, typeOnly }) => ref === local && !(typeOnly && isValue));
  const taken = { name: known?.name ?? local, local, isMarked: !isValue };
  if (known) return taken;
  const lister = isValue ? listerOf(draft, file) : undefined;
  if (lister !== undefined) decline(`${lister} would notice the new export ${local}`);
  const statements = declarations.map(topStatementOf);
  if ((isValue || isType(variable)) && statements.every((one) => parsed.scopes.declaredIn(one).length === 1))
    for (const statement of statements) change.in(parsed).insert(statement.getStart(), 'export ');
  else
    change
      .in(parsed)
      .insertAfter(statements.at(-1)!, `export ${isValue ? '' : 'type '}${braces(style, [local])}${style.semicolon}`);
  change.exported.push({ file, name: local });
  return taken;
}

/** `export default name` stays, and the declaration moves. It exports a copy, so that must be all the name ever holds. */
function checkDefaultCopy({ scopes, file }: Parsed, name: ts.Identifier): void {
  const variable = scopes.variableOf(name)!;
  const isSet = variable.declarations.every((one) => !ts.isVariableDeclaration(one) || one.end <= name.pos);
  if (!isSet || scopes.usesOf(variable).some(isWritten))
    decline(`${file} exports a copy of ${name.text}, which changes`);
}

function leaveBehind(edits: Edits, moveSet: MoveSet, exported: readonly Variable[], specifier: string): void {
  const { parsed } = edits;
  const { ast, style } = parsed;
  const isEsModule = ts.isExternalModule(ast);
  const reExports: Taken[] = [];
  for (const statement of moveSet.statements) {
    const value = isEsModule ? undefined : exportedValueOf(statement);
    if (value) {
      const key = ((statement as ts.ExpressionStatement).expression as ts.BinaryExpression)
        .left as ts.PropertyAccessExpression;
      edits.replace(
        statement,
        `${key.getText()} = require(${quoted(style, specifier)}).${key.name.text}${style.semicolon}`,
      );
      continue;
    }
    edits.removeParagraph(statement);
    const isNameless =
      ts.isExportAssignment(statement) || (isDefaultExport(statement) && !(statement as ts.FunctionDeclaration).name);
    if (isNameless && !reExports.some(({ name }) => name === 'default'))
      reExports.push({ name: 'default', local: 'default', isMarked: false });
  }

  const imports: Taken[] = [];
  for (const variable of exported) {
    const { name } = variable;
    const statement = topStatementOf(variable.declarations[0]!);
    const uses = usesLeft(parsed, moveSet, variable);
    const isMarked = parsed.isTypeScript && (isType(variable) || (uses.length > 0 && uses.every(isInType)));
    if (uses.length > 0) imports.push({ name, local: name, isMarked });
    if (isExported(statement))
      reExports.push({ name, local: isDefaultExport(statement) ? 'default' : name, isMarked: isType(variable) });
  }
  const removed = removeUnusedImports(edits, moveSet);
  removeUnusedDocImports(edits, moveSet);
  const lines = [
    ...writeImport(style, isEsModule ? 'import' : 'const', imports, specifier),
    ...writeImport(style, 'export', reExports, specifier),
  ];
  if (lines.length === 0) return;
  // Where imports run in place, the new one must come before any that can lead back here and read the exports.
  const firstCode = ast.statements.findIndex((statement) => !isDirective(statement) && !specifierOf(statement));
  const leading = ast.statements.slice(0, firstCode < 0 ? undefined : firstCode).filter(specifierOf);
  const anchor = leading.findLast((statement) => !removed.has(statement));
  const isFollowedByImport =
    !isEsModule || ast.statements.some((statement) => ts.isImportDeclaration(statement) && !removed.has(statement));
  if (anchor) edits.insertAfter(anchor, lines.join('\n'));
  else edits.insert(topOf(ast), `${lines.join('\n')}\n${isFollowedByImport || leading.length > 0 ? '' : '\n'}`);
}

/** Those that only the moved code used. Returns the statements that are gone. */
function removeUnusedImports(edits: Edits, moveSet: MoveSet): Set<ts.Node> {
  const { parsed } = edits;
  const isUnused = (variable: Variable): boolean =>
    usesLeft(parsed, moveSet, variable).length === 0 && !mayBeJsxFactory(parsed, variable.name);
  const removed = new Set<ts.Node>();
  for (const [site, unused] of groupBy([...moveSet.imports.keys()].filter(isUnused), (one) =>
    importOf(one.declaration)!,
  ))
    if (!replaceTaken(edits, site, new Map(unused.map(({ name }) => [name, []])))) removed.add(site);
  return removed;
}
