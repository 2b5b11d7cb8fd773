import { getOrCreate, memoize, unique } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Module } from '../../graph/types.js';
import type { Program } from '../../model/program.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { findGroups, type Group } from '../cycles/groups.js';
import { judgeGroup, type GroupVerdict } from './judge-group.js';
import { hoistedImports } from './loading.js';
import { Trials } from './trials.js';
import { upstreamOf } from './ways-in.js';

/** Each round may find that code of further modules runs at load. After this many, their values stay unknown. */
const MOST_ROUNDS = 8;

/** The programs of a project's files, which are made on demand and serve all its builds. */
export class Programs {
  readonly byFile = new Map<string, Program | null>();
  readonly slotsOf = memoize((program: Program) => new Map(program.slots));

  /** `read` gives null for a file that cannot be simulated. */
  constructor(private readonly read: (files: string[]) => Promise<(Program | null)[]>) {}

  async load(files: Iterable<string>): Promise<void> {
    const batch = [...files].filter((file) => !this.byFile.has(file));
    (await this.read(batch)).forEach((program, index) => this.byFile.set(batch[index]!, program));
  }
}

/**
 * A verdict for each group of files that load each other, counting a `require` in a function called at load.
 * `earlier` are the verdicts of other builds.
 */
export async function analyseLoadOrder(
  graph: Graph,
  programs: Programs,
  earlier: readonly GroupVerdict[],
): Promise<GroupVerdict[]> {
  const edges = graph.edges(['load', 'lazy']).filter(({ kind, fact }) => kind === 'load' || fact.calledAtLoad);
  const groups = findGroups(graph.modules, edges);
  const asynchronous = upstreamOf(graph.modules.filter(({ facts }) => facts.awaitsAtLoad));
  const keyOf = (group: Group): string => group.edges.map(({ from, to }) => `${from.id} ${to.id}`).join();
  const twins = new Map(earlier.map((verdict) => [keyOf(verdict), verdict]));
  const hoistedOf = memoize((loader: Loader) => memoize((module: Module) => hoistedImports(module, loader)));
  // Each package of a monorepo may have a loader of its own, and equal ones need only one run.
  const loadersByKey = new Map<string, Loader>();
  const firstAlike = memoize((loader: Loader) => getOrCreate(loadersByKey, JSON.stringify(loader), () => loader));
  const loaders = unique(graph.starts.map(({ loader }) => firstAlike(loader)));
  const verdicts: GroupVerdict[] = [];

  let open = groups.map((_, index) => index);
  const wanted = new Set(groups.flatMap(({ modules }) => modules.map(({ file }) => file)));
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    await programs.load(wanted);
    wanted.clear();
    open = open.filter((index) => {
      const group = groups[index]!;
      let isMissingCode = false;
      const programOf = ({ file }: Module): Program | undefined => {
        if (!programs.byFile.has(file)) {
          wanted.add(file);
          isMissingCode = true;
        }
        return programs.byFile.get(file) ?? undefined;
      };
      const trials = new Trials(
        group,
        { names: graph.names, hoistedOf, programOf, slotsOf: programs.slotsOf, firstAlike },
        asynchronous,
      );
      verdicts[index] = judgeGroup(group, trials, {
        starts: graph.starts,
        loaders,
        twin: twins.size > 0 ? twins.get(keyOf(group)) : undefined,
        willBeRedone: () => isMissingCode && round < MOST_ROUNDS - 1,
      });
      return isMissingCode;
    });
  }
  return verdicts;
}
