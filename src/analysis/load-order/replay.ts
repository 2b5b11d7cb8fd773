// What happens if a file of a group loads first, mostly without interpreting anything. A run's summaries say which
// modules' order it depended on, and any order that agrees with it on those has the same outcome.
import { memoize } from '../../base/collections.js';
import { isEdge, type Edge, type Module } from '../../graph/types.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import type { Outcome } from './interpreter/run.js';
import type { EarlyRead } from './interpreter/values.js';
import { formatUnder, hoistedImports } from './loading.js';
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
  /** The read that throws where a condition is the first to fail. */
  crashes: Map<Condition, EarlyRead>;
}

/** Every file is compared with each of them. */
const MAX_SAFE_RUNS = 32;

export class Replay {
  private readonly isExact: boolean;
  private readonly safeRuns: SafeRun[] = [];
  /** The modules outside the group whose turn some condition asks for. */
  private readonly watched = new Set<Module>();
  private importsOf = this.listImports();

  constructor(
    private readonly group: Group,
    private readonly runner: SimulationRunner,
    private readonly loader: Loader,
  ) {
    // Elsewhere the order depends on what the code does.
    const hoisted = new Set(group.modules.flatMap((module) => hoistedImports(module, loader)));
    this.isExact =
      !runner.waitsAtLoad &&
      group.modules.every((module) => formatUnder(module, loader) === 'esm') &&
      group.edges.every((edge) => hoisted.has(edge));
  }

  from(first: Module): FirstFileVerdict {
    if (this.runner.isSpent) return { isUnchecked: true };
    if (!this.isExact) return verdictOf(this.runner.from(first, { loader: this.loader }));

    const { order, turns } = this.orderFrom(first);
    const failed: [SafeRun, Condition][] = [];
    for (const run of this.safeRuns) {
      const index = run.conditions.findIndex((condition, at) => holds(condition, turns) !== run.answers[at]);
      this.runner.spend(run.conditions.length);
      if (index < 0) return {};
      const condition = earliestFailure(run, turns);
      const crash = run.crashes.get(condition);
      if (crash) return { read: { ...crash, chain: order.chainTo(crash.running) } };
      failed.push([run, condition]);
    }

    const outcome = this.runner.from(first, { loader: this.loader });
    const { crash } = outcome;
    for (const [run, condition] of failed)
      if (condition.mustHold && crash?.running === condition.reader && crash.owner === condition.among[0])
        run.crashes.set(condition, crash);
    if (outcome.summaries && this.safeRuns.length < MAX_SAFE_RUNS) this.keep(first, outcome.summaries);
    return verdictOf(outcome);
  }

  private keep(first: Module, summaries: NonNullable<Outcome['summaries']>): void {
    const conditions = conditionsOf(summaries, this.runner.members);
    for (const { among } of conditions) for (const module of among) this.watched.add(module);
    this.importsOf = this.listImports();
    const { turns } = this.orderFrom(first);
    this.safeRuns.push({ conditions, answers: conditions.map((one) => holds(one, turns)), crashes: new Map() });
  }

  private listImports(): (module: Module) => Edge[] {
    const isFollowed = ({ to, kind }: Edge): boolean =>
      kind === 'load' && (this.runner.members.has(to) || this.watched.has(to));
    return memoize((module: Module) =>
      this.runner.members.has(module) ? hoistedImports(module, this.loader).filter(isEdge).filter(isFollowed) : [],
    );
  }

  private orderFrom(first: Module): { order: ModuleOrder; turns: number[] } {
    const order = new ModuleOrder(this.importsOf).load(first);
    const turns: number[] = [];
    order.finished.forEach(({ id }, turn) => (turns[id] = turn));
    this.runner.spend(this.group.edges.length);
    return { order, turns };
  }
}

function holds({ among, after, reader }: Condition, turns: readonly number[]): boolean {
  const [from, to] = [after ? turns[after.id]! : -1, turns[reader.id]!];
  return among.some(({ id }) => turns[id]! > from && turns[id]! < to);
}

/** Up to there, a run in this order is the same as the safe one. */
function earliestFailure({ conditions, answers }: SafeRun, turns: readonly number[]): Condition {
  return conditions
    .filter((condition, index) => holds(condition, turns) !== answers[index])
    .reduce((a, b) => (turns[b.reader.id]! < turns[a.reader.id]! ? b : a));
}

function verdictOf({ certain: [read], possible: [possible], isCutShort }: Outcome): FirstFileVerdict {
  return { read, possible, isUnchecked: !read && isCutShort };
}
