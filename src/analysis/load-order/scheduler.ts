// The order in which modules run: depth first, each after its imports, except for those that are still loading. With
// top-level `await` it is that of the language's specification: a module waits for its asynchronous imports, and
// meanwhile its siblings run.
import type { Edge, Module } from '../../graph/types.js';

/** A module in one run. */
export class Task {
  state: 'new' | 'loading' | 'done' = 'new';
  loadedBy: Edge | undefined;
  nextImport = 0;
  /** Its place in the search for cycles, the earliest place that it leads back to, and the task at that place. */
  index = -1;
  lowest = -1;
  root: Task | undefined;
  /** The unfinished modules that it waits for. Present once it has had to stop. */
  awaits: Set<Task> | undefined;
  hasYielded = false;
  /** The `import()` that it waits at. */
  awaitedImport: Edge | undefined;

  constructor(
    readonly module: Module,
    /** It can wait for its imports, as only an ES module can. */
    readonly canWait: boolean,
    /** How many imports load before any of its statements runs. */
    readonly hoistedCount: number,
  ) {}

  /** For another run. */
  reset(): void {
    this.state = 'new';
    this.nextImport = 0;
    this.index = this.lowest = -1;
    this.hasYielded = false;
    this.loadedBy = this.root = this.awaits = this.awaitedImport = undefined;
  }

  /** Whether it has begun, and is on a cycle that has not been gone through yet. */
  get isInOpenCycle(): boolean {
    return this.index >= 0 && !this.root;
  }
}

/** What running a module means: interpreting it, or only noting its turn. */
export interface Evaluator<Unit extends Task> {
  /** What a hoisted import loads, if that is followed. A new module gets its `loadedBy`, and is asked for again once it has run. */
  hoistedImport(unit: Unit, index: number): Unit | undefined;
  /** Runs the statements until they need a module that has not begun, have to wait, or end. */
  run(unit: Unit): Unit | 'waits' | 'done';
  /** Called when a module begins or goes on. What it returns is called when the module stops or ends. */
  enter?(unit: Unit): () => void;
  /** Nothing further needs to run. */
  readonly isOver?: boolean;
}

export class Scheduler<Unit extends Task> {
  private begun = 0;
  /** Those whose cycle has not been gone through yet. */
  private readonly open: Task[] = [];
  /** In the order in which they stopped. */
  private readonly stopped = new Set<Unit>();

  constructor(private readonly evaluator: Evaluator<Unit>) {}

  /** Runs the module, unless it has begun. What it loads goes on a stack, so that a chain of any length is followed. */
  load(first: Unit): void {
    if (first.state === 'new') this.runFrom(first);
  }

  /** Lets all that waits go on, once the first pass has ended. Returns a module that then still waits at an `import()`. */
  settle(beforeEach?: (unit: Unit, isRace: boolean) => void): Unit | undefined {
    const ready = (): Unit[] =>
      [...this.stopped].filter(({ awaits }) => [...awaits!].every((other) => !this.isUnfinished(other)));
    for (let units = ready(); units.length > 0 && !this.evaluator.isOver; units = ready()) {
      // Modules whose imports have finished run at once. Which of several promises settles first is not known.
      const unit = units.find(({ hasYielded }) => !hasYielded) ?? units[0]!;
      beforeEach?.(
        unit,
        units.some((other) => other !== unit && other.hasYielded),
      );
      this.stopped.delete(unit);
      unit.awaits!.clear();
      this.runFrom(unit);
    }
    return [...this.stopped].find(({ awaitedImport, awaits }) => awaitedImport && awaits!.size > 0);
  }

  /** A top-level `await` of a value, or of an import. Returns whether the module has to stop there. */
  mustWait(unit: Unit, awaited?: { edge: Edge; target: Unit }): boolean {
    // After its first stop a module is taken to run to its end, but for the imports that it has to wait for.
    if (unit.hasYielded && !(awaited && awaited.target.index >= 0 && this.waitFor(unit, awaited.target))) return false;
    unit.hasYielded = true;
    unit.awaitedImport = awaited?.edge;
    return true;
  }

  private runFrom(first: Unit): void {
    const { evaluator } = this;
    const stack: Unit[] = [];
    const exits: ((() => void) | undefined)[] = [];
    const enter = (unit: Unit): void => {
      exits.push(evaluator.enter?.(unit));
      stack.push(unit);
      if (unit.state !== 'new') return;
      unit.state = 'loading';
      unit.index = unit.lowest = this.begun++;
      this.open.push(unit);
    };
    enter(first);
    while (stack.length > 0) {
      const unit = stack[stack.length - 1]!;
      const next = evaluator.isOver ? 'done' : this.advance(unit);
      if (typeof next === 'object') {
        enter(next);
        continue;
      }
      stack.pop();
      exits.pop()?.();
      if (next === 'done') unit.state = 'done';
      else {
        unit.awaits ??= new Set();
        this.stopped.add(unit);
      }
      // What `require` or `import()` begins is a pass of its own, which ends with it.
      if (unit.lowest === unit.index || unit === first) while (!unit.root) this.open.pop()!.root = unit;
    }
  }

  private advance(unit: Unit): Unit | 'waits' | 'done' {
    for (; unit.nextImport < unit.hoistedCount; unit.nextImport++) {
      const target = this.evaluator.hoistedImport(unit, unit.nextImport);
      if (target?.state === 'new') return target;
      if (!target || !unit.canWait) continue;
      if (!target.root) unit.lowest = Math.min(unit.lowest, target.lowest);
      this.waitFor(unit, target);
    }
    return unit.awaits?.size ? 'waits' : this.evaluator.run(unit);
  }

  /** A cycle that has been gone through is waited for as a whole. Returns whether there is something to wait for. */
  private waitFor(unit: Unit, target: Task): boolean {
    const awaited = target.root ?? target;
    if (!this.isUnfinished(awaited)) return false;
    (unit.awaits ??= new Set()).add(awaited);
    return true;
  }

  private isUnfinished(task: Task): boolean {
    return (
      task.state !== 'done' && (task.root !== undefined || (this.stopped.size > 0 && this.stopped.has(task as Unit)))
    );
  }
}
