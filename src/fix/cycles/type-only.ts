// An import that carries no value -> one that is erased.
import type { Edge } from '../../graph/types.js';
import { decline } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { mayBeJsxFactory, specifierOf } from '../syntax/modules.js';
import { readImport, siteOf, writeTypeImport } from './statements.js';

export function planTypeOnly(draft: Draft, edge: Edge): Change {
  const parsed = draft.openImports(edge.from.file);
  const site = siteOf(draft, parsed, edge);
  const { node, form, taken } = readImport(parsed, site);
  const change = new Change();
  const edits = change.in(parsed);
  change.summary = `The import of ${edge.to.file} is now type-only.`;
  const { scopes, isTypeScript } = parsed;
  const used = taken.filter(({ local }) => form === 'export' || scopes.usesOf(scopes.lookUp(local, node)!).length > 0);

  if (isTypeScript && /^(im|ex)port$/.test(form) && (taken.length === 1 || taken.every(({ element }) => element))) {
    edits.insert(node.getStart() + form.length, ' type');
    for (const { element, isMarked } of taken)
      if (element && isMarked) edits.splice(element.getStart(), (element.propertyName ?? element.name).getStart(), '');
    return change;
  }
  if (taken.some(({ local }) => mayBeJsxFactory(parsed, local))) decline('JSX may rely on the import');
  edits.replaceStatement(node, writeTypeImport(parsed, form, isTypeScript ? taken : used, specifierOf(site)!.text));
  if (!isTypeScript && used.length === 0) change.summary = `The unused import of ${edge.to.file} is removed.`;
  return change;
}
