// What happens if a file of a group loads first, mostly without interpreting anything. A run's summaries say which
// modules' order it depended on, and any order that agrees with it on those has the same outcome.
import { memoize } from '../../base/collections.js';
import { isEdge, type Edge, type Module } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import type { Outcome } from './interpreter/run.js';
import type { EarlyRead } from './early-read.js';
import { hoistedImports } from './loading.js';
import { ModuleOrder } from './module-order.js';
import { conditionsOf, type Condition } from './order-conditions.js';
import type { SimulationRunner } from './simulation-runner.js';

export interface FirstFileVerdict {
  /** The first early read that is sure to happen. */
  read?: EarlyRead;
  possible?: EarlyRead;
  /** The work was bounded, so that there may be a read all the same. */
  isUnchecked?: boolean;
}

/** A run that went to its end with no sure early read. */
interface SafeRun {
  conditions: Condition[];
  /** What each of them came to in that run. */
  answers: boolean[];
}

/** Every file is compared with each of them. */
const MAX_SAFE_RUNS = 32;

export class Replay {
  private readonly safeRuns: SafeRun[] = [];
  /** The modules outside the group whose turn some condition asks for. */
  private readonly watched = new Set<Module>();
  /** For a read that does not throw by itself: what came of it in the first run that made it too early. */
  private readonly simulatedReads = new Map<Condition, EarlyRead>();
  private readonly hoistedOf = memoize((module: Module) => hoistedImports(module, this.loader));
  private order = this.createOrder();

  constructor(
    private readonly group: Group,
    private readonly runner: SimulationRunner,
    private readonly loader: Loader,
  ) {}

  from(first: Module): FirstFileVerdict {
    if (this.runner.isSpent) return { isUnchecked: true };
    if (!this.runner.canReplay(this.loader)) return verdictOf(this.runner.from(first, { loader: this.loader }));

    if (this.safeRuns.length > 0) this.replay(first);
    let failed: Condition | undefined;
    for (const run of this.safeRuns) {
      const own = this.firstFailureIn(run);
      if (!own) return {};
      const read = own.read?.error === undefined ? this.simulatedReads.get(own) : own.read;
      if (read) return { read: { ...read, chain: this.order.chainTo(own.reader) } };
      if (own.read) failed ??= own;
    }
    const outcome = this.runner.from(first, { loader: this.loader });
    const [read] = outcome.certain;
    if (failed && read && isReadOf(failed, read)) this.simulatedReads.set(failed, read);
    if (outcome.summaries && this.safeRuns.length < MAX_SAFE_RUNS) this.keep(first, outcome.summaries);
    return verdictOf(outcome);
  }

  private keep(first: Module, summaries: NonNullable<Outcome['summaries']>): void {
    const conditions = conditionsOf(summaries, this.runner.members);
    for (const { among } of conditions) for (const module of among) this.watched.add(module);
    this.order = this.createOrder();
    this.replay(first);
    this.safeRuns.push({ conditions, answers: conditions.map((condition) => this.holds(condition)) });
  }

  private createOrder(): ModuleOrder {
    const isFollowed = ({ to, kind }: Edge): boolean =>
      kind === 'load' && (this.runner.members.has(to) || this.watched.has(to));
    return new ModuleOrder((module) =>
      this.runner.members.has(module) ? this.hoistedOf(module).filter(isEdge).filter(isFollowed) : [],
    );
  }

  private replay(first: Module): void {
    this.order.reset().load(first);
    this.runner.spend(this.group.edges.length);
  }

  /** Up to there, a run in the replayed order is the same as the safe one. */
  private firstFailureIn({ conditions, answers }: SafeRun): Condition | undefined {
    this.runner.spend(conditions.length);
    return conditions
      .filter((condition, index) => this.holds(condition) !== answers[index])
      .sort((a, b) => this.order.placeOf(a.reader) - this.order.placeOf(b.reader))[0];
  }

  private holds({ among, after, link, reader }: Condition): boolean {
    const { order } = this;
    const [from, to] = [after ? order.placeOf(after) : -1, order.placeOf(reader)];
    if (among.some((module) => order.placeOf(module) > from && order.placeOf(module) < to)) return true;
    // A module that is still loading has passed the imports above the one that leads to the reader.
    const pending = link && order.chainTo(reader).find((edge) => edge.from === link.from);
    return !!pending && this.hoistedOf(link.from).indexOf(link) < this.hoistedOf(link.from).indexOf(pending);
  }
}

function isReadOf(
  { reader, link, read: expected }: Condition,
  { running, place, calls, declaration }: EarlyRead,
): boolean {
  return (
    running === reader &&
    place === expected!.place &&
    calls.length === expected!.calls.length &&
    calls.every((call, index) => call.place === expected!.calls[index]!.place) &&
    // Through an import that has not returned, the variable that is meant is not known beforehand.
    (link !== undefined || declaration === expected!.declaration)
  );
}

function verdictOf({ certain: [read], possible: [possible], isCutShort }: Outcome): FirstFileVerdict {
  return { read, possible, isUnchecked: !read && isCutShort };
}
