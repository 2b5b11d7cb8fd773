// Runs the top levels of modules in their order. With top-level `await` that is the order of the language's
// specification: a module waits for its asynchronous imports, and meanwhile its siblings run.
import type { Edge } from '../../../graph/types.js';
import { WHOLE_EXPORT } from '../../../model/facts.js';
import { isInlined } from '../loading.js';
import type { Load } from './module-plan.js';
import { loadImport } from './imports.js';
import type { Machine } from './machine.js';
import type { Instance } from './values.js';

/** A module that has begun. */
interface Task {
  instance: Instance;
  nextImport: number;
  nextStep: number;
  /** The doubt under which it began. */
  doubt: number;
  /** Its place in the search for cycles, the earliest place that it leads back to, and the task at that place. */
  index: number;
  lowest: number;
  root?: Task;
  /** The unfinished modules that it waits for. Present once it has had to stop. */
  awaits?: Set<Task>;
  hasYielded?: boolean;
  /** The `import()` that it waits at. */
  awaitedImport?: Edge;
}

/** Starting a module costs as much as this many plain steps. */
const STEPS_PER_MODULE = 20;

export class Scheduler {
  private readonly tasks: Task[] = [];
  /** Those whose cycle has not been gone through yet. */
  private readonly open: Task[] = [];
  /** In the order in which they stopped. */
  private readonly stopped = new Set<Task>();

  constructor(private readonly machine: Machine) {}

  /** Imports and plain `require` statements go on a stack of tasks, so that a chain of any length is followed. */
  load(start: Instance): void {
    this.runFrom(this.begin(start));
  }

  /** Lets all that waits go on, once the first pass has ended. What still waits then never finishes. */
  settle(): void {
    const { flow, log } = this.machine;
    const ready = (): Task[] =>
      [...this.stopped].filter(({ awaits }) => [...awaits!].every((other) => !this.isUnfinished(other)));
    for (let tasks = ready(); tasks.length > 0 && !log.isSettled; tasks = ready()) {
      // Modules whose imports have finished run at once. Which of several promises settles first is not known.
      const task = tasks.find(({ hasYielded }) => !hasYielded) ?? tasks[0]!;
      const isRace = tasks.some((other) => other !== task && other.hasYielded);
      flow.doubt = task.doubt + Number(isRace);
      this.stopped.delete(task);
      task.awaits!.clear();
      this.runFrom(task);
      flow.doubt = 0;
    }
    const stuck = [...this.stopped].find(({ awaitedImport, awaits }) => awaitedImport && awaits!.size > 0);
    if (!stuck || log.hasCrashed) return;
    flow.doubt = stuck.doubt;
    log.running.push(stuck.instance);
    const error = 'a top-level await that never settles, so that the program never starts';
    log.failImport(stuck.awaitedImport!, stuck.instance, stuck.instance, error);
    log.running.pop();
    flow.doubt = 0;
  }

  isInOpenCycle(instance: Instance): boolean {
    return instance.turn >= 0 && !this.taskOf(instance)!.root;
  }

  pause(instance: Instance, awaited?: Edge): void {
    const { flow, log } = this.machine;
    const task = this.taskOf(instance);
    const canStop = instance.format === 'esm' && log.isRunning(instance) && log.muted === 0 && !flow.blursAssignments;
    if (!task || !canStop || flow.signal) return;
    const target = awaited && this.taskOf(this.machine.instanceOf(awaited.to));
    // After its first stop a module is taken to run to its end, but for the imports that it has to wait for.
    if (task.hasYielded && !(target && this.waitFor(task, target))) return;
    task.hasYielded = log.dependsOnOrder = true;
    task.awaitedImport = awaited;
    flow.signal = 'suspend';
  }

  private runFrom(first: Task): void {
    const { flow, log } = this.machine;
    const stack: { task: Task; leave: () => void }[] = [];
    const enter = (task: Task): void => {
      log.running.push(task.instance);
      stack.push({ task, leave: flow.enter(true) });
    };
    enter(first);
    for (let top = stack.at(-1); top; top = stack.at(-1)) {
      const { task } = top;
      const next = log.isSettled && log.muted === 0 ? 'done' : this.advance(task);
      if (typeof next === 'object') {
        const target = this.machine.instanceOf(next.to);
        target.loadedBy = next;
        enter(this.begin(target));
        continue;
      }
      stack.pop()!.leave();
      log.running.pop();
      if (next === 'done') task.instance.state = 'done';
      else {
        task.awaits ??= new Set();
        this.stopped.add(task);
      }
      // What `require` or `import()` begins is a pass of its own, which ends with it.
      if (task.lowest === task.index || task === first) while (!task.root) this.open.pop()!.root = task;
    }
  }

  private begin(instance: Instance): Task {
    const { machine } = this;
    const { module } = instance;
    machine.steps += STEPS_PER_MODULE;
    instance.state = 'loading';
    if (instance.format === 'commonjs' && module.facts.isEsSyntax) {
      machine.steps += module.facts.exports.length;
      for (const { name, ref, typeOnly } of module.facts.exports) {
        if (!typeOnly && name !== WHOLE_EXPORT)
          instance.commonJs.firstExports.slots.set(name, { link: { instance, ref } });
      }
    }
    const index = (instance.turn = this.tasks.length);
    const task: Task = {
      instance,
      nextImport: 0,
      nextStep: 0,
      doubt: machine.flow.uncertainty,
      index,
      lowest: index,
      root: undefined,
      awaits: undefined,
    };
    this.tasks.push(task);
    this.open.push(task);
    return task;
  }

  /** Runs the task until it needs a module that has not begun, has to wait, or ends. */
  private advance(task: Task): Edge | 'waits' | 'done' {
    const { machine } = this;
    const { instance } = task;
    const { flow, log, world } = machine;
    const {
      format,
      plan: { hoisted, statements },
    } = instance;
    for (; task.nextImport < hoisted.length; task.nextImport++) {
      const load = hoisted[task.nextImport]!;
      machine.steps++;
      const loaded = this.reach(load);
      if (loaded?.state === 'new') return load.edge!;
      if (format === 'commonjs' && load.link.glob === undefined) loadImport(machine, instance, load.index, true);
      const target =
        format === 'esm' && load.isInPlay ? this.taskOf(loaded ?? machine.instanceOf(load.link.to!)) : undefined;
      if (target && !target.root) task.lowest = Math.min(task.lowest, target.lowest);
      if (target) this.waitFor(task, target);
    }
    if (task.awaits?.size) return 'waits';

    for (; task.nextStep < statements.length; task.nextStep++) {
      const { step, load } = statements[task.nextStep]!;
      const link = load?.link;
      if (link && step.op === 'declare' && isInlined(link, world.loader)) {
        instance.scope.cells.set(step.slot, { value: undefined, inlined: step.value, epoch: 0 });
        continue;
      }
      if (link && !(link.to?.isNativeEsm && format === 'commonjs') && this.reach(load)?.state === 'new')
        return load.edge!;
      machine.evaluate(step, instance.scope);
      // The statement is evaluated again when the module goes on.
      if (flow.signal === undefined) continue;
      if (flow.take('suspend')) return 'waits';
      if (flow.signal === 'throw' && flow.guards === 0) log.crash(undefined, '');
      if (flow.take('return', 'break', 'continue')) break;
      // After a crash the module still runs on, to show what it would have exported.
      flow.take('throw');
    }
    return 'done';
  }

  /** The module that has to run for the import, if it is in play. Any other is loaded with this. */
  private reach({ edge, isInPlay }: Load): Instance | undefined {
    const { world, dependencies } = this.machine;
    if (!edge || (world.mocked.size > 0 && world.mocked.has(edge.to))) return undefined;
    if (isInPlay) return this.machine.instanceOf(edge.to);
    dependencies.load(edge.to);
    return undefined;
  }

  private taskOf({ turn }: Instance): Task | undefined {
    return turn < 0 ? undefined : this.tasks[turn];
  }

  /** A cycle that has been gone through is waited for as a whole. Returns whether there is something to wait for. */
  private waitFor(task: Task, target: Task): boolean {
    const awaited = target.root ?? target;
    if (!this.isUnfinished(awaited)) return false;
    (task.awaits ??= new Set()).add(awaited);
    return true;
  }

  private isUnfinished(task: Task): boolean {
    return (
      task.instance.state !== 'done' && (task.root !== undefined || (this.stopped.size > 0 && this.stopped.has(task)))
    );
  }
}
