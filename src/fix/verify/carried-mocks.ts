// The mocks that a change has pointed at another file, where neither file is loaded in their place.
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import type { Module } from '../../graph/types.js';

/** What the test mocks only before the change, and only after it. Other mocked modules count as loaded, which is the cautious view. */
export function carriedMocks(before: AnalysedGraph, after: AnalysedGraph, test: string): [Module[], Module[]] {
  const [old, next] = [neverLoaded(before, test), neverLoaded(after, test)];
  const without = (modules: Module[], others: Module[]): Module[] =>
    modules.filter(({ file }) => others.every((other) => other.file !== file));
  return [without(old, next), without(next, old)];
}

function neverLoaded({ starts }: AnalysedGraph, test: string): Module[] {
  return starts.flatMap(({ mocks = [], loader: { links } }) => {
    // Only a runner that rewrites imports can hoist a mock above them.
    const hoists = links === 'objects' || links === 'bindings';
    return mocks.flatMap(({ by, of, isTotal }) =>
      hoists && isTotal && by.file === test && by.facts.isEsSyntax ? of : [],
    );
  });
}
