// Shortest ways through the graph.
import { groupBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { Group } from './groups.js';

export type EdgesFrom = (module: Module) => readonly Edge[];

/** Edges looked at for each edge of a group, on top of a fixed allowance, before the shortest cycle so far is taken. */
const SEARCH_FACTOR = 20;
const SEARCH_ALLOWANCE = 2_000_000;

export function edgesFrom(edges: readonly Edge[]): EdgesFrom {
  const byModule = groupBy(edges, ({ from }) => from);
  return (module) => byModule.get(module) ?? [];
}

/** The shortest chain of at least one import from a start to a goal, if there is one of at most `longest`. */
export function shortestRoute(
  starts: readonly Module[],
  goals: ReadonlySet<Module>,
  next: EdgesFrom,
  longest = Infinity,
): Edge[] | undefined {
  const reachedBy = new Map<Module, Edge | undefined>(starts.map((start) => [start, undefined]));
  let frontier = starts;
  for (let length = 1; length <= longest && frontier.length > 0; length++) {
    const reached: Module[] = [];
    for (const module of frontier) {
      for (const edge of next(module)) {
        if (goals.has(edge.to)) {
          const route: Edge[] = [];
          for (let step: Edge | undefined = edge; step; step = reachedBy.get(step.from)) route.push(step);
          return route.reverse();
        }
        if (reachedBy.has(edge.to)) continue;
        reachedBy.set(edge.to, edge);
        reached.push(edge.to);
      }
    }
    frontier = reached;
  }
  return undefined;
}

/** `isProven` is false if the search was cut short, so that a shorter cycle may exist. */
export function shortestCycle({ modules, edges }: Group): { cycle: Edge[]; isProven: boolean } {
  const selfImport = edges.find(({ from, to }) => from === to);
  if (selfImport) return { cycle: [selfImport], isProven: true };
  const outgoing = edgesFrom(edges);
  let budget = SEARCH_ALLOWANCE + SEARCH_FACTOR * edges.length;
  let best: Edge[] | undefined;
  for (const start of modules) {
    // A cycle is found from its first file, so later searches leave the earlier files out.
    const next: EdgesFrom = (module) => {
      budget -= outgoing(module).length;
      return outgoing(module).filter(({ to }) => to.id >= start.id);
    };
    best = shortestRoute([start], new Set([start]), next, (best?.length ?? Infinity) - 1) ?? best;
    if (best?.length === 2 || edges.length === modules.length) break;
    if (budget < 0) return { cycle: best!, isProven: false };
  }
  return { cycle: best!, isProven: true };
}
