// An import from a heavy barrel -> imports from the files that declare the names.
import { Mocks } from '../analysis/plans/mocks.js';
import { namesUsed, passedOnFrom } from '../analysis/plans/names-taken.js';
import type { AnalysedGraph } from '../analysis/analysed-graph.js';
import { isStaleCopy } from '../analysis/plans/redirects.js';
import { weakMemo } from '../base/collections.js';
import { planBypass } from './cycles/bypass.js';
import { decline, Postponed } from './decline.js';
import type { Change, Draft } from './draft.js';

const mocksIn = weakMemo((graph: AnalysedGraph) => new Mocks(graph, new Set()));

export function planBarrelImport(draft: Draft, barrel: string, file: string, line: number): Change {
  const { graph } = draft;
  const edge = graph.byFile.get(barrel)!.importers.find(({ from, fact }) => from.file === file && fact.line === line);
  // Two imports of one file may end up in one statement, so each waits for the one before.
  if (!edge || draft.contents.has(file)) throw new Postponed();
  for (const name of namesUsed(edge)) {
    const mock = mocksIn(graph).missedBy(edge, name, passedOnFrom(graph, edge, name)?.module, false);
    if (mock) decline(`${mock.by.file} mocks ${mock.of.file}`);
    if (isStaleCopy(graph, edge, name)) decline(`${barrel} passes on a copy of ${name}, which is assigned again`);
  }
  return planBypass(draft, edge);
}
