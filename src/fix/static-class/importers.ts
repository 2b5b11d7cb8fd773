// Follows a class from the modules that export it into those that import them.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import { isComponentFile } from '../../project/file-kinds.js';
import { kindAt } from '../../project/file-source.js';
import { decline } from '../decline.js';
import type { Draft } from '../draft.js';
import { checkExports } from '../syntax/forms.js';
import { bindingsOf, importedName, importSitesOf, isDynamicImport } from '../syntax/modules.js';
import { accessOn, isCalled, isExported, keyOf, keyText, rootOf, wrapped } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { hasWord } from '../texts.js';
import type { Route, Trace } from './trace.js';

export function followImporters(draft: Draft, trace: Trace): void {
  for (const { file, ...route } of trace.exposures.values()) {
    const module = draft.graph.byFile.get(file)!;
    checkUntrackedReferences(draft, file, route);
    // To an ES module, the `exports` of CommonJS are the default export.
    const isCommonJs = !module.facts.isEsSyntax || route.path.length === 0;
    checkDetectable(trace, module);
    if (!module.facts.isEsSyntax) checkExports(draft.open(file), route.path.slice(0, 1));

    const named = module.importers.filter(({ glob }) => glob === undefined);
    for (const importer of unique(named.map(({ from }) => from))) {
      const edges = named.filter(({ from }) => from === importer);
      const takes = (name: string): boolean =>
        name === '*' || name === route.path[0] || (isCommonJs && name === 'default');
      if (isComponentFile(importer.file) && !edges.some(({ fact }) => fact.names.some(({ name }) => takes(name))))
        continue;
      const parsed = draft.open(importer.file);
      const specifiers = edges.map(({ fact }) => fact.specifier);
      for (const site of importSitesOf(parsed, specifiers)) {
        followSite(draft, trace, parsed, site, route);
        if (isCommonJs && takesDefault(site))
          followSite(draft, trace, parsed, site, { ...route, path: ['default', ...route.path] });
      }
    }
  }
}

/** Node finds the names in `module.exports = { … }` for an ES module only up to the first value that is not a name. */
function checkDetectable({ uses }: Trace, { file, importers }: Module): void {
  const site = uses.exports.find(
    ({ parsed, node, handle }) => parsed.file === file && ts.isPropertyAssignment(node) && handle?.kind === 'property',
  );
  const importer = importers.find(({ from, fact }) => from.format === 'esm' && fact.syntax !== 'require');
  if (site && importer) decline(`Node would not find the new exports of ${file} for ${importer.from.file}`);
}

function takesDefault(node: ts.Node): boolean {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || isDynamicImport(node);
}

function checkUntrackedReferences({ context, project }: Draft, file: string, { path: [name] }: Route): void {
  const declarations = file.replace(/\.([cm]?)jsx?$/, '.d.$1ts');
  if (declarations !== file && kindAt(project.source, declarations)) decline(`${declarations} would be out of date`);
  const isUnnamed = name === undefined || name === 'default';
  for (const reference of context.untracked.of(file)) {
    const mayUse =
      (name !== undefined && name !== '*' && hasWord(reference.text, name)) || (isUnnamed && !reference.isSelective);
    if (reference.kind === 'mock') decline(`${reference.file} mocks ${file}`);
    if (reference.kind === 'computed') decline(`${reference.file} may load ${file} by a computed path`);
    if (mayUse && reference.kind === 'comment') decline(`a doc comment in ${reference.file} uses it as a type`);
    if (mayUse && reference.kind === 'unresolved')
      decline(`an import in ${reference.file} that leads nowhere may mean it`);
    if (mayUse && reference.kind === 'path') decline(`${reference.file} names ${file} in a string`);
    if (mayUse) decline(`${reference.file} uses it, and is not among the analysed files`);
  }
}

function followSite(draft: Draft, trace: Trace, parsed: Parsed, node: ts.Node, route: Route): void {
  const [first, ...rest] = route.path;
  if (ts.isImportDeclaration(node)) {
    for (const binding of bindingsOf(node)) {
      if (!ts.isNamespaceImport(binding)) {
        if (importedName(binding) === first) trace.followTaken(parsed, binding, route);
      } else trace.followBinding(parsed, binding.name, route);
    }
  } else if (ts.isExportDeclaration(node)) {
    const { exportClause } = node;
    if (!exportClause) {
      const isHidden = draft.graph.names.exportsOf(draft.graph.byFile.get(parsed.file)!).has(first ?? '');
      // Even where the class does not get through, its members will. No code can ask for the name `*`.
      if (first !== 'default' && !isHidden) trace.expose(parsed.file, route);
      else if (rest.length === 0 && !route.isWhole) trace.expose(parsed.file, { ...route, path: ['*'] });
    } else if (ts.isNamespaceExport(exportClause)) {
      trace.expose(parsed.file, { ...route, path: [exportClause.name.text, ...route.path] });
    } else {
      for (const element of exportClause.elements.filter((candidate) => importedName(candidate) === first)) {
        const name = element.name.text;
        if (rest.length === 0 && !route.isWhole) trace.export(parsed, { node: element, name });
        else trace.expose(parsed.file, { ...route, path: [name, ...rest] });
      }
    }
  } else if (ts.isImportEqualsDeclaration(node)) {
    if (isExported(node)) trace.lost(node);
    trace.followBinding(parsed, node.name, route);
  } else if (ts.isImportTypeNode(node)) {
    if (!node.qualifier || keyText(rootOf(node.qualifier)) === first) trace.lost(node);
  } else if (isDynamicImport(node)) {
    followPromise(trace, parsed, node, route);
  } else {
    trace.follow(parsed, node, route);
  }
}

function followPromise(trace: Trace, parsed: Parsed, call: ts.CallExpression, route: Route): void {
  const { parent } = wrapped(call);
  if (ts.isAwaitExpression(parent)) return trace.follow(parsed, parent, route);
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return;
  const then = accessOn(call);
  const [callback] =
    then && keyOf(then) === 'then' && isCalled(then) ? (then.parent as ts.CallExpression).arguments : [];
  if (!callback || !ts.isArrowFunction(callback)) return trace.lost(call);
  const [parameter] = callback.parameters;
  if (parameter?.dotDotDotToken) trace.lost(parameter);
  if (parameter) trace.followBinding(parsed, parameter.name, route);
}
