// The cycles among the findings, in terms of the graph's files and imports.
import { edgesFrom, shortestRoute } from '../../analysis/cycles/shortest.js';
import { groupBy, unique } from '../../base/collections.js';
import { namesCarried } from '../../graph/edge-wording.js';
import type { Graph } from '../../graph/graph.js';
import type { Edge } from '../../graph/types.js';
import { cycleDataOf, keyOfEdge, keyOfImport, unitCycleDataOf } from '../../model/cycle-data.js';
import type { ImportKey, StepData } from '../../model/cycle-data.js';
import type { Finding } from '../../model/report.js';
import type { GroupData, PageData, PlanStepData } from './data.js';

type Cycles = Pick<PageData, 'groups' | 'packageCycles'>;

export function cyclesOf(findings: readonly Finding[], graph: Graph, edges: readonly Edge[]): Cycles {
  const byKey = groupBy(edges, keyOfEdge);
  const indexes = new Map(edges.map((edge, index) => [edge, index]));
  const indexOf = (edge: Edge): number => indexes.get(edge)!;
  const idsOf = (files: string[]): number[] => files.flatMap((file) => graph.byFile.get(file)?.id ?? []);
  // One line can hold several imports of a file. Those that load it are counted before those that do not.
  const edgesAt = (imports: ImportKey[]): Edge[] =>
    [...groupBy(imports, keyOfImport)].flatMap(([key, { length }]) =>
      (byKey.get(key) ?? []).toSorted((a, b) => Number(a.kind !== 'load') - Number(b.kind !== 'load')).slice(0, length),
    );

  const groups = findings.flatMap(({ rule, data }, finding): GroupData[] => {
    if (rule !== 'circular-import') return [];
    const { risk, files, unsafeEntries, imports, steps } = cycleDataOf(data);
    const own = edgesAt(imports);
    const left = new Set(own);
    const stepOf = (step: StepData): PlanStepData => {
      const cuts = edgesAt(step.imports);
      for (const edge of cuts) left.delete(edge);
      return {
        id: step.id,
        newFile: step.newFile,
        cuts: cuts.map((edge) => ({ import: indexOf(edge), replacements: replacementsOf(graph, step, edge) })),
        wayBack: wayBack(cuts, [...left]).map(indexOf),
        freed: idsOf(step.freedFiles),
      };
    };
    const members = { files: idsOf(files), unsafeEntries: idsOf(unsafeEntries), imports: own.map(indexOf) };
    return [{ finding, risk, ...members, steps: steps.map(stepOf) }];
  });
  const packageCycles = findings.flatMap(({ rule, data }, finding): Cycles['packageCycles'] => {
    if (rule !== 'package-cycle') return [];
    const { units, imports } = unitCycleDataOf(data);
    return [{ finding, units, imports: edgesAt(imports).map(indexOf) }];
  });
  return { groups, packageCycles };
}

function wayBack(cuts: readonly Edge[], others: readonly Edge[]): Edge[] {
  const target = cuts[0]?.to;
  const importers = new Set(cuts.filter(({ to }) => to === target).map(({ from }) => from));
  return (target && shortestRoute([target], importers, edgesFrom(others))) ?? [];
}

/** Known for a move and for a way round a barrel. */
function replacementsOf(
  graph: Graph,
  { remedy, newFile }: StepData,
  edge: Edge,
): PlanStepData['cuts'][number]['replacements'] {
  if (!newFile && remedy !== 'bypass-barrel') return [];
  const [from, names] = [edge.from.file, unique(namesCarried(edge))];
  // The code that needs this import takes it along.
  if (from === newFile?.origin) return [{ from: newFile.file, to: edge.to.file, names }];
  const byTarget = groupBy(names, (name) => {
    const { file } = graph.names.originOf(edge.to, name)?.module ?? edge.to;
    return file === newFile?.origin ? newFile.file : file;
  });
  return [...byTarget].flatMap(([to, own]) => (to === from || to === edge.to.file ? [] : [{ from, to, names: own }]));
}
