// Loads each file of a group first, in simulation, and says what that means for the project's entries.
import { getOrCreate, memoize, unique } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { Group } from '../cycles/groups.js';
import { entryRoutes, loadedOnTheWay, upstreamOf, type EntryRoute } from './entry-routes.js';
import type { World } from './interpreter/machine.js';
import { simulate, type Outcome } from './interpreter/run.js';
import type { EarlyRead } from './interpreter/values.js';

/** An early read that entries of the project run into. */
export interface Breakage {
  /** Its chain starts at the first of the entries. */
  read: EarlyRead;
  entries: Module[];
}

export interface GroupVerdict {
  modules: Module[];
  /** The files that hit an early read when loaded first, each with the first such read. */
  unsafe: Map<Module, EarlyRead>;
  breakages: Breakage[];
  /** A read that is too early if a condition holds which the simulation cannot decide. */
  possible?: EarlyRead;
  staleImports: Edge[];
  /** The files for which the work was bounded, so that they may be unsafe without being listed. */
  unchecked: Module[];
}

/** Steps for one group: a fixed allowance, and a share that grows with its size so that the work stays linear. */
const ALLOWANCE = 5_000_000;
const STEPS_PER_ITEM = 50;
const MOST_ENTRIES_RUN_IN_FULL = 20;

/** `willBeRedone` says that code is missing and the verdict will be thrown away, so that little is spent on it. */
export function judgeGroup(
  { modules, edges }: Group,
  shared: Omit<World, 'inPlay'>,
  willBeRedone: () => boolean,
): GroupVerdict {
  const members = new Set(modules);
  const mostSteps = ALLOWANCE + STEPS_PER_ITEM * (modules.length + edges.length);
  let budget = mostSteps;
  const run = (first: Module, inPlay: ReadonlySet<Module>, preloaded?: Module[]): Outcome => {
    const outcome = simulate(first, { ...shared, inPlay }, mostSteps, preloaded);
    budget -= outcome.steps + inPlay.size;
    return outcome;
  };

  const probe = run(modules[0]!, members);
  const verdict: GroupVerdict = { modules, unsafe: new Map(), breakages: [], staleImports: [], unchecked: [] };
  const needsEveryOrder = probe.dependsOnOrder || probe.isCutShort;
  if ((!needsEveryOrder && !probe.replacesExports) || willBeRedone()) return verdict;

  const upstream = upstreamOf(modules);
  const routes = entryRoutes(members, upstream);
  const outcomes = new Map([[modules[0]!, probe]]);
  const entered = new Set(routes.map(({ first }) => first));
  // The files that entries load first come first, in case the budget runs out.
  for (const first of unique([...entered, ...modules])) {
    if (budget > 0 && (needsEveryOrder || entered.has(first))) getOrCreate(outcomes, first, () => run(first, members));
  }
  for (const module of modules) {
    const outcome = outcomes.get(module);
    if (outcome?.certain[0]) verdict.unsafe.set(module, outcome.certain[0]);
    else if (outcome ? outcome.isCutShort : needsEveryOrder) verdict.unchecked.push(module);
    verdict.possible ??= outcome?.possible[0];
  }

  const breakages = new Map<string, Breakage>();
  const loadersOf = memoize((module: Module) => upstreamOf([module]));
  const reruns = new Map<string, EarlyRead[]>();
  let fullRuns = 0;
  for (const route of routes) {
    const outcome = outcomes.get(route.first);
    let reads = outcome?.certain ?? [];
    let lead: EntryRoute['chain'] = route.chain;
    // What is not ready when the file loads first may be, after what the entry has loaded on its way there.
    if (reads.some(({ owner }) => !members.has(owner))) {
      const preloaded = loadedOnTheWay(route, upstream);
      const key = `${route.first.id} ${preloaded.map(({ id }) => id).join()}`;
      const matters = reads.some(
        ({ owner }) => !members.has(owner) && preloaded.some((module) => loadersOf(owner).has(module)),
      );
      if (matters)
        reads = getOrCreate(reruns, key, () =>
          budget > -mostSteps ? run(route.first, members, preloaded).certain : [],
        );
    }
    // A stale `exports` object does harm once it is used, which may be in the entry's own code.
    if (
      reads.length === 0 &&
      outcome?.staleImports.length &&
      lead.length > 0 &&
      fullRuns++ < MOST_ENTRIES_RUN_IN_FULL
    ) {
      reads = run(route.entry, upstream).certain.filter(({ owner }) => members.has(owner));
      lead = [];
    }
    for (const read of reads) {
      const key = `${read.module.id} ${read.place.line} ${read.place.column} ${read.name}`;
      const breakage = getOrCreate(breakages, key, () => ({
        read: { ...read, chain: [...lead, ...read.chain] },
        entries: [],
      }));
      if (breakage.entries.at(-1) !== route.entry) breakage.entries.push(route.entry);
    }
  }
  verdict.breakages = [...breakages.values()];
  verdict.staleImports = unique([...entered].flatMap((first) => outcomes.get(first)?.staleImports ?? []));
  return verdict;
}
