import { componentsOf } from '../analysis/cycles/groups.js';
import { compareText, memoize, unique } from '../base/collections.js';
import type { Graph } from '../graph/graph.js';
import type { Edge, Module } from '../graph/types.js';
import type { Notice, Problem } from '../model/report.js';
import type { MissingBase, TsConfigs } from '../project/tsconfig.js';

/** A tsconfig that extends what is not there. That is a problem only if an option of the base could make a cycle. */
export function checkAbsentBases(tsconfigs: TsConfigs, graph: Graph): { problems: Problem[]; notices: Notice[] } {
  const decisive = decisiveBases(tsconfigs, graph);
  const problems: Problem[] = [];
  const notices: Notice[] = [];
  for (const { file, specifier, isKnown } of tsconfigs.absentBases.values()) {
    const isPath = /^[./]/.test(specifier);
    const advice = isPath ? 'Fix the path, or make the file' : 'Install the package';
    const start = `Extends "${specifier}", which was not found.`;
    if (decisive.some((base) => base.file === file && base.specifier === specifier)) {
      const cause = `If "${specifier}" keeps unused imports, there are more cycles. ${advice}, or set "verbatimModuleSyntax" yourself.`;
      problems.push({ kind: 'unresolved-import', file, line: 1, message: `${start} ${cause}`, cause });
    } else if (!isPath || !isKnown) {
      const message = `${start} ${isKnown ? 'Its usual options are assumed.' : 'No option of it could add a cycle.'}`;
      notices.push({ kind: 'missing-tsconfig', file, line: 1, message });
    }
  }
  return { problems, notices: notices.sort((a, b) => compareText(a.file, b.file)) };
}

/** The unknown bases of the files whose erased imports would close a cycle, or widen one, if they were kept. */
function decisiveBases(tsconfigs: TsConfigs, graph: Graph): MissingBase[] {
  if ([...tsconfigs.absentBases.values()].every(({ isKnown }) => isKnown)) return [];
  const basesOf = memoize(({ file }: Module): MissingBase[] => {
    const config = tsconfigs.governing(file);
    return config && config.options.verbatimModuleSyntax === undefined ? config.missingBases : [];
  });
  const loading = graph.edges(['load']);
  const doubtful = graph.edges(['type']).filter(({ fact, from }) => !fact.isTypeOnly && basesOf(from).length > 0);
  const componentsWith = (edges: readonly Edge[]): Int32Array => {
    const successors = graph.modules.map((): number[] => []);
    for (const { from, to } of edges) successors[from.id]!.push(to.id);
    return componentsOf(successors);
  };
  const [now, then] = [componentsWith(loading), componentsWith([...loading, ...doubtful])];
  const joining = doubtful.filter(({ from, to }) => then[from.id] === then[to.id] && now[from.id] !== now[to.id]);
  return unique(joining.flatMap(({ from }) => basesOf(from)));
}
