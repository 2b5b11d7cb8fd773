// The fewest imports whose removal dissolves a group.
import { groupBy } from '../../base/collections.js';
import type { Edge } from '../../graph/types.js';
import type { Recall } from '../../model/recall.js';
import type { Group } from '../cycles/groups.js';
import { feedbackArcs } from './feedback-arcs.js';

export interface Cuts {
  edges: Edge[];
  /** No smaller set exists. */
  isMinimum: boolean;
  isBounded: boolean;
}

/** Outweighs any sum of efforts in a group small enough for the exact search, so that fewer cuts always win. */
const WEIGHT_OF_A_CUT = 1000;
const MAX_EFFORT = 40;

/** Among sets of equally many, the one with the least effort is chosen. */
export function fewestCuts({ modules, edges }: Group, effortOf: (edge: Edge) => number, recall: Recall): Cuts {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const bundles = [...groupBy(edges, ({ from, to }) => `${from.id} ${to.id}`).values()];
  const arcs = bundles.map((parallel, index) => ({
    from: numbers.get(parallel[0]!.from)!,
    to: numbers.get(parallel[0]!.to)!,
    weight: parallel.reduce((sum, edge) => sum + WEIGHT_OF_A_CUT + Math.min(MAX_EFFORT, Math.round(effortOf(edge))), 0),
    index,
  }));
  const { found, ...quality } = recall(
    `cuts ${modules.length} ${arcs.map(({ from, to, weight }) => `${from} ${to} ${weight}`).join()}`,
    () => {
      const { arcs: chosen, ...rest } = feedbackArcs(modules.length, arcs);
      return { found: chosen.map(({ index }) => index), ...rest };
    },
  );
  const removed = new Set(found.flatMap((index) => bundles[index]!));
  return { edges: edges.filter((edge) => removed.has(edge)), ...quality };
}
