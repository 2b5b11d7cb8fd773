// From a finding back to the planner that advised it.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { findGroups } from '../../src/analysis/cycles/groups.js';
import type { ImportPolicy } from '../../src/analysis/plans/options.js';
import { GroupPlanner } from '../../src/analysis/plans/plan.js';
import { isEdge } from '../../src/graph/types.js';
import { cycleDataOf, keyOfEdge, keyOfImport } from '../../src/model/cycle-data.js';
import type { Finding } from '../../src/model/report.js';

/** One, unless the finding is about another build than the graph. */
export function plannersFor(graph: AnalysedGraph, { data }: Finding, mayImport: ImportPolicy): GroupPlanner[] {
  const { files, imports } = cycleDataOf(data);
  const keys = new Set(imports.map(keyOfImport));
  const edges = files.flatMap((file) => graph.byFile.get(file)?.imports.filter(isEdge) ?? []);
  const groups = findGroups(
    graph.modules,
    edges.filter((edge) => keys.has(keyOfEdge(edge))),
  );
  return groups.map((group) => new GroupPlanner(graph, group, mayImport));
}
