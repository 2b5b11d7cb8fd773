// A small set of arcs whose removal leaves a graph without cycles. Nodes are numbers from 0.
import { exactOrder, greedyOrder } from './orders.js';

export interface Arc {
  from: number;
  to: number;
  /** Above zero. */
  weight: number;
}

export interface FeedbackArcs<Item extends Arc> {
  /** None is redundant: putting any one back closes a cycle. */
  arcs: Item[];
  /** No lighter set exists. */
  isMinimum: boolean;
  /** The work was bounded, so a quicker and coarser method was used. */
  isBounded: boolean;
}

/** The exact search takes 2^n steps. */
const LARGEST_EXACT = 15;
const SEARCH_ALLOWANCE = 3_000_000;
const SEARCH_FACTOR = 30;

export function feedbackArcs<Item extends Arc>(size: number, all: readonly Item[]): FeedbackArcs<Item> {
  const { forced, kernel, kernelSize } = reduce(size, all);
  const isExact = kernelSize <= LARGEST_EXACT;
  const position = positionsOf((isExact ? exactOrder : greedyOrder)(kernelSize, kernel));
  const result = (found: Merged<Item>[], isBounded: boolean): FeedbackArcs<Item> => ({
    arcs: [...forced, ...found.flatMap((arc) => arc.items)],
    isMinimum: isExact,
    isBounded,
  });
  if (isExact)
    return result(
      kernel.filter(({ from, to }) => position[from]! > position[to]!),
      false,
    );

  const bySearch = backArcs(kernelSize, kernel, position);
  const byOrder = withoutRedundant(kernelSize, kernel, position);
  const weigh = (arcs: Arc[]): number => arcs.reduce((sum, { weight }) => sum + weight, 0);
  return result(byOrder && weigh(byOrder) <= weigh(bySearch) ? byOrder : bySearch, !byOrder);
}

/** An arc of the reduced graph. Cutting it means cutting its items. */
interface Merged<Item> extends Arc {
  items: Item[];
}

/**
 * Shrinks the graph without changing the answer: a node with one way in and one way out becomes the lighter of the
 * two arcs, parallel arcs add up, and a loop has to be cut. Long rings and spokes of a barrel vanish this way.
 */
function reduce<Item extends Arc>(
  size: number,
  all: readonly Item[],
): { forced: Item[]; kernel: Merged<Item>[]; kernelSize: number } {
  const outgoing = Array.from({ length: size }, () => new Map<number, Merged<Item>>());
  const incoming = Array.from({ length: size }, () => new Map<number, Merged<Item>>());
  const forced: Item[] = [];
  const add = ({ from, to, weight }: Arc, items: Item[]): void => {
    const parallel = outgoing[from]!.get(to);
    const list = from === to ? forced : parallel?.items;
    if (parallel) parallel.weight += weight;
    if (list) return items.forEach((item) => list.push(item));
    const arc = { from, to, weight, items };
    outgoing[from]!.set(to, arc);
    incoming[to]!.set(from, arc);
  };
  for (const arc of all) add(arc, [arc]);

  const pending = Array.from({ length: size }, (_, node) => node);
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    const [ins, outs] = [incoming[node]!, outgoing[node]!];
    const isPassage = ins.size === 1 && outs.size === 1;
    if (!isPassage && ins.size > 0 && outs.size > 0) continue;
    const touching = [...ins.values(), ...outs.values()];
    for (const { from, to } of touching) {
      outgoing[from]!.delete(to);
      incoming[to]!.delete(from);
      pending.push(from === node ? to : from);
    }
    if (!isPassage) continue;
    const [first, second] = touching as [Merged<Item>, Merged<Item>];
    const lighter = first.weight <= second.weight ? first : second;
    add({ from: first.from, to: second.to, weight: lighter.weight }, lighter.items);
  }

  const numbers = new Map<number, number>();
  outgoing.forEach((arcs, node) => arcs.size > 0 && numbers.set(node, numbers.size));
  const kernel = outgoing.flatMap((arcs) =>
    [...arcs.values()].map((arc) => ({ ...arc, from: numbers.get(arc.from)!, to: numbers.get(arc.to)! })),
  );
  return { forced, kernel, kernelSize: numbers.size };
}

function positionsOf(order: readonly number[]): Int32Array {
  const position = new Int32Array(order.length);
  order.forEach((node, index) => (position[node] = index));
  return position;
}

/** The arcs against the order, less those that can be put back, heaviest first. Undefined if that takes too long. */
function withoutRedundant<Item extends Arc>(
  size: number,
  arcs: readonly Item[],
  position: Int32Array,
): Item[] | undefined {
  const kept = Array.from({ length: size }, (): number[] => []);
  const backward: Item[] = [];
  for (const arc of arcs) {
    if (position[arc.from]! < position[arc.to]!) kept[arc.from]!.push(arc.to);
    else backward.push(arc);
  }
  let budget = SEARCH_ALLOWANCE + SEARCH_FACTOR * arcs.length;
  const reaches = (start: number, goal: number): boolean => {
    const seen = new Set([start]);
    for (const node of seen) {
      budget -= kept[node]!.length;
      for (const next of kept[node]!) {
        if (next === goal) return true;
        seen.add(next);
      }
    }
    return false;
  };

  const needed: Item[] = [];
  for (const arc of backward.sort((a, b) => b.weight - a.weight)) {
    if (reaches(arc.to, arc.from)) needed.push(arc);
    else kept[arc.from]!.push(arc.to);
    if (budget < 0) return undefined;
  }
  return needed;
}

/** The back arcs of a depth-first search that follows the order. Each closes a cycle of tree arcs, so none is redundant. */
function backArcs<Item extends Arc>(size: number, arcs: readonly Item[], position: Int32Array): Item[] {
  const outgoing = Array.from({ length: size }, (): Item[] => []);
  // Visiting the latest nodes first finishes them before anything can point back at them.
  for (const arc of arcs.toSorted((a, b) => position[a.to]! - position[b.to]!)) outgoing[arc.from]!.push(arc);
  const state = new Array<'open' | 'done' | undefined>(size);
  const found: Item[] = [];
  for (const start of [...position.keys()].sort((a, b) => position[a]! - position[b]!)) {
    const path = state[start] ? [] : [start];
    for (let node = path.at(-1); node !== undefined; node = path.at(-1)) {
      state[node] = 'open';
      const arc = outgoing[node]!.pop();
      if (!arc) state[path.pop()!] = 'done';
      else if (state[arc.to] === 'open') found.push(arc);
      else if (!state[arc.to]) path.push(arc.to);
    }
  }
  return found;
}
