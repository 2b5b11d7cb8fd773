import { weakMemo } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';

const startedIn = weakMemo(
  ({ starts }: Graph) => new Set(starts.flatMap(({ sequence, isTest }) => (isTest ? [] : sequence))),
);

/** Whether code outside the project may import the file itself, or a tool may read its exports. */
export function isPublic(graph: Graph, module: Module): boolean {
  return (
    module.entry === 'published' ||
    module.entry === 'configured' ||
    startedIn(graph).has(module) ||
    (module.home?.publicEntries.some((entry) => entry.module === module) ?? false)
  );
}
