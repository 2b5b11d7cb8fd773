// The few imports whose removal takes the most files off their cycles.
import { getOrCreate, groupBy } from '../../base/collections.js';
import type { Edge } from '../../graph/types.js';
import type { Recall } from '../../model/recall.js';
import { componentsOf, type Group } from '../cycles/groups.js';

export interface Payoff {
  /** All the imports of one file by another. */
  edges: Edge[];
  /** How many more files are on no cycle, once the cuts before it are made too. */
  frees: number;
}

const MAX_CUTS = 5;

/** Arcs and files looked at, for all trials on one group. */
const ALLOWANCE = 40_000_000;

interface Arc {
  from: number;
  to: number;
  index: number;
}

export function bestPayoffs({ modules, edges }: Group, recall: Recall): Payoff[] {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const bundles = [...groupBy(edges, ({ from, to }) => `${from.id} ${to.id}`).values()];
  const arcs = bundles.map(([edge], index): Arc => ({
    from: numbers.get(edge!.from)!,
    to: numbers.get(edge!.to)!,
    index,
  }));
  const question = `payoffs ${modules.length} ${arcs.map(({ from, to }) => `${from} ${to}`).join()}`;
  return recall(question, () => bestArcs(modules.length, arcs)).map(({ index, frees }) => ({
    edges: bundles[index]!,
    frees,
  }));
}

function bestArcs(size: number, all: readonly Arc[]): { index: number; frees: number }[] {
  let arcs = all;
  const payoffs: { index: number; frees: number }[] = [];
  let budget = ALLOWANCE;
  while (payoffs.length < MAX_CUTS && arcs.length > 0 && budget > 0) {
    const successors = Array.from({ length: size }, (): number[] => []);
    for (const { from, to } of arcs) successors[from]!.push(to);
    const before = cyclicIn(successors).count;
    let best: { arc: Arc; frees: number } | undefined;
    for (const [arc, atMost] of candidatesIn(size, arcs)) {
      if (atMost <= (best?.frees ?? 0)) continue;
      if ((budget -= size + arcs.length) < 0) break;
      const all = successors[arc.from]!;
      successors[arc.from] = all.filter((to) => to !== arc.to);
      const frees = before - cyclicIn(successors).count;
      successors[arc.from] = all;
      if (frees > (best?.frees ?? 0)) best = { arc, frees };
    }
    if (!best) break;
    const { arc, frees } = best;
    payoffs.push({ index: arc.index, frees });
    successors[arc.from] = successors[arc.from]!.filter((to) => to !== arc.to);
    const { component } = cyclicIn(successors);
    arcs = arcs.filter((other) => other !== arc && component[other.from] === component[other.to]);
  }
  // A cut that frees a single file is no better a start than any other.
  return payoffs.slice(0, payoffs.findLastIndex(({ frees }) => frees > 1) + 1);
}

function cyclicIn(successors: readonly number[][]): { component: Int32Array; count: number } {
  const component = componentsOf(successors);
  const sizes = new Int32Array(successors.length);
  for (const number of component) sizes[number]!++;
  return {
    component,
    count: successors.filter((next, node) => sizes[component[node]!]! > 1 || next.includes(node)).length,
  };
}

/**
 * An arc whose removal splits a group lies on the forward or the backward search tree of any one root. Those with the
 * most files behind them come first, in case the allowance runs out. Each can free no more than those files and the root.
 */
function candidatesIn(size: number, arcs: readonly Arc[]): [arc: Arc, atMost: number][] {
  const weights = new Map<Arc, number[]>();
  for (const [near, far] of [
    ['from', 'to'],
    ['to', 'from'],
  ] as const) {
    const outgoing = groupBy(arcs, (arc) => arc[near]);
    const reachedBy = new Map<number, Arc | undefined>();
    for (let root = 0; root < size; root++) {
      const queue = reachedBy.has(root) ? [] : [root];
      if (queue.length > 0) reachedBy.set(root, undefined);
      for (const node of queue) {
        for (const arc of outgoing.get(node) ?? []) {
          if (reachedBy.has(arc[far])) continue;
          reachedBy.set(arc[far], arc);
          queue.push(arc[far]);
        }
      }
    }
    const behind = new Int32Array(size).fill(1);
    for (const [node, arc] of [...reachedBy].reverse()) {
      if (!arc) continue;
      behind[arc[near]]! += behind[node]!;
      getOrCreate(weights, arc, () => []).push(behind[node]!);
    }
  }
  return [...weights]
    .sort(([, a], [, b]) => Math.max(...b) - Math.max(...a))
    .map(([arc, [first, second = 0]]) => [arc, first! + second + 1]);
}
