// An import that carries no value -> one that is erased.
import { ts } from 'ts-morph';
import type { Edge } from '../../graph/types.js';
import { decline } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { bindingsOf } from '../syntax/modules.js';
import { readImport, siteOf, writeTypeImport } from './statements.js';

export function planTypeOnly(draft: Draft, edge: Edge): Change {
  const parsed = draft.open(edge.from.file);
  const { node, specifier } = siteOf(draft, parsed, edge);
  const change = new Change();
  const edits = change.in(parsed);
  change.summary = `The import of ${edge.to.file} is now type-only.`;

  const list = ts.isImportDeclaration(node)
    ? bindingsOf(node)
    : ts.isExportDeclaration(node)
      ? node.exportClause
      : undefined;
  const parts = Array.isArray(list) ? list : list && ts.isNamedExports(list) ? list.elements : [];
  if (!parsed.isTypeScript) {
    const { form, taken, node: statement } = readImport(node);
    if (/<[A-Za-z>]/.test(parsed.text) && taken.some(({ local }) => /^(React|h|jsx|Fragment)$/.test(local)))
      decline('JSX may rely on the import');
    const used = taken.filter(({ local }) => parsed.scopes.referencesTo(parsed.scopes.lookUp(local, node)!).length > 0);
    edits.replaceStatement(statement, writeTypeImport(parsed, form, used, specifier.text));
    if (used.length === 0) change.summary = `The unused import of ${edge.to.file} is removed.`;
  } else if (parts.length > 1 && ts.isImportClause(parts[0]!)) {
    const { form, taken } = readImport(node);
    edits.replaceStatement(node, writeTypeImport(parsed, form, taken, specifier.text));
  } else {
    edits.insert(
      node
        .getChildren()
        .find((token) => token.kind === ts.SyntaxKind.ImportKeyword || token.kind === ts.SyntaxKind.ExportKeyword)!.end,
      ' type',
    );
    for (const part of parts) {
      if (ts.isImportOrExportSpecifier(part) && part.isTypeOnly)
        edits.splice(part.getStart(), (part.propertyName ?? part.name).getStart(), '');
    }
  }
  return change;
}
