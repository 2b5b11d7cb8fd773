import { getOrCreate, memoize, unique } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import { Names } from '../../graph/names/names.js';
import { upstreamOf, type Reach } from '../../graph/reach.js';
import type { Module } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { findGroups, type Group } from '../cycles/groups.js';
import type { EarlyRead } from './early-read.js';
import { Footprint } from './interpreter/footprint.js';
import type { Outcome } from './interpreter/run.js';
import { judgeGroup, type GroupVerdict } from './judge-group.js';
import { MAX_BUDGET_USED, type VerdictMemory } from './memory/memory.js';
import type { ProgramReader, ProgramStore } from './program-store.js';
import { sharedChangesIn } from './shared-changes.js';
import { SimulationRunner, type SharedWorld } from './simulation-runner.js';

/** Each round may find that code of further modules runs at load. After this many, their values stay unknown. */
const MAX_ROUNDS = 64;

/** One build's graph, with what is remembered of it if anything is to be. */
export interface Build {
  graph: Graph;
  memory?: VerdictMemory;
}

/** A verdict that another takes its own files' part from, with what that depends on. */
interface Twin {
  verdict: GroupVerdict;
  memory?: VerdictMemory;
  /** The files whose code or values its simulation took. Absent if that ran out of rounds. */
  touched?: readonly string[];
}

/** A group that has no verdict yet. Its runs are kept from round to round. */
interface OpenGroup {
  index: number;
  group: Group;
  twin?: Twin;
  work?: { runner: SimulationRunner; footprint: Footprint; inherited?: { spent: number; drift: number } };
}

/** For each build, a verdict for each group of files that load each other, counting a `require` in a function called at load. */
export async function analyseLoadOrder(
  builds: readonly Build[],
  programs: ProgramStore,
  reader: ProgramReader,
): Promise<GroupVerdict[][]> {
  const twins = new Map<string, Twin>();
  const keyOf = (group: Group): string => group.edges.map(({ from, to }) => `${from.id} ${to.id}`).join();
  const all: GroupVerdict[][] = [];
  for (const build of builds) {
    const judged = await judgeGroups(build, programs, reader, (group) => {
      const twin = twins.size > 0 ? twins.get(keyOf(group)) : undefined;
      const own = new Set(twin && group.modules.map(({ file }) => file));
      // A file that this build replaces may give other values.
      const differs = (file: string): boolean => !own.has(file) && build.graph.byFile.get(file)?.isVariant === true;
      return twin?.touched!.some(differs) ? undefined : twin;
    });
    for (const twin of builds.length > 1 ? judged : []) if (twin.touched) twins.set(keyOf(twin.verdict), twin);
    all.push(judged.map(({ verdict }) => verdict));
  }
  return all;
}

async function judgeGroups(
  { graph, memory }: Build,
  programs: ProgramStore,
  reader: ProgramReader,
  twinOf: (group: Group) => Twin | undefined,
): Promise<Twin[]> {
  const edges = graph.edges(['load', 'lazy']).filter(({ kind, fact }) => kind === 'load' || fact.calledAtLoad);
  const groups = findGroups(graph.modules, edges);
  const verdicts: Twin[] = [];
  let open: OpenGroup[] = [];
  for (const [index, group] of groups.entries()) {
    const twin = twinOf(group);
    const recalled = await memory?.recall(group);
    if (recalled?.holdsForStarts)
      verdicts[index] = { verdict: recalled.verdict, memory, touched: memory!.filesNeededBy(group) };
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
  const begin = ({ group, twin }: OpenGroup): NonNullable<OpenGroup['work']> => {
    const inherited = twin?.memory?.footprintOf(twin.verdict, graph);
    const footprint = inherited?.footprint ?? new Footprint();
    const names = memory ? new Names(footprint.asked) : graph.names;
    const shared = { ...worldFor(graph, programs, group), names, footprint, firstAlike };
    return { runner: new SimulationRunner(group, shared, asynchronous), footprint, inherited };
  };
  for (let round = 0; round < MAX_ROUNDS && open.length > 0; round++) {
    await programs.load(reader, wanted);
    wanted.clear();
    open = open.filter((task) => {
      const { index, group, twin } = task;
      const { runner, footprint, inherited } = (task.work ??= begin(task));
      runner.missing.clear();
      const verdict = judgeGroup(group, runner, {
        starts: graph.starts,
        loaders,
        twin: twin?.verdict,
        willBeRedone: () => runner.missing.size > 0 && round < MAX_ROUNDS - 1,
      });
      verdicts[index] = { verdict };
      for (const { file } of runner.missing) wanted.add(file);
      if (runner.missing.size > 0) return true;
      const isRecalled = inherited !== undefined && twin!.memory === memory;
      // New starts and the group's own files share one budget, which together they might have used up.
      if (isRecalled && runner.spent + inherited.spent > MAX_BUDGET_USED) {
        task.twin = task.work = undefined;
        return true;
      }
      const spent = Math.max(runner.spent, inherited?.spent ?? 0);
      memory?.keep({ verdict, footprint, spent, drift: inherited?.drift ?? 0, isBorrowed: !!twin && !isRecalled });
      verdicts[index] = { verdict, memory, touched: [...footprint.touched.keys()].map(({ file }) => file) };
      return false;
    });
  }
  return verdicts;
}

export interface Simulator {
  graph: Graph;
  programs: ProgramStore;
  reader: ProgramReader;
}

/** One run on some files that need not be a group, made again until it has all the programs that it asks for. */
export async function runOnce(
  { graph, programs, reader }: Simulator,
  modules: Module[],
  run: (runner: SimulationRunner) => Outcome,
  unset?: SharedWorld['unset'],
): Promise<EarlyRead[]> {
  const group = { modules, edges: [] };
  const runner = new SimulationRunner(group, { ...worldFor(graph, programs, group), unset }, upstreamOf([]));
  for (let round = 0, wanted = modules; round < MAX_ROUNDS; round++, wanted = [...runner.missing]) {
    await programs.load(
      reader,
      wanted.map(({ file }) => file),
    );
    runner.missing.clear();
    const { certain } = run(runner);
    if (runner.missing.size === 0) return certain;
  }
  return [];
}

function worldFor(graph: Graph, programs: ProgramStore, { modules }: Group): SharedWorld {
  let upstream: Reach | undefined;
  return {
    names: graph.names,
    footprint: new Footprint(),
    programOf: ({ file }) => programs.byFile.get(file),
    slotsOf: programs.slotsOf,
    // The group's own loading is simulated, and what imports the group loads after it.
    changesTo(module, variable) {
      const changes = sharedChangesIn(graph).get(module)?.get(variable);
      const unseen = changes?.filter(
        ({ loadedWith: id }) => id === undefined || !(upstream ??= upstreamOf(modules)).has(graph.modules[id]!),
      );
      return unseen?.length ? unseen : undefined;
    },
    firstAlike: (loader) => loader,
  };
}
