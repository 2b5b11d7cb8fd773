import { groupBy } from '../../base/collections.js';
import { namesCarried } from '../../graph/edge-wording.js';
import type { Graph } from '../../graph/graph.js';
import type { Edge } from '../../graph/types.js';
import type { Finding } from '../../model/report.js';
import { cycleDataOf, keyOfEdge, keyOfImport } from '../../model/cycle-data.js';
import type { CutData, GroupData } from './data.js';

/** The cycles among the findings, in terms of the graph's files and of `edges`. */
export function groupsOf(findings: readonly Finding[], graph: Graph, edges: readonly Edge[]): GroupData[] {
  const indexesByKey = groupBy(edges.keys(), (index) => keyOfEdge(edges[index]!));
  const idsOf = (files: string[]): number[] => files.flatMap((file) => graph.byFile.get(file)?.id ?? []);

  return findings.flatMap(({ rule, data }, finding): GroupData[] => {
    if (rule !== 'circular-import') return [];
    const { risk, files, unsafeEntries, imports, steps } = cycleDataOf(data);
    // One line can hold several imports of a file. Those that load it are counted before those that do not.
    const indexes = [...groupBy(imports, keyOfImport)].flatMap(([key, { length }]) =>
      (indexesByKey.get(key) ?? [])
        .toSorted((a, b) => Number(edges[a]!.kind !== 'load') - Number(edges[b]!.kind !== 'load'))
        .slice(0, length),
    );
    const cuts = steps.flatMap(({ title, remedy, imports: own }, position) =>
      own.flatMap((key): CutData[] => {
        const index = indexesByKey.get(keyOfImport(key))?.find((each) => indexes.includes(each));
        if (index === undefined) return [];
        const replacements = remedy === 'bypass-barrel' ? directImports(graph, edges[index]!) : [];
        return [{ import: index, rank: position + 1, advice: title, replacements }];
      }),
    );
    const freed = new Set(steps.flatMap(({ freedFiles }) => freedFiles));
    const left = idsOf(files.filter((file) => !freed.has(file)));
    return [{ finding, risk, files: idsOf(files), unsafeEntries: idsOf(unsafeEntries), imports: indexes, cuts, left }];
  });
}

function directImports(graph: Graph, edge: Edge): CutData['replacements'] {
  const byOrigin = groupBy(namesCarried(edge), (name) => graph.names.originOf(edge.to, name)?.module);
  return [...byOrigin].flatMap(([origin, names]) => (origin && origin !== edge.from ? [{ to: origin.id, names }] : []));
}
