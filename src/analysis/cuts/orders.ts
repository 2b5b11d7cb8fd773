// Orders of a graph's nodes in which the arcs that point backwards weigh little.
import TinyQueue from 'tinyqueue';

const IMPROVEMENT_PASSES = 4;

interface WeightedArc {
  from: number;
  to: number;
  weight: number;
}

/** The best order, by dynamic programming over the sets of nodes that come first. */
export function exactOrder(size: number, arcs: readonly WeightedArc[]): number[] {
  const outgoing = Array.from({ length: size }, (_, node) => arcs.filter(({ from }) => from === node));
  const cost = new Float64Array(1 << size).fill(Infinity);
  const lastNode = new Uint8Array(1 << size);
  cost[0] = 0;
  for (let placed = 0; placed < cost.length; placed++) {
    for (let node = 0; node < size; node++) {
      const grown = placed | (1 << node);
      if (grown === placed) continue;
      let total = cost[placed]!;
      for (const { to, weight } of outgoing[node]!) if (placed & (1 << to)) total += weight;
      if (total >= cost[grown]!) continue;
      cost[grown] = total;
      lastNode[grown] = node;
    }
  }
  const order: number[] = [];
  for (let placed = cost.length - 1; placed > 0; placed &= ~(1 << lastNode[placed]!)) order.push(lastNode[placed]!);
  return order.reverse();
}

/**
 * The heuristic of Eades, Lin and Smyth: sinks go last, sources go first, and otherwise the node whose outgoing
 * weight most exceeds its incoming weight goes first. Afterwards each node moves to its best place among its neighbours.
 */
export function greedyOrder(size: number, arcs: readonly WeightedArc[]): number[] {
  const nodes = Array.from({ length: size }, (_, id) => ({
    id,
    arcs: [] as WeightedArc[],
    inward: 0,
    outward: 0,
    place: NaN,
  }));
  for (const arc of arcs) {
    nodes[arc.from]!.arcs.push(arc);
    nodes[arc.from]!.outward += arc.weight;
    nodes[arc.to]!.arcs.push(arc);
    nodes[arc.to]!.inward += arc.weight;
  }
  const score = (id: number): number =>
    nodes[id]!.inward === 0 || nodes[id]!.outward === 0 ? Infinity : nodes[id]!.outward - nodes[id]!.inward;
  const queue = new TinyQueue(
    nodes.map(({ id }) => ({ id, score: score(id) })),
    (a, b) => (a.score === b.score ? a.id - b.id : b.score - a.score),
  );

  let [front, back] = [0, size - 1];
  for (let next = queue.pop(); next; next = queue.pop()) {
    const node = nodes[next.id]!;
    if (!Number.isNaN(node.place) || next.score !== score(node.id)) continue;
    node.place = node.outward === 0 ? back-- : front++;
    for (const { from, to, weight } of node.arcs) {
      const neighbour = nodes[from === node.id ? to : from]!;
      neighbour[from === node.id ? 'inward' : 'outward'] -= weight;
      if (Number.isNaN(neighbour.place)) queue.push({ id: neighbour.id, score: score(neighbour.id) });
    }
  }

  const placeOf = (id: number): number => nodes[id]!.place;
  const inOrder = (): typeof nodes => nodes.toSorted((a, b) => a.place - b.place || a.id - b.id);
  for (let pass = 0; pass < IMPROVEMENT_PASSES; pass++) {
    for (const node of nodes) node.place = bestPlace(node.id, node.arcs, placeOf);
    inOrder().forEach((node, index) => (node.place = index));
  }
  return inOrder().map(({ id }) => id);
}

/** Sweeps a node past its neighbours, and returns the place where the least weight points backwards. */
function bestPlace(id: number, arcs: readonly WeightedArc[], placeOf: (id: number) => number): number {
  const passings = arcs
    .map(({ from, to, weight }) =>
      from === id ? { place: placeOf(to), change: weight } : { place: placeOf(from), change: -weight },
    )
    .sort((a, b) => a.place - b.place);
  const current = passings.reduce((sum, { place, change }) => (place < placeOf(id) ? sum + change : sum), 0);
  let best = current > 0 ? { cost: 0, place: passings[0]!.place - 0.5 } : { cost: current, place: placeOf(id) };
  let cost = 0;
  passings.forEach(({ place, change }, index) => {
    cost += change;
    const next = passings[index + 1]?.place ?? place + 1;
    if (next > place && cost < best.cost) best = { cost, place: (place + next) / 2 };
  });
  return best.place;
}
