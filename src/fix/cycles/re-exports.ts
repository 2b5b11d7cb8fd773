// What a file still passes on after declarations have left it.
import { ts } from 'ts-morph';
import { isPublic } from '../../analysis/plans/exposure.js';
import { isStarExport } from '../../analysis/plans/names-taken.js';
import { groupBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import { kindAt } from '../../project/file-source.js';
import { Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import type { Edits } from '../syntax/edits.js';
import { importOf } from '../syntax/modules.js';
import { isInLink } from '../syntax/nodes.js';
import { hasWord } from '../texts.js';
import { specifierFor } from './specifier.js';
import { replaceTaken, siteOf, writeImport } from './statements.js';

/** The names under which the module passes on what the files declare. */
export function namesPassedOn({ graph }: Draft, module: Module, files: ReadonlySet<string>): string[] {
  const names = [...graph.names.exportsOf(module).keys()];
  return names.filter((name) => files.has(graph.names.originOf(module, name)?.module.file ?? ''));
}

/** A `.d.ts` beside it describes its exports, and those of no new file. */
export function hasTypeFile({ project }: Draft, { file }: Module): boolean {
  const declarations = file.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
  return declarations !== file && kindAt(project.source, declarations) !== undefined;
}

/** `isNew` if no other code can know the name yet. */
export function isStillNeeded(draft: Draft, module: Module, name: string, isNew: boolean): boolean {
  const { graph, context } = draft;
  const takes = ({ fact }: Edge): boolean => fact.names.some((taken) => taken.name === name);
  if (module.importers.some(takes)) return true;
  if (isNew) return false;
  const mayTake = (edge: Edge): boolean =>
    isStarExport(edge)
      ? name !== 'default' && !graph.names.exportsOf(edge.from).has(name)
      : edge.glob !== undefined || edge.kind === 'lazy' || edge.fact.names.some((taken) => taken.name === '*');
  return (
    isPublic(graph, module) ||
    module.importers.some(mayTake) ||
    hasTypeFile(draft, module) ||
    context.untracked
      .of(module.file)
      .some(
        ({ kind, text, isSelective }) =>
          kind === 'mock' || kind === 'computed' || hasWord(text, name) || (name === 'default' && !isSelective),
      )
  );
}

export function planDropExports(draft: Draft, { file }: Module, names: readonly string[]): Change {
  if (draft.contents.has(file)) throw new Postponed();
  const change = new Change();
  const parsed = draft.open(file);
  const edits = change.in(parsed);
  for (const node of parsed.ast.statements.filter(ts.isExportDeclaration)) {
    const all = node.exportClause && ts.isNamedExports(node.exportClause) ? node.exportClause.elements : undefined;
    const dropped = all?.filter(({ name }) => names.includes(name.text)) ?? [];
    if (dropped.length === 0) continue;
    if (dropped.length === all!.length) edits.replaceStatement(node, []);
    else for (const element of dropped) edits.replaceElement(all!, element, []);
    if (!node.moduleSpecifier) dropImportsOf(edits, dropped);
  }
  return change;
}

function dropImportsOf(edits: Edits, exports: readonly ts.ExportSpecifier[]): void {
  const { scopes } = edits.parsed;
  const unused = exports
    .map(({ propertyName, name }) => scopes.lookUp((propertyName ?? name).text, name)!)
    .filter((variable) =>
      scopes.usesOf(variable).every((use) => isInLink(use) || exports.includes(use.parent as ts.ExportSpecifier)),
    );
  for (const [site, own] of groupBy(unused, ({ declaration }) => importOf(declaration)!))
    replaceTaken(edits, site, new Map(own.map(({ name }) => [name, []])));
}

/** A barrel that passes on all of a file goes on offering what has left that. */
export function planExportBeside(draft: Draft, star: Edge, file: string): Change {
  const { graph } = draft;
  const change = new Change();
  const parsed = draft.open(star.from.file);
  const taken = namesPassedOn(draft, star.to, new Set([file]))
    .filter((name) => !graph.names.exportsOf(star.from).has(name))
    .map((local) => ({ name: graph.names.originOf(star.to, local)!.name, local, isMarked: false }));
  const lines = writeImport(parsed.style, 'export', taken, specifierFor(draft, star.from, file, star));
  change.in(parsed).insertAfter(siteOf(draft, parsed, star), lines.join('\n'));
  return change;
}
