// An import that goes past a public entry -> the import of that public entry.
import type { Finding } from '../../model/report.js';
import type { Module } from '../../graph/types.js';
import { redirect } from '../cycles/redirect.js';
import { siteOf } from '../cycles/statements.js';
import { decline, Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { quoted } from '../syntax/style.js';
import { replacerOf } from '../whole-users.js';
import { checkNewLoads, checkUsable } from './obstacles.js';

interface Replacement {
  file: string;
  specifier: string;
  names: [old: string, name: string][];
}

export function planPublicImport(draft: Draft, { file, line, symbol, data }: Finding): Change {
  const { file: entryFile, specifier, names } = data.replacement as Replacement;
  const from = draft.graph.byFile.get(file)!;
  const link = from.imports.find(({ fact }) => fact.specifier === symbol && fact.line === line);
  // Two imports of one file may end up in one statement, so each waits for the one before.
  if (!link || draft.contents.has(file)) throw new Postponed();
  const edge = { ...link, to: draft.graph.byFile.get(data.target as string)! };
  const entry = draft.graph.byFile.get(entryFile)!;
  const found = draft.resolver.resolve(specifier, {
    file,
    syntax: edge.fact.syntax === 'require' || from.format === 'commonjs' ? 'require' : 'import',
  });
  if (found.kind !== 'module' || found.file !== entryFile)
    decline(`"${specifier}" does not lead to ${entryFile} from here`);
  checkUsable(draft, edge, entry, specifier);

  const change = new Change();
  change.summary = `It now imports from "${specifier}".`;
  if (entry === edge.to) {
    const parsed = draft.open(file);
    const { specifier: literal } = siteOf(draft, parsed, edge);
    change.in(parsed).replace(literal, quoted({ ...parsed.style, quote: literal.getText()[0]! }, specifier));
    return change;
  }
  if (edge.kind !== 'type') checkNewLoads(draft, edge, entry);
  for (const barrel of barrelsBetween(entry, edge.to)) {
    const mock = draft.context.untracked.of(barrel.file).find(({ kind }) => kind === 'mock');
    if (mock) decline(`${mock.file} mocks ${barrel.file}`);
    const replacer = replacerOf(
      draft,
      barrel,
      names.map(([, name]) => name),
    );
    if (replacer !== undefined) decline(`${replacer} may replace what ${barrel.file} exports`);
    // CommonJS hands on the value that a variable had at load, and an object that is not the method's own.
    if (
      !barrel.facts.isEsSyntax &&
      (/\bthis\b/.test(draft.textOf(edge.to.file)) || draft.graph.state.in(edge.to).length > 0)
    )
      decline(`${barrel.file} passes on copies of what ${edge.to.file} exports`);
  }
  redirect(draft, change, edge, new Map(names.map(([old, name]) => [old, { file: entryFile, name }])), specifier);
  return change;
}

/** The public entry, and the files through which it may pass the target's exports on. */
function barrelsBetween(entry: Module, target: Module): Module[] {
  const below = new Set([entry]);
  for (const { imports } of below)
    for (const { to, fact } of imports)
      if (to && to !== target && fact.names.some(({ use }) => use === 'export')) below.add(to);
  const above = new Set([target]);
  for (const { importers } of above) for (const { from } of importers) if (below.has(from)) above.add(from);
  return [...new Set([entry, ...above])].filter((module) => module !== target);
}
