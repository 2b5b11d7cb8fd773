import { circularImport } from '../../../rules/circular-import/rule.js';
import { packageCycle } from '../../../rules/package-cycle/rule.js';
import type { RuleContext } from '../../../rules/rule.js';
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { unique } from '../../base/collections.js';
import type { Config } from '../../config/config.js';
import { importPolicyOf } from '../../engine/import-policy.js';
import type { EdgeKind } from '../../model/edge-kinds.js';
import { cycleDataOf, unitCycleDataOf, type CycleData, type UnitCycleData } from '../../model/cycle-data.js';

export interface Cycles {
  ofFiles: readonly CycleData[];
  ofUnits: readonly UnitCycleData[];
}

/** Suppression comments do not apply: a picture shows what is there. */
function contextFor(graph: AnalysedGraph, config: Config): Omit<RuleContext<unknown>, 'options'> {
  return {
    graph,
    scopes: [],
    isBaseVersion: false,
    skipsPlans: false,
    isExempt: () => false,
    mayImport: importPolicyOf(config, graph),
  };
}

export function findCycles(graph: AnalysedGraph, kinds: readonly EdgeKind[], config: Config): CycleData[] {
  if (!kinds.includes('load')) return [];
  const options = { include: kinds.filter((kind) => kind !== 'load'), minRisk: 'deferred' as const };
  return circularImport.check({ ...contextFor(graph, config), options }).map(({ data }) => cycleDataOf(data));
}

/** None where the rule is off, since its setting says which folders count. */
export function findUnitCycles(graph: AnalysedGraph, config: Config): UnitCycleData[] {
  const active = config.activeOptions(packageCycle, graph.modules);
  if (active.length === 0) return [];
  const folders = unique(active.flatMap((options) => options.folders));
  return packageCycle
    .check({ ...contextFor(graph, config), options: { folders } })
    .map(({ data }) => unitCycleDataOf(data));
}
