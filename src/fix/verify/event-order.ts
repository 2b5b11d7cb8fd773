// The events of one start, in the order in which the scheduler has their modules run.
import { Scheduler, Task, type Evaluator } from '../../analysis/load-order/scheduler.js';
import { memoize } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { Event, ModuleSteps } from './events.js';

class Turn extends Task {
  nextStep: number;
  /** The files with a top-level `await` that it has had to wait for. */
  waitedFor: readonly string[] = [];

  constructor(
    module: Module,
    readonly plan: ModuleSteps,
  ) {
    super(module, true, plan.hoistedCount);
    this.nextStep = plan.hoistedCount;
  }
}

export interface Timing {
  place: number;
  /** The module that it runs in. */
  module: Module;
  /** Equal for events that wait for the same `await`s. */
  waitedFor: string;
}

export class EventOrder implements Evaluator<Turn> {
  /** In their order. */
  readonly timings = new Map<Event, Timing>();
  private readonly scheduler = new Scheduler(this);
  private readonly turnOf = memoize((module: Module) => new Turn(module, this.stepsOf(module)));

  constructor(
    start: Module,
    private readonly stepsOf: (module: Module) => ModuleSteps,
    private readonly mocked: readonly Module[] = [],
  ) {
    this.scheduler.load(this.turnOf(start));
    this.scheduler.settle((turn) => {
      const awaited = [...turn.awaits!].flatMap((other) => (other as Turn).waitedFor);
      turn.waitedFor = [
        ...new Set([...turn.waitedFor, ...awaited, ...(turn.hasYielded ? [turn.module.file] : [])]),
      ].sort();
    });
  }

  /** The import that made the module load. */
  loaderOf(module: Module): Edge | undefined {
    return this.turnOf(module).loadedBy;
  }

  hoistedImport(turn: Turn, index: number): Turn | undefined {
    return this.take(turn, turn.plan.steps[index]!);
  }

  run(turn: Turn): Turn | 'waits' | 'done' {
    const { steps } = turn.plan;
    while (turn.nextStep < steps.length) {
      const step = steps[turn.nextStep]!;
      if ('label' in step ? step.awaits : step.fact.syntax === 'dynamic')
        if (this.scheduler.mustWait(turn)) return 'waits';
      turn.nextStep++;
      const target = this.take(turn, step);
      if (target?.state === 'new') return target;
    }
    return 'done';
  }

  private take({ module, waitedFor }: Turn, step: Event | Edge): Turn | undefined {
    if (!('label' in step)) {
      if (this.mocked.includes(step.to)) return undefined;
      const target = this.turnOf(step.to);
      if (target.state === 'new') target.loadedBy = step;
      return target;
    }
    if (!this.timings.has(step))
      this.timings.set(step, { place: this.timings.size, module, waitedFor: waitedFor.join() });
    return undefined;
  }
}
