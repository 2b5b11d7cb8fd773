// Whether a test that mocks a module would notice that one of its importers goes round it.

import { ts } from 'ts-morph';
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { movesWith } from '../../analysis/summaries/needs.js';
import { namesUsed } from '../../analysis/cuts/remedies.js';
import { isEdge, isRewritable, type Edge, type Import, type Module } from '../../graph/types.js';
import { LOADS_ORIGINAL } from '../../libraries/test-runners.js';
import type { BindingFact } from '../../model/facts.js';
import { importIndexOf, isImportRef, rootOf } from '../../model/refs.js';
import type { Draft } from '../draft.js';
import { importOf, isDynamicImport, isRequire, specifierOf } from '../syntax/modules.js';
import { contains, findAll, isFunctionValue, isInType, isWritten } from '../syntax/nodes.js';
import { hasWord } from '../texts.js';

const underTest = new WeakMap<Module, { loaded: ReadonlySet<Module>; used: ReadonlySet<Import> }>();

/** `names` would be taken from `files`, and no longer through `to`. */
export function mockerOf(
  draft: Draft,
  edge: Edge,
  to: Module,
  names: readonly string[],
  files: readonly string[],
): string | undefined {
  const { graph, context } = draft;
  const { from, fact } = edge;
  return context.untracked.of(to.file).find(({ kind, file, text }) => {
    const test = graph.byFile.get(file);
    if (kind !== 'mock') return false;
    // A set-up file mocks for tests that it does not import.
    if (!test || !/\b(test|it)(\.\w+)*\(/.test(text)) return true;
    const { loaded, used } = underTest.get(test) ?? { loaded: loadedBy(draft, test), used: importsUsedBy(graph, test) };
    underTest.set(test, { loaded, used });
    const isNewToTest = (target: string): boolean => graph.byFile.has(target) && !loaded.has(graph.byFile.get(target)!);
    const mayRun = used.has(edge) || fact.names.some(({ use }) => use !== 'later' && use !== 'type');
    return loaded.has(from) && ((mayRun && mayReplace(draft, test, to, names)) || files.some(isNewToTest));
  })?.file;
}

/** A factory that is written out in the test replaces only the names that the test spells. */
function mayReplace(draft: Draft, test: Module, mocked: Module, names: readonly string[]): boolean {
  if (!isRewritable(test) || names.some((name) => hasWord(draft.textOf(test.file), name))) return true;
  const { ast, scopes } = draft.open(test.file);
  const isMocked = (specifier: ts.Node | undefined): boolean => {
    const text = specifier && (specifierOf(specifier) ?? specifier);
    const found =
      text && ts.isStringLiteralLike(text) && draft.resolver.resolve(text.text, { file: test.file, syntax: 'import' });
    return !!found && found.kind === 'module' && found.file === mocked.file;
  };
  const isBorrowed = (code: ts.Node, seen = new Set<ts.Node>()): boolean =>
    findAll(code, (node) => isRequire(node) || isDynamicImport(node)).some((load) => !isMocked(load)) ||
    scopes.mentionsIn(code).some((name) => {
      const declaration = isInType(name) ? undefined : scopes.variableOf(name)?.declarations[0];
      if (!declaration || contains(code, declaration) || seen.has(declaration)) return false;
      const site = importOf(declaration);
      if (site) return draft.importAt(test.file, specifierOf(site)!.text)?.to !== undefined;
      return isBorrowed(declaration, seen.add(declaration));
    });
  const calls = findAll(ast, ts.isCallExpression).filter(
    (call) => isMocked(call.arguments[0]) && !isMocked(call) && !LOADS_ORIGINAL.test(call.expression.getText()),
  );
  return (
    calls.length === 0 ||
    calls.some(
      ({ arguments: [, factory] }) =>
        !factory || !isFunctionValue(factory) || computesKeys(factory) || isBorrowed(factory),
    )
  );
}

/** A proxy is trusted if it asks for keys by name, and hands the others on. */
function computesKeys(factory: ts.Node): boolean {
  const text = factory.getText();
  const isComputed = (node: ts.Node): boolean =>
    ts.isComputedPropertyName(node) ||
    ts.isIterationStatement(node, false) ||
    (ts.isElementAccessExpression(node) && isWritten(node));
  const picksKeys = /===\s*['"]/.test(text) && /(return|:)\s+\w+\[\w+\]/.test(text);
  const listsKeys =
    /\bObject\.(keys|entries|fromEntries)\b|\b(mapValues|mockObject|createMockFromModule|importMock|requireMock)\b/;
  return findAll(factory, isComputed).length > 0 || listsKeys.test(text) || (/\bProxy\b/.test(text) && !picksKeys);
}

/** A mock ends the way, unless the test asks for the original. */
function loadedBy({ context }: Draft, test: Module): Set<Module> {
  const isReplaced = ({ file }: Module): boolean =>
    context.untracked
      .of(file)
      .some(
        (mock) =>
          mock.kind === 'mock' && mock.file === test.file && !/import(Original|Actual)|requireActual/.test(mock.text),
      );
  const loaded = new Set([test]);
  for (const { imports } of loaded)
    for (const { to, kind } of imports) if (to && kind !== 'type' && !loaded.has(to) && !isReplaced(to)) loaded.add(to);
  return loaded;
}

/** Those of the test, and those that the declarations it takes need in their turn. */
function importsUsedBy({ names, programs }: AnalysedGraph, test: Module): Set<Import> {
  const used = new Set(test.imports);
  const seen = new Set<BindingFact>();
  const need = (module: Module, ref: string): void => {
    const binding = module.facts.isEsSyntax ? names.bindingsOf(module).get(rootOf(ref)) : undefined;
    const statements = programs.needsOf(module);
    if (isImportRef(ref)) used.add(module.imports[importIndexOf(ref)!]!);
    else if (!binding || !statements) for (const link of module.imports) used.add(link);
    else if (!seen.has(binding)) {
      seen.add(binding);
      for (const other of movesWith(statements, [binding.name])) if (isImportRef(other)) need(module, other);
    }
  };
  for (const link of used) {
    if (!isEdge(link) || link.kind === 'type') continue;
    for (const name of link.fact.names.length > 0 ? namesUsed(link) : ['*']) {
      const origin = name === '*' ? { module: link.to, ref: name } : names.originOf(link.to, name);
      if (origin) need(origin.module, origin.ref);
    }
  }
  return used;
}
