import { uniqueBy } from '../../base/collections.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { defectOfCache } from './caches.js';
import { overwrittenDefaults, sharedInitialStates } from './defaults.js';
import type { Defect } from './defect.js';
import { findLeaks } from './leaks.js';

/** The gravest of each state. */
export function findDefects(graph: AnalysedGraph): Defect[] {
  const states = graph.state.all();
  const all = [
    ...findLeaks(graph),
    ...states.flatMap((state) => overwrittenDefaults(state) ?? []),
    ...sharedInitialStates(graph),
    ...states.flatMap((state) => defectOfCache(graph, state) ?? []),
  ];
  return uniqueBy(all, ({ state }) => `${state.module.id} ${state.binding.name}`);
}
