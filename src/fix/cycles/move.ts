// Declarations that both sides of a cycle need -> a new module. The old one still exports them.
import { ts } from 'ts-morph';
import { namesUsed } from '../../analysis/cuts/remedies.js';
import { groupBy, unique } from '../../base/collections.js';
import { listOf } from '../../base/wording.js';
import type { Edge } from '../../graph/types.js';
import { displayName, importRef, isImportRef } from '../../model/refs.js';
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
import { quoted } from '../syntax/style.js';
import { passedOn } from './bypass.js';
import { hasJsx, isType, moveSetOf, usesLeft, type MoveSet } from './move-set.js';
import { removeUnusedDocImports } from './doc-types.js';
import { newFileFor } from './file-name.js';
import { newModuleText } from './new-module.js';
import { redirect } from './redirect.js';
import { checkPlainPath, specifierFor } from './specifier.js';
import { replaceTaken, writeImport, type Taken } from './statements.js';
import { subjectsOf } from './subjects.js';

export function planMove(draft: Draft, edge: Edge): Change {
  const { to } = edge;
  const { names } = draft.graph;
  const elsewhere = passedOn(draft, edge);
  const own = namesUsed(edge).filter((name) => !elsewhere.has(name));
  const roots = new Map(own.map((name) => [name, names.exportsOf(to).get(name)?.ref ?? importRef(0)]));
  if (own.length === 0 || draft.contents.has(to.file) || [...roots.values()].some((ref) => isImportRef(ref)))
    throw new Postponed();
  const parsed = draft.open(to.file);
  const assignment = parsed.ast.statements.find(ts.isExportAssignment);
  if (assignment?.isExportEquals && to.facts.isEsSyntax) decline(`${to.file} uses "export ="`);
  if (roots.get('default') === 'default' && assignment && ts.isIdentifier(assignment.expression))
    roots.set('default', defaultVariable(parsed, assignment.expression));
  checkExports(parsed, own);
  // With a query, the file is loaded a second time, and the two would come to share what moves.
  for (const link of to.importers) if (!link.isWorker && link.glob === undefined) checkPlainPath(link);

  const moveSet = moveSetOf(draft, parsed, [...roots.values()]);
  const newNames = [...roots.values()].map(displayName);
  const file = newFileFor(
    draft,
    to.file,
    subjectsOf(parsed, unique(newNames), edge.from.file),
    hasJsx(parsed, moveSet),
  );
  const loader = draft.context.untracked.of(file).find(({ kind }) => kind === 'computed');
  if (loader) decline(`${loader.file} loads files by a computed path, and might pick up a new one`);
  const config = draft.project.tsconfigs.governing(to.file);
  if (config?.options.composite === true && matcherOf(config)(to.file) && !matcherOf(config)(file))
    decline(`${config.file} would have to list a new file`);

  const isWanted = (variable: Variable): boolean =>
    newNames.includes(variable.name) ||
    usesLeft(parsed, moveSet, variable).length > 0 ||
    isExported(topStatementOf(variable.declarations[0]!));
  const exported = [...moveSet.variables]
    .filter(isWanted)
    .sort((a, b) => a.declarations[0]!.pos - b.declarations[0]!.pos);
  const change = new Change();
  const text = newModuleText(parsed, moveSet, exported, () => specifierFor(draft, to, to.file));
  change.created.push({ file, text, like: to.file });
  leaveBehind(change.in(parsed), moveSet, exported, specifierFor(draft, to, file));

  const destinations = new Map([...roots].map(([name, root]) => [name, { file, name: displayName(root) }]));
  for (const { name } of edge.fact.names)
    if (exported.some((variable) => variable.name === name && names.exportsOf(to).get(name)?.ref === name))
      destinations.set(name, { file, name });
  redirect(draft, change, edge, new Map([...elsewhere, ...destinations]));
  change.summary = `${listOf(unique(newNames))} moved from ${to.file} to ${file}.`;
  return change;
}

/** `export default name` stays, and the declaration moves. It exports a copy, so that must be all the name ever holds. */
function defaultVariable({ scopes, file }: Parsed, name: ts.Identifier): string {
  const variable = scopes.variableOf(name);
  if (!variable || importOf(variable.declaration)) decline(`${file} exports ${name.text}, but does not declare it`);
  const isSet = variable.declarations.every((one) => !ts.isVariableDeclaration(one) || one.end <= name.pos);
  if (!isSet || scopes.usesOf(variable).some(isWritten))
    decline(`${file} exports a copy of ${name.text}, which changes`);
  return name.text;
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
