// The order of the modules from their imports alone, with no code interpreted.
import { memoize } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import { Scheduler, Task, type Evaluator } from './scheduler.js';

class Turn extends Task {
  /** What each of the edges leads to, once that has been looked up. */
  readonly targets: Turn[] = [];
  /** How many modules ran before it. */
  place = Infinity;

  constructor(
    module: Module,
    readonly edges: readonly Edge[],
  ) {
    super(module, true, edges.length);
  }
}

export class ModuleOrder implements Evaluator<Turn> {
  private finished: Turn[] = [];
  private scheduler = new Scheduler(this);
  private readonly turnOf = memoize((module: Module) => new Turn(module, this.importsOf(module)));

  /** `follows` is asked about each import of a module that has not begun. */
  constructor(
    private readonly importsOf: (module: Module) => readonly Edge[],
    private readonly follows?: (edge: Edge) => boolean,
  ) {}

  /** Forgets what has loaded, and keeps what it knows of the imports. */
  reset(): this {
    for (const turn of this.finished) {
      turn.reset();
      turn.place = Infinity;
    }
    this.finished = [];
    this.scheduler = new Scheduler(this);
    return this;
  }

  /** Goes on from what has loaded so far. */
  load(module: Module, loadedBy?: Edge): void {
    const turn = this.turnOf(module);
    if (turn.state === 'new') turn.loadedBy = loadedBy;
    this.scheduler.load(turn);
    this.scheduler.settle();
  }

  /** How many modules ran before it. Infinity if it has not run. */
  placeOf(module: Module): number {
    return this.turnOf(module).place;
  }

  /** The imports by which the module came to load. */
  chainTo(module: Module): Edge[] {
    const chain: Edge[] = [];
    for (let edge = this.turnOf(module).loadedBy; edge; edge = this.turnOf(edge.from).loadedBy) chain.push(edge);
    return chain.reverse();
  }

  hoistedImport({ edges, targets }: Turn, index: number): Turn | undefined {
    const target = (targets[index] ??= this.turnOf(edges[index]!.to));
    if (target.state !== 'new') return target;
    if (this.follows?.(edges[index]!) === false) return undefined;
    target.loadedBy = edges[index];
    return target;
  }

  run(turn: Turn): 'waits' | 'done' {
    if (turn.module.facts.awaitsAtLoad && this.scheduler.mustWait(turn)) return 'waits';
    turn.place = this.finished.push(turn) - 1;
    return 'done';
  }
}
