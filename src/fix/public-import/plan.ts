// An import that goes past a public entry -> the import of that public entry.
import type { Finding } from '../../model/report.js';
import { checkBarrels } from '../cycles/barrels.js';
import { redirect } from '../cycles/redirect.js';
import { checkPlainPath } from '../cycles/specifier.js';
import { repoint, siteOf } from '../cycles/statements.js';
import { decline, Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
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
  checkPlainPath(edge);
  checkUsable(draft, edge, entry, specifier);

  const change = new Change();
  change.summary = `It now imports from "${specifier}".`;
  if (entry === edge.to) {
    const parsed = draft.open(file);
    repoint(change.in(parsed), siteOf(draft, parsed, edge), specifier);
    return change;
  }
  if (edge.kind !== 'type') checkNewLoads(draft, edge, entry);
  const offered = names.map(([, name]) => name);
  for (const barrel of checkBarrels(draft, from, entry, offered)) {
    const mock = draft.context.untracked.of(barrel.file).find(({ kind }) => kind === 'mock');
    if (mock) decline(`${mock.file} mocks ${barrel.file}`);
  }
  redirect(draft, change, edge, new Map(names.map(([old, name]) => [old, { file: entryFile, name }])), specifier);
  return change;
}
