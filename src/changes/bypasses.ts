// An import that goes round a barrel takes what its file took before, so it makes no cycle worse.
import { namesUsed, passedOnFrom } from '../analysis/plans/names-taken.js';
import { unique } from '../base/collections.js';
import type { Entries, Entry } from '../baseline/entries.js';
import type { Graph } from '../graph/graph.js';
import { isEdge, type Edge } from '../graph/types.js';
import { linkedOf, type EarlierVersion, type Version } from './versions.js';

/** An entry for each import of the edited files that takes only what a known import took through a barrel. */
export async function bypassesOfKnown(
  known: Entries,
  edited: ReadonlySet<string>,
  version: Version,
  earlier: EarlierVersion,
): Promise<Entry[]> {
  const files = unique([...known].flatMap(({ file, isImport }) => (isImport && edited.has(file) ? file : [])));
  if (files.length === 0) return [];
  const { graph } = await linkedOf(version);
  const before = (await linkedOf(earlier)).graph;
  const entryOf = ({ from, to }: Edge, amount = 0): Entry => ({
    file: from.file,
    rule: 'circular-import',
    name: to.file,
    isImport: true,
    amount,
  });
  return files.flatMap((file) => {
    // By the file that declares a name, and that name: the risk that is known for the import of the barrel.
    const risks = new Map<string, number>();
    for (const edge of loadsOf(before, file)) {
      for (const name of namesUsed(edge)) {
        const origin = passedOnFrom(before, edge, name);
        const risk = known.amountOf(entryOf(edge));
        if (origin && risk > 0) risks.set(`${origin.module.file}\0${origin.name}`, risk);
      }
    }
    return loadsOf(graph, file).flatMap((edge) => {
      const own = namesUsed(edge).map((name) => risks.get(`${edge.to.file}\0${name}`) ?? 0);
      return own.length > 0 && !own.includes(0) ? entryOf(edge, Math.min(...own)) : [];
    });
  });
}

function loadsOf({ byFile }: Graph, file: string): Edge[] {
  return (byFile.get(file)?.imports ?? []).filter(isEdge).filter(({ kind }) => kind === 'load');
}
