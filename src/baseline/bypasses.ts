// An import that goes round a barrel loads only what the barrel loaded for its file, so it makes no cycle worse.
import { routeOf } from '../analysis/plans/names-taken.js';
import { groupBy, memoize } from '../base/collections.js';
import type { Graph } from '../graph/graph.js';
import type { Finding } from '../model/report.js';
import { Entries, entriesOf } from './entries.js';

const isOfCycle = ({ rule }: { rule: string }): boolean => rule === 'circular-import';

/** A known import of a barrel that is gone hands its entry on to its file's imports of what the barrel passes on. */
export async function withBypasses(
  known: Entries,
  findings: readonly Finding[],
  link: () => Promise<{ graph: Graph }>,
): Promise<Entries> {
  const current = new Entries(findings.filter(isOfCycle).flatMap(entriesOf));
  const gone = groupBy(
    [...known].filter((entry) => isOfCycle(entry) && current.amountOf(entry) === 0),
    ({ file }) => file,
  );
  const added = [...current].filter((entry) => gone.has(entry.file) && known.amountOf(entry) === 0);
  if (added.length === 0) return known;

  const { graph } = await link();
  const filesBehind = memoize((file: string): Set<string | undefined> => {
    const barrel = graph.byFile.get(file);
    const routes = barrel ? graph.names.exportNamesOf(barrel).map((name) => routeOf(graph, barrel, name)) : [];
    return new Set(
      routes.flatMap((route) => [...route.keys()].map(({ to, kind }) => (kind === 'load' ? to?.file : undefined))),
    );
  });
  const inherited = added.flatMap(({ file, name }) =>
    gone.get(file)!.flatMap((entry) => (filesBehind(entry.name).has(name) ? { ...entry, name } : [])),
  );
  return new Entries([...known, ...inherited]);
}
