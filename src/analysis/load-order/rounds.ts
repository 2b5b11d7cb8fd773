import { memoize } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Program } from '../../model/program.js';
import { findGroups } from '../cycles/groups.js';
import { judgeGroup, type GroupVerdict } from './judge-group.js';

/** Gives null for a file that cannot be simulated. */
export type ProgramLoader = (modules: Module[]) => Promise<(Program | null)[]>;

/** Each round may find that code of further modules runs at load. After this many, their values stay unknown. */
const MOST_ROUNDS = 8;

/** A verdict for each group of files that load each other, counting a `require` in a function called at load. */
export async function analyseLoadOrder(graph: Graph, loadPrograms: ProgramLoader): Promise<GroupVerdict[]> {
  const edges = graph.edges(['load', 'lazy']).filter(({ kind, fact }) => kind === 'load' || fact.calledAtLoad);
  const groups = findGroups(graph.modules, edges);
  const verdicts: GroupVerdict[] = [];
  const programs = new Map<Module, Program | null>();
  const slotsOf = memoize((program: Program) => new Map(program.slots));

  let open = groups.map((_, index) => index);
  const wanted = new Set(groups.flatMap(({ modules }) => modules));
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    const batch = [...wanted];
    wanted.clear();
    (await loadPrograms(batch)).forEach((program, index) => programs.set(batch[index]!, program));
    open = open.filter((index) => {
      let isMissingCode = false;
      const programOf = (module: Module): Program | undefined => {
        if (!programs.has(module)) {
          wanted.add(module);
          isMissingCode = true;
        }
        return programs.get(module) ?? undefined;
      };
      verdicts[index] = judgeGroup(
        groups[index]!,
        { names: graph.names, programOf, slotsOf },
        () => isMissingCode && round < MOST_ROUNDS - 1,
      );
      return isMissingCode;
    });
  }
  return verdicts;
}
