import * as v from 'valibot';
import { circularImport } from '../../../rules/circular-import/rule.js';
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import type { EdgeKind } from '../../model/edge-kinds.js';
import { cycleDataOf, type CycleData } from '../cycle-data.js';

/** The groups as the rule sees them with no comment or setting in the way: a picture shows what is there. */
export function findCycles(graph: AnalysedGraph, kinds: readonly EdgeKind[]): CycleData[] {
  if (!kinds.includes('load')) return [];
  const options = v.parse(circularImport.options, { include: kinds.filter((kind) => kind !== 'load') });
  const context = { graph, options, scopes: [], isBaseVersion: false, isExempt: () => false };
  return circularImport.check(context).map(({ data }) => cycleDataOf(data));
}
