import type { Analysis } from '../../engine/analyse.js';
import type { Edge } from '../../graph/types.js';
import { EDGE_KINDS } from '../../model/edge-kinds.js';
import { newCycles, newEarlyReads, surplus } from './analysis.js';
import type { Failure } from './failure.js';

/** A fix is planned on the usual build. It may not touch what differs between builds, nor do harm in another. */
export function harmToOtherBuilds(before: Analysis, after: Analysis, changed: readonly string[]): Failure[] {
  const variant = changed.find((file) => before.graph.byFile.get(file)?.isVariant);
  if (variant !== undefined)
    return [{ reason: `another build has another file in the place of ${variant}`, files: [variant] }];

  const pinned = ({ graph }: Analysis): Edge[] =>
    graph.edges(EDGE_KINDS).filter(({ to, varies }) => !varies && before.graph.byFile.get(to.file)?.isVariant);
  const pins = surplus(pinned(before), pinned(after), ({ from, to }) => `${from.file} ${to.file}`);
  if (pins.length > 0) {
    return pins.map(({ from, to }) => ({
      reason: `${from.file} would import ${to.file} in every build, and not only in its own`,
      files: [from.file],
    }));
  }
  return before.otherBuilds.flatMap((graph) => {
    const next = after.otherBuilds.find(({ builds }) => builds.includes(graph.builds[0]!)) ?? after.graph;
    return [...newCycles(graph, next), ...newEarlyReads(graph, next, changed)];
  });
}
