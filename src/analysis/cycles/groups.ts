import { groupBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import { Components } from './components.js';

/** Files that load each other: a strongly connected component. */
export interface Group {
  /** Sorted by file. */
  modules: Module[];
  /** The edges between them. */
  edges: Edge[];
}

/** Returns a component number for each node. */
export function componentsOf(successors: readonly (readonly number[])[]): Int32Array {
  const graph = new Components(
    successors.length,
    successors.reduce((sum, { length }) => sum + length, 0),
  );
  // The search follows the arcs of a node from the last added to the first.
  for (const [node, next] of successors.entries())
    for (let index = next.length - 1; index >= 0; index--) graph.add(node, next[index]!);
  return graph.find(successors.length);
}

export function findGroups(modules: readonly Module[], edges: readonly Edge[]): Group[] {
  const graph = new Components(modules.length, edges.length);
  edges.forEach(({ from, to }) => graph.add(from.id, to.id));
  const component = graph.find(modules.length);
  const inner = edges.filter((_, arc) => graph.isOnCycle(arc));
  return [...groupBy(inner, ({ from }) => component[from.id]).values()].map((groupEdges) => ({
    modules: [...new Set(groupEdges.map(({ from }) => from))].sort((a, b) => a.id - b.id),
    edges: groupEdges,
  }));
}
