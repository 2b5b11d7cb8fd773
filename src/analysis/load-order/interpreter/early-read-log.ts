// Keeps the early reads of one run, and decides which of them can be claimed.
import type { EarlyRead } from '../early-read.js';
import type { Edge } from '../../../graph/types.js';
import type { Place } from '../../../model/facts.js';
import type { Flow } from './certainty.js';
import { hasType, type Hole, type Instance, type Rejection, type Spot, type Value } from './values.js';

interface Entry {
  read: EarlyRead;
  /** The module whose top level was running. */
  running: Instance;
  uncertainty: number;
  /** The code allows for the value to be missing, or catches the error. */
  isExcused: boolean;
  /** For a missing property: whether the module, once finished, does export it. */
  isConfirmed?: () => boolean;
  /** Of the promise that was being made. */
  rejection?: Rejection;
}

export class EarlyReadLog {
  /** The modules whose top levels are running, innermost last. */
  readonly running: Instance[] = [];
  readonly calls: (EarlyRead['calls'][number] & { running: Instance | undefined })[] = [];
  /** Of the asynchronous functions and executors that are running, innermost last. */
  readonly rejections: Rejection[] = [];
  /** Whether anything was read that could be unready in another order. */
  dependsOnOrder = false;
  /** Code has seen how far a module of the cycle has got, in a way that its summary does not tell. */
  hasSeenUnfinished = false;
  /** Node would have stopped by now. The run goes on only to learn what the modules would have exported. */
  hasCrashed = false;
  /** Above zero while reads count for nothing: in a module outside the cycle. */
  muted = 0;
  /** Narrows what counts as a read while the compiler's own additions and foldings are evaluated. */
  mode: 'metadata' | 'folded' | undefined;
  private readonly entries: Entry[] = [];

  constructor(private readonly flow: Flow) {}

  get size(): number {
    return this.entries.length;
  }

  /** Whether the rest of the run can change nothing. */
  get isSettled(): boolean {
    return this.hasCrashed && this.entries.every(({ isConfirmed }) => !isConfirmed);
  }

  isRunning(instance: Instance): boolean {
    return this.running.at(-1) === instance;
  }

  /** Whether an error that is thrown here is sure to end the run. */
  get isFatal(): boolean {
    return this.flow.uncertainty + this.flow.guards + this.rejections.length + this.muted === 0;
  }

  /** A read at this moment, without its chain. */
  private describe(name: string, spot: Spot, owner: Instance, declaration?: Place): EarlyRead {
    const running = this.running.at(-1)!;
    const calls = this.calls
      .filter((call) => call.running === running)
      .map(({ module, place, text }) => ({ module, place, text }));
    const { module } = spot.scope.instance;
    return {
      module,
      place: spot.at,
      name,
      owner: owner.module,
      declaration,
      running: running.module,
      chain: [],
      calls,
    };
  }

  /** Describes, on demand, a read that is sure to be claimed if it comes too early. */
  ifEarly(
    name: string,
    spot: Spot,
    owner: Instance,
    declaration?: Place,
    error?: string,
  ): (() => EarlyRead) | undefined {
    if (!this.isFatal || (spot.isTested && error === undefined)) return undefined;
    return () => ({ ...this.describe(name, spot, owner, declaration), error });
  }

  /** Notes a read that yields undefined. */
  hole(name: string, spot: Spot, owner: Instance, declaration?: Place, isConfirmed?: () => boolean): Hole {
    const [read, running] = [this.describe(name, spot, owner, declaration), this.running.at(-1)!];
    if (!this.hasCrashed && this.muted === 0) {
      const isExcused = spot.isTested === true || this.flow.guards > 0;
      this.entries.push({
        read,
        running,
        uncertainty: this.flow.uncertainty,
        isExcused,
        isConfirmed,
        rejection: this.rejections.at(-1),
      });
    }
    return { type: 'hole', read };
  }

  /** Notes that using a value throws. If an early read yielded the value, it gets the blame. */
  crash(cause: Value, error: string): void {
    if (this.hasCrashed || this.muted > 0) return;
    // A `catch` or a promise takes the error, and loading goes on.
    const isTaken = this.flow.guards > 0 || this.rejections.length > 0;
    if (isTaken) this.flow.signal ??= 'throw';
    if (this.flow.guards > 0) return;
    const entry = hasType(cause, 'hole') ? this.entries.findLast(({ read }) => read === cause.read) : undefined;
    if (entry && this.flow.uncertainty <= entry.uncertainty) {
      entry.read.error ??= (cause as Hole).isNull ? error.replace('undefined', 'null') : error;
      entry.isExcused = false;
    }
    this.hasCrashed = !isTaken && this.flow.uncertainty === 0;
  }

  /** Notes an import that fails as a whole. */
  failImport(edge: Edge, importer: Instance, target: Instance, error: string): void {
    const hole = this.hole(edge.fact.specifier, { scope: importer.scope, at: edge.fact }, target);
    hole.read.isImport = true;
    this.crash(hole, error);
  }

  /** A check that ends in `throw` does not allow for the value to be missing. */
  unexcuseSince(mark: number): void {
    for (const entry of this.flow.guards === 0 ? this.entries.slice(mark) : []) {
      if (entry.isExcused) entry.read.error ??= `the check of ${entry.read.name} throws an error`;
      entry.isExcused = false;
    }
  }

  /** If both branches of a condition read too early, so does the whole. The marks are sizes of the log. */
  joinBranches(start: number, middle: number, uncertainty: number): void {
    const isDirect = (entry: Entry): boolean => entry.uncertainty === uncertainty + 1 && !entry.isExcused;
    const first = this.entries.slice(start, middle).find(isDirect);
    if (first && this.entries.slice(middle).some(isDirect)) first.uncertainty = uncertainty;
  }

  /** Call once the run has ended. */
  close(chainTo: (instance: Instance) => Edge[]): { certain: EarlyRead[]; possible: EarlyRead[] } {
    for (const entry of this.entries) {
      const fate = entry.rejection && fateOf(entry.rejection);
      if (fate === 'handled') entry.isExcused = true;
      else if (fate === 'unknown' && entry.read.error) entry.uncertainty++;
    }
    const real = this.entries.filter((entry) => !entry.isExcused && (entry.isConfirmed?.() ?? true));
    return {
      certain: real
        .filter(({ uncertainty }) => uncertainty === 0)
        .slice(0, MAX_READS)
        .map(({ read, running }) => Object.assign(read, { chain: chainTo(running) })),
      possible: real.filter(({ uncertainty }) => uncertainty > 0).map(({ read }) => read),
    };
  }
}

/** A rejection ends the program if it reaches a promise that nothing follows, handles or may handle. */
function fateOf(rejection: Rejection): 'handled' | 'unknown' | 'unhandled' {
  const reached = new Set([rejection]);
  let isUnknown = false;
  for (const { isHandled, isLost, followers } of reached) {
    if (isHandled) continue;
    if (followers.length === 0 && !isLost) return 'unhandled';
    isUnknown ||= followers.length === 0;
    for (const next of followers) reached.add(next);
  }
  return isUnknown ? 'unknown' : 'handled';
}

/** Reads that do not throw can pile up in one run; each carries a chain as long as the cycle. */
const MAX_READS = 50;
