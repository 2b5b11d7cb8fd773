import { filesOf, type RuleFinding } from '../../rules/rule.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { getOrCreate } from '../base/collections.js';
import { listOf } from '../base/wording.js';

/** Runs a check on the graph of each build, and reports each finding once. */
export function acrossBuilds(
  graphs: readonly AnalysedGraph[],
  check: (graph: AnalysedGraph) => RuleFinding[],
): RuleFinding[] {
  if (graphs.length === 1) return check(graphs[0]!);
  const all = graphs.flatMap((graph) =>
    check(graph).map((finding) => ({ finding, graph, files: new Set(filesOf(finding)) })),
  );
  type Found = (typeof all)[number];
  const placeOf = ({ file, line, column, symbol }: RuleFinding): string => `${line} ${column} ${symbol} ${file}`;
  const rankOf = ({ finding }: Found): number => Math.floor(finding.rank ?? 0);
  // A group says all that a part of it does, unless the part has a higher risk.
  const covers = (wide: Found, part: Found): boolean =>
    part.finding.data?.files === undefined
      ? placeOf(wide.finding) === placeOf(part.finding)
      : rankOf(wide) <= rankOf(part) && [...part.files].every((file) => wide.files.has(file));

  const kept: (Found & { graphs: Set<AnalysedGraph> })[] = [];
  const byFile = new Map<string, typeof kept>();
  for (const found of all.sort((a, b) => b.files.size - a.files.size || rankOf(a) - rankOf(b))) {
    const twin = byFile.get(found.finding.file)?.find((other) => other.graph !== found.graph && covers(other, found));
    if (twin) {
      if (twin.files.size === found.files.size && rankOf(twin) === rankOf(found)) twin.graphs.add(found.graph);
      continue;
    }
    kept.push({ ...found, graphs: new Set([found.graph]) });
    for (const file of found.files) getOrCreate(byFile, file, () => []).push(kept.at(-1)!);
  }
  return kept.map(({ finding, graphs: own }) => {
    if (own.size === graphs.length) return finding;
    const builds = [...own].flatMap((graph) => graph.builds);
    const message = `${finding.message} This is in the ${listOf(builds)} ${builds.length === 1 ? 'build' : 'builds'}.`;
    return { ...finding, message, data: { ...finding.data, builds } };
  });
}
