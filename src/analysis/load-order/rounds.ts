import { getOrCreate, memoize, unique } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import { Names } from '../../graph/names/names.js';
import type { Module } from '../../graph/types.js';
import type { Program } from '../../model/program.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { findGroups, type Group } from '../cycles/groups.js';
import { Footprint } from './interpreter/footprint.js';
import { judgeGroup, type GroupVerdict } from './judge-group.js';

import type { VerdictMemory } from './memory/memory.js';
import { Trials } from './trials.js';
import { upstreamOf } from './ways-in.js';

/** Each round may find that code of further modules runs at load. After this many, their values stay unknown. */
const MOST_ROUNDS = 64;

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

/** One build's graph, with what is remembered of it if anything is to be. */
export interface Build {
  graph: Graph;
  memory?: VerdictMemory;
}

/** A verdict that another takes its own files' part from, with what that depends on. */
interface Twin {
  verdict: GroupVerdict;
  memory?: VerdictMemory;
}

/** For each build, a verdict for each group of files that load each other, counting a `require` in a function called at load. */
export async function analyseLoadOrder(builds: readonly Build[], programs: Programs): Promise<GroupVerdict[][]> {
  const twins = new Map<string, Twin>();
  const keyOf = (group: Group): string => group.edges.map(({ from, to }) => `${from.id} ${to.id}`).join();
  const all: GroupVerdict[][] = [];
  for (const build of builds) {
    const verdicts = await judgeGroups(build, programs, (group) =>
      twins.size > 0 ? twins.get(keyOf(group)) : undefined,
    );
    for (const verdict of builds.length > 1 ? verdicts : [])
      twins.set(keyOf(verdict), { verdict, memory: build.memory });
    all.push(verdicts);
  }
  return all;
}

async function judgeGroups(
  { graph, memory }: Build,
  programs: Programs,
  twinOf: (group: Group) => Twin | undefined,
): Promise<GroupVerdict[]> {
  const edges = graph.edges(['load', 'lazy']).filter(({ kind, fact }) => kind === 'load' || fact.calledAtLoad);
  const groups = findGroups(graph.modules, edges);
  const verdicts: GroupVerdict[] = [];
  let open: { index: number; group: Group; twin?: Twin }[] = [];
  for (const [index, group] of groups.entries()) {
    const twin = twinOf(group);
    const recalled = await memory?.recall(group);
    if (recalled?.holdsForStarts) verdicts[index] = recalled.verdict;
    else open.push({ index, group, twin: twin ?? (recalled && { verdict: recalled.verdict, memory }) });
  }
  if (open.length === 0) return verdicts;

  const asynchronous = upstreamOf(graph.modules.filter(({ facts }) => facts.awaitsAtLoad));

  // Each package of a monorepo may have a loader of its own, and equal ones need only one run.
  const loadersByKey = new Map<string, Loader>();
  const firstAlike = memoize((loader: Loader) => getOrCreate(loadersByKey, JSON.stringify(loader), () => loader));
  const loaders = unique(graph.starts.map(({ loader }) => firstAlike(loader)));

  const wanted = new Set(
    open.flatMap(({ group }) => [...group.modules.map(({ file }) => file), ...(memory?.filesNeededBy(group) ?? [])]),
  );
  for (let round = 0; round < MOST_ROUNDS && open.length > 0; round++) {
    await programs.load(wanted);
    wanted.clear();
    open = open.filter(({ index, group, twin }) => {
      const inherited = twin?.memory?.footprintOf(twin.verdict, graph);
      const footprint = inherited?.footprint ?? new Footprint();
      let isMissingCode = false;
      const programOf = ({ file }: Module): Program | undefined => {
        if (!programs.byFile.has(file)) {
          wanted.add(file);
          isMissingCode = true;
        }
        return programs.byFile.get(file) ?? undefined;
      };
      const names = memory ? new Names(footprint.asked) : graph.names;
      const trials = new Trials(
        group,
        { names, footprint, programOf, slotsOf: programs.slotsOf, firstAlike },
        asynchronous,
      );
      const verdict = judgeGroup(group, trials, {
        starts: graph.starts,
        loaders,
        twin: twin?.verdict,
        willBeRedone: () => isMissingCode && round < MOST_ROUNDS - 1,
      });
      verdicts[index] = verdict;
      const isLast = !isMissingCode || round === MOST_ROUNDS - 1;
      if (isLast)
        memory?.keep({
          verdict,
          footprint,
          spent: Math.max(trials.spent, inherited?.spent ?? 0),
          drift: inherited?.drift ?? 0,
        });
      return isMissingCode;
    });
  }
  return verdicts;
}
