// The graph of one file's declarations.
import { getOrCreate, weakMemo } from '../../base/collections.js';
import type { Needs } from '../../model/program.js';
import { EXPORTS, isBelow, type Ref } from '../../model/refs.js';

/** The declarations, and all that they need in their turn. A variable takes along the functions that assign it. */
export function movesWith(statements: readonly Needs[], roots: readonly Ref[]): Set<Ref> {
  const byName = statementsByName(statements);
  const needed = new Set(roots);
  for (const name of needed) {
    for (const { declares, mentions } of byName.get(name) ?? []) {
      // What an export is made of does not need the export.
      for (const other of declares) if (!isBelow(other, EXPORTS) && other !== EXPORTS) needed.add(other);
      for (const other of mentions) needed.add(other);
    }
  }
  return needed;
}

export const statementsByName = weakMemo((statements: readonly Needs[]) => {
  const byName = new Map<Ref, Needs[]>();
  for (const statement of statements)
    for (const name of [...statement.declares, ...statement.assigns])
      getOrCreate(byName, name, () => []).push(statement);
  return byName;
});
