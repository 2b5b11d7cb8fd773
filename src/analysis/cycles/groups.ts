import { groupBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';

/** Files that load each other: a strongly connected component. */
export interface Group {
  /** Sorted by file. */
  modules: Module[];
  /** The edges between them. */
  edges: Edge[];
}

/** Tarjan's algorithm with an explicit stack. Returns a component number for each node. */
export function componentsOf(successors: readonly (readonly number[])[]): Int32Array {
  const size = successors.length;
  const component = new Int32Array(size).fill(-1);
  const visitedAt = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = new Int32Array(size);
  const open: number[] = [];
  let time = 0;
  let count = 0;

  for (let start = 0; start < size; start++) {
    const path = visitedAt[start] ? [] : [start];
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (!visitedAt[node]) {
        visitedAt[node] = lowest[node] = ++time;
        open.push(node);
      }
      const next = successors[node]![nextEdge[node]!];
      if (next !== undefined && !visitedAt[next]) {
        path.push(next);
      } else if (next !== undefined) {
        if (component[next] === -1) lowest[node] = Math.min(lowest[node]!, lowest[next]!);
        nextEdge[node]!++;
      } else {
        path.pop();
        if (lowest[node] !== visitedAt[node]) continue;
        while (component[node] === -1) component[open.pop()!] = count;
        count++;
      }
    }
  }
  return component;
}

export function findGroups(modules: readonly Module[], edges: readonly Edge[]): Group[] {
  const successors = modules.map((): number[] => []);
  for (const { from, to } of edges) successors[from.id]!.push(to.id);
  const component = componentsOf(successors);
  const inner = edges.filter(({ from, to }) => component[from.id] === component[to.id]);
  return [...groupBy(inner, ({ from }) => component[from.id]).values()].map((groupEdges) => ({
    modules: [...new Set(groupEdges.map(({ from }) => from))].sort((a, b) => a.id - b.id),
    edges: groupEdges,
  }));
}
