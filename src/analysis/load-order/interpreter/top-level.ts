// Interprets the top levels of modules, as the scheduler gives each its turn.
import type { Edge } from '../../../graph/types.js';
import { WHOLE_EXPORT } from '../../../model/facts.js';
import { isInlined } from '../loading.js';
import { Scheduler, type Evaluator } from '../scheduler.js';
import { loadImport } from './imports.js';
import type { Machine } from './machine.js';
import type { Load } from './module-plan.js';
import { UNKNOWN, type Instance } from './values.js';

/** Starting a module costs as much as this many plain steps. */
const STEPS_PER_MODULE = 20;

export class TopLevels implements Evaluator<Instance> {
  readonly scheduler = new Scheduler(this);

  constructor(private readonly machine: Machine) {}

  get isOver(): boolean {
    const { log } = this.machine;
    return log.hasCrashed && log.muted === 0 && log.isSettled;
  }

  /** Lets all that waits go on. What still waits then never finishes. */
  settle(): void {
    const { flow, log, recorder } = this.machine;
    const stuck = this.scheduler.settle((instance, isRace) => {
      flow.doubt = instance.doubt + Number(isRace);
      // Meanwhile, callbacks and the rest of asynchronous functions have run.
      recorder.epoch++;
    });
    if (stuck && !log.hasCrashed) {
      flow.doubt = stuck.doubt;
      log.running.push(stuck);
      const error = 'a top-level await that never settles, so that the program never starts';
      log.failImport(stuck.awaitedImport!, stuck, stuck, error);
      log.running.pop();
    }
    flow.doubt = 0;
  }

  pause(instance: Instance, edge?: Edge): void {
    const { flow, log } = this.machine;
    flow.isRepeating = false;
    const canStop = instance.canWait && log.isRunning(instance) && log.muted === 0 && !flow.isConditional;
    if (!canStop || flow.signal) return;
    if (!this.scheduler.mustWait(instance, edge && { edge, target: this.machine.instanceOf(edge.to) })) return;
    log.dependsOnOrder = true;
    flow.signal = 'suspend';
  }

  enter(instance: Instance): () => void {
    const { flow, log, recorder, survey } = this.machine;
    if (survey) recorder.epoch++;
    if (instance.state === 'new') this.begin(instance);
    else flow.isRepeating = instance.hasYielded;
    const outer = recorder.current;
    log.running.push(instance);
    const leave = flow.enter(true);
    return () => {
      survey?.leave(instance);
      leave();
      log.running.pop();
      instance.lastEpoch = recorder.epoch;
      recorder.current = outer;
    };
  }

  hoistedImport(instance: Instance, index: number): Instance | undefined {
    const { machine } = this;
    const load = instance.plan.hoisted[index]!;
    const target = this.reach(load);
    machine.steps++;
    if (target?.state === 'new' || instance.format !== 'commonjs' || load.link.glob !== undefined) return target;
    // What other modules yield is looked up when it is used.
    if (target || load.isStar) loadImport(machine, instance, load.index, true);
    else instance.commonJs.required[load.index] = UNKNOWN;
    return target;
  }

  run(instance: Instance): Instance | 'waits' | 'done' {
    const { machine } = this;
    const { flow, log, recorder, world } = machine;
    const { steps } = instance.plan;
    if (instance.nextStep === 0) instance.firstEpoch = recorder.epoch;
    for (; instance.nextStep < steps.length; instance.nextStep++) {
      const { step, load, statement } = steps[instance.nextStep]!;
      const link = load?.link;
      if (link && step.op === 'declare' && isInlined(link, world.loader)) {
        instance.scope.cells.set(step.slot, { value: undefined, inlined: step.value, epoch: 0 });
        continue;
      }
      const target = link && !(link.to?.isNativeEsm && instance.format === 'commonjs') ? this.reach(load) : undefined;
      if (target?.state === 'new') return target;
      recorder.begin(instance.module, statement);
      machine.survey?.exposeStale();
      machine.turns = 0;
      machine.evaluate(step, instance.scope);
      flow.isRepeating = false;
      // The step is evaluated again when the module goes on.
      if (flow.signal === undefined) continue;
      if (flow.take('suspend')) return 'waits';
      if (flow.take('return', 'break', 'continue')) break;
      // After a crash the module still runs on, to show what it would have exported.
      if (flow.guards > 0) flow.mayHaveThrown = true;
      else log.crash(undefined, '');
      flow.take('throw');
    }
    if (world.loader.copiesImports) this.defineExports(instance);
    return 'done';
  }

  private begin(instance: Instance): void {
    const { machine } = this;
    machine.steps += STEPS_PER_MODULE;
    instance.doubt = machine.flow.uncertainty;
    if (!machine.world.loader.copiesImports) this.defineExports(instance);
  }

  /** Of an ES module that is compiled to CommonJS. */
  private defineExports(instance: Instance): void {
    const { facts } = instance.module;
    if (instance.format !== 'commonjs' || !facts.isEsSyntax) return;
    this.machine.steps += facts.exports.length;
    for (const { name, ref, typeOnly } of facts.exports)
      if (!typeOnly && name !== WHOLE_EXPORT)
        instance.commonJs.firstExports.slots.set(name, { link: { instance, ref } });
  }

  /** The module that has to run for the import, if it is in play. Any other is loaded with this. */
  private reach({ edge, isInPlay }: Load): Instance | undefined {
    const { world, dependencies } = this.machine;
    if (!edge || (world.mocked.size > 0 && world.mocked.has(edge.to))) return undefined;
    if (!isInPlay) return void dependencies.load(edge.to);
    const target = this.machine.instanceOf(edge.to);
    if (target.state === 'new') target.loadedBy = edge;
    return target;
  }
}
