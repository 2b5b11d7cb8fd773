// The early reads that the project's real starts run into.
import { groupBy, memoize, unique } from '../../base/collections.js';
import { upstreamOf } from '../../graph/reach.js';
import type { Edge, Module, ProgramStart } from '../../graph/types.js';
import type { Use } from '../../model/facts.js';
import type { Loader } from '../../toolchain/behaviour.js';
import { graphsOf } from './client-graph.js';
import type { EarlyRead } from './early-read.js';
import type { SimulationRunner } from './simulation-runner.js';
import { comesAfterLoad, loadedOnTheWay, WayFinder, type Way } from './ways-in.js';

export interface Breakage {
  /** Its chain begins at the first of the entries. */
  read: EarlyRead;
  start: ProgramStart;
  entries: Module[];
  /** The import at which the way to it may wait until after load, or depends on a condition. */
  gate?: Edge;
  /** Present unless it is a cycle of files that fails as it loads. */
  cause?:
    | { kind: 'later-use'; use: Use }
    | { kind: 'unset'; setters: string[] }
    | { kind: 'chunks'; reading: string; declaring: string };
}

export interface StartsVerdict {
  breakages: Breakage[];
  staleImports: Edge[];
  /** The work was bounded, so that a start may break without being listed. */
  isBounded: boolean;
}

interface Hit {
  entry: Module;
  read: EarlyRead;
  gate?: Edge;
}

const MAX_STARTS_RUN_IN_FULL = 20;
const MAX_ENTRANCES_TRIED = 8;

export function findBreakages(
  starts: readonly ProgramStart[],
  runner: SimulationRunner,
  willBeRedone: () => boolean,
): StartsVerdict {
  return new Search(runner).run(starts, willBeRedone);
}

class Search {
  private readonly finder: WayFinder;
  private fullRuns = 0;
  private isBounded = false;
  private readonly staleImports = new Set<Edge>();
  private readonly loadersOf = memoize((module: Module) => upstreamOf([module]));

  constructor(private readonly runner: SimulationRunner) {
    this.finder = new WayFinder(runner.members);
  }

  run(starts: readonly ProgramStart[], willBeRedone: () => boolean): StartsVerdict {
    const reaching = starts.filter(({ sequence }) => sequence.some((module) => this.finder.reach.has(module)));
    // What one run under a loader lacks, the others will lack too.
    for (const loader of unique(reaching.map((start) => start.loader))) this.runner.probe(loader);
    const hits = (willBeRedone() ? [] : this.withoutHarmless(reaching))
      .flatMap((start) => graphsOf(start).flatMap((one) => this.hitsOf(one).map((hit) => ({ ...hit, start }))))
      // A test that passes in spite of an undefined value has not failed.
      .filter(({ start, read }) => !start.isTest || read.error)
      .filter(({ start, read }) => !start.loader.skipsBarrels || !read.chain.some(isSkippable))
      .sort((a, b) => remotenessOf(a) - remotenessOf(b));
    const byRead = groupBy(
      hits,
      ({ read }) => `${read.module.id} ${read.place.line} ${read.place.column} ${read.name}`,
    );
    const breakages = [...byRead.values()].map((same) => ({
      ...same[0]!,
      entries: unique(same.map(({ entry }) => entry)),
    }));
    return { breakages, staleImports: [...this.staleImports], isBounded: this.isBounded };
  }

  /**
   * Finding a start's way takes a walk over all that lies before the group. Where many starts share a few files to
   * enter by, it is cheaper to see that none of those fails, as then the way does not matter.
   */
  private withoutHarmless(starts: ProgramStart[]): ProgramStart[] {
    const { runner } = this;
    const isInside = (module: Module): boolean => runner.members.has(module);
    const entrances = [...runner.members].filter(({ importers }) =>
      importers.some(({ from, kind }) => kind !== 'type' && !isInside(from)),
    );
    if (entrances.length > MAX_ENTRANCES_TRIED || entrances.length >= starts.length) return starts;
    const isHarmless = (first: Module, loader: Loader): boolean => {
      if (runner.isSpent) return false;
      const { certain, kept, staleImports, isCutShort } = runner.from(first, { loader });
      return !isCutShort && certain.length + kept.length + staleImports.length === 0;
    };
    const allHarmless = memoize((loader: Loader) => entrances.every((first) => isHarmless(first, loader)));
    return starts.filter(
      ({ sequence, loader, mocked, hasClientGraph }) =>
        hasClientGraph || mocked.size > 0 || sequence.some(isInside) || !allHarmless(runner.firstAlike(loader)),
    );
  }

  private hitsOf(start: ProgramStart): Hit[] {
    const { dependsOnOrder, replacesExports } = this.runner.probe(start.loader);
    const ways = dependsOnOrder || replacesExports ? this.finder.waysOf(start) : [];
    const hits = ways.length === 0 ? [] : this.hitsAtLoad(start, ways);
    return hits.length > 0 || ways.length === 0 || start.isTest ? hits : this.keptOn(start, ways);
  }

  /** The empty objects that files keep, whichever way is taken first. */
  private keptOn(start: ProgramStart, ways: readonly Way[]): Hit[] {
    const [{ entry, chain, optional }] = ways as [Way];
    if (optional.length > 0 || this.runner.isSpent || chain.some(({ fact }) => fact.optional)) return [];
    const [kept, ...others] = ways.map(({ first }) => this.runner.from(first, start).kept);
    return kept!
      .filter((read) =>
        others.every((some) => some.some(({ module, name }) => module === read.module && name === read.name)),
      )
      .map((read) => ({ entry, read: { ...read, chain: [...chain, ...read.chain] } }));
  }

  private hitsAtLoad(start: ProgramStart, ways: readonly Way[]): Hit[] {
    const hits = ways.map((way) => this.hitsAlong(way, start));
    const isSure = ways[0]!.optional.length === 0;
    if (hits.every((some) => some.length > 0)) return isSure ? hits[0]! : hits.flat();

    // A stale `exports` object does harm once it is used, which may be in the start's own code.
    const mayUseStale =
      isSure && ways[0]!.chain.length > 0 && this.runner.from(ways[0]!.first, start).staleImports.length > 0;
    if (hits.every((some) => some.length === 0) && !mayUseStale) return [];
    // Each page that a router loads on demand can be the first that a user opens.
    const isOnDemand = ({ optional }: Way): boolean =>
      optional.length > 0 && optional.every(({ fact }) => fact.isThunk);
    if (ways.every(isOnDemand)) return hits.flat();
    // Otherwise it matters which way is taken first, and only running the start tells.
    const mayBeTakenAtLoad = ways.some(
      ({ optional }, index) => !optional.some(comesAfterLoad) && (mayUseStale || hits[index]!.length > 0),
    );
    return mayBeTakenAtLoad && !start.isUnordered ? this.hitsOfWholeRun(start, !mayUseStale) : [];
  }

  private hitsAlong(way: Way, start: ProgramStart): Hit[] {
    const { runner } = this;
    const {
      entry,
      first,
      chain,
      optional: [gate],
    } = way;
    this.isBounded ||= runner.isSpent;
    // The code is prepared for an import in `try` to fail.
    if (runner.isSpent || chain.some(({ fact }) => fact.optional)) return [];
    const outcome = runner.from(first, start);
    this.isBounded ||= outcome.isCutShort && outcome.certain.length === 0;
    for (const edge of outcome.staleImports) this.staleImports.add(edge);

    // What lies outside the group, and is not ready when the file loads first, may be after what has loaded before.
    let reads = outcome.certain;
    const outside = reads.filter(({ owner }) => !runner.members.has(owner));
    if (outside.length > 0 && gate) {
      reads = reads.filter((read) => !outside.includes(read));
    } else if (outside.length > 0) {
      const preloaded = loadedOnTheWay(way, start).filter((module) =>
        outside.some(({ owner }) => this.loadersOf(owner).has(module)),
      );
      reads = runner.from(first, { ...start, preloaded }).certain;
    }
    return reads.map((read) => ({ entry, gate, read: { ...read, chain: [...chain, ...read.chain] } }));
  }

  private hitsOfWholeRun(start: ProgramStart, isNeeded: boolean): Hit[] {
    const { runner } = this;
    if (this.fullRuns++ >= MAX_STARTS_RUN_IN_FULL || runner.isSpent) {
      this.isBounded ||= isNeeded && !start.isTest;
      return [];
    }
    const { certain } = runner.whole(start, this.finder.reach);
    return certain
      .filter(({ owner }) => runner.members.has(owner))
      .map((read) => ({ read, entry: read.chain[0]?.from ?? read.running }));
  }
}

/** The start that is shown is the product's own if it can be, and else the one with the plainest way. */
function remotenessOf({ start, entry, gate }: Hit & { start: ProgramStart }): number {
  const marks = [start.isTest, entry.role === 'sample', gate !== undefined, start.sequence.at(-1) !== entry];
  return marks.reduce((sum, mark) => sum * 2 + Number(mark), 0);
}

/** An import that the bundler goes round or drops, so that the order is another. */
function isSkippable({ from, to, fact }: Edge): boolean {
  return fact.syntax === 're-export'
    ? from.isFreeOfEffects
    : fact.syntax === 'import' && fact.names.length === 0 && to.isFreeOfEffects;
}
