// One run: loads some files first and follows the order in which the loader would evaluate the modules.
import type { Edge, Module } from '../../../graph/types.js';
import type { Code, FunctionCode } from '../../../model/program.js';
import { call } from './calls.js';
import { Flow } from './certainty.js';
import { evaluate } from './evaluate.js';
import { moduleValue, readFromExports, readRef } from './imports.js';
import { EarlyReadLog } from './early-read-log.js';
import type { Machine, World } from './machine.js';
import { getProperty } from './properties.js';
import { Scheduler } from './scheduler.js';
import { LoadedDependencies } from './loaded-dependencies.js';
import {
  exportsOf,
  hasType,
  Instance,
  NOWHERE,
  UNKNOWN,
  type EarlyRead,
  type Scope,
  type Spot,
  type Value,
} from './values.js';

export interface Outcome {
  /** Early reads that are sure to happen. */
  certain: EarlyRead[];
  /** Early reads under a condition whose outcome is not known. */
  possible: EarlyRead[];
  /** Imports that keep an `exports` object which its module replaced afterwards. */
  staleImports: Edge[];
  replacesExports: boolean;
  /** If false, no order of loading can read too early. */
  dependsOnOrder: boolean;
  /** The run stopped following some code, at its limit of depth, steps or memory. */
  isCutShort: boolean;
  steps: number;
}

/** Calls and nested loads at once. The simulation uses the real stack for them. */
const MAX_NESTING = 60;

/** `preloaded` are modules outside the cycle that have loaded before `firsts`. */
export function simulate(
  firsts: readonly Module[],
  world: World,
  maxSteps: number,
  preloaded: readonly Module[] = [],
): Outcome {
  const run = new Run(world, maxSteps, new LoadedDependencies(world.inPlay, preloaded));
  try {
    for (const first of firsts) {
      run.load(run.instanceOf(first));
      run.scheduler.settle();
    }
  } catch (error) {
    // Deep expressions in deep calls can still exhaust the stack.
    if (!(error instanceof RangeError)) throw error;
    run.isCutShort = true;
  }
  world.footprint.budgetUsed = Math.max(world.footprint.budgetUsed, run.steps / maxSteps, run.cells / maxSteps);
  return run.outcome();
}

class Run implements Machine {
  readonly flow = new Flow();
  readonly log = new EarlyReadLog(this.flow);
  readonly active = new Map<FunctionCode, number>();
  readonly scheduler = new Scheduler(this);
  epoch = 0;
  steps = 0;
  cells = 0;
  held: Value;
  isCutShort = false;
  private depth = 0;
  private readonly instances = new Map<Module, Instance>();

  constructor(
    readonly world: World,
    private readonly maxSteps: number,
    readonly dependencies: LoadedDependencies,
  ) {}

  outcome(): Outcome {
    const inPlay = [...this.instances.values()].filter(
      ({ module }) => !module.facts.isEsSyntax && this.world.inPlay.has(module),
    );
    return {
      ...this.log.close(({ from }) => this.instanceOf(from)),
      staleImports: inPlay.flatMap((instance) =>
        instance.takenEarlyBy.flatMap(({ edge, exports }) =>
          exports === exportsOf(instance) || edge.fact.names.length === 0 ? [] : edge,
        ),
      ),
      replacesExports: inPlay.some((instance) => instance.commonJs.firstExports !== exportsOf(instance)),
      dependsOnOrder: this.log.dependsOnOrder || this.log.hasCrashed || this.log.size > 0,
      isCutShort: this.isCutShort,
      steps: this.steps + this.dependencies.steps,
    };
  }

  evaluate(code: Code, scope: Scope): Value {
    const isSpent = ++this.steps > this.maxSteps || this.cells > this.maxSteps;
    if (isSpent) this.isCutShort = this.log.hasCrashed = true;
    return this.flow.signal || isSpent ? UNKNOWN : evaluate(this, code, scope);
  }

  call(callee: Value, self: Value, args: Value[], spot: Spot, text: string): Value {
    return call(this, callee, self, args, spot, text);
  }

  get(object: Value, key: string, spot: Spot): Value {
    return getProperty(this, object, key, spot);
  }

  nested(run: () => Value): Value {
    if (this.depth >= MAX_NESTING) {
      this.isCutShort ||= this.flow.uncertainty === 0 && this.log.muted === 0;
      return UNKNOWN;
    }
    this.depth++;
    const value = run();
    this.depth--;
    return value;
  }

  force(value: Value): Value {
    if (!hasType(value, 'outside')) return value;
    return this.nested(() => {
      const { module, name } = value;
      this.dependencies.load(module);
      if (name === '*' && module.facts.isEsSyntax) return { type: 'namespace', module };
      const origin =
        module.facts.isEsSyntax && name !== '' ? this.world.names.originOf(module, name) : { module, name, ref: '' };
      if (!origin) return UNKNOWN;
      const instance = this.instanceOf(origin.module);
      const spot = { scope: instance.scope, at: NOWHERE };
      const isOutside = !this.world.inPlay.has(origin.module);
      const { mode } = this.log;
      this.log.mode = undefined;
      this.log.muted++;
      // Its state was settled long before, whatever doubt or jump the reader is in.
      const { doubt, inheritedDoubt, mayHaveReturned, mayHaveLeftLoop, signal, result } = this.flow;
      Object.assign(this.flow, new Flow(), { guards: this.flow.guards });
      if (isOutside) this.load(instance);
      const found = origin.module.facts.isEsSyntax
        ? readRef(this, instance, origin.ref, { name, isProperty: false }, spot)
        : readFromExports(this, origin.module, moduleValue(this, origin.module), origin.name, name, spot);
      Object.assign(this.flow, { doubt, inheritedDoubt, mayHaveReturned, mayHaveLeftLoop, signal, result });
      this.log.muted--;
      this.log.mode = mode;
      return this.force(found);
    });
  }

  isReady(module: Module): boolean {
    if (this.world.inPlay.has(module)) return false;
    return (this.instances.get(module)?.state ?? 'new') !== 'new' || this.dependencies.hasLoaded(module);
  }

  slotOf({ program, touched }: Instance, name: string): number | undefined {
    touched.add(name);
    return program && this.world.slotsOf(program).get(name);
  }

  instanceOf(module: Module): Instance {
    let instance = this.instances.get(module);
    if (!instance) this.instances.set(module, (instance = new Instance(module, this.world.planOf(module))));
    return instance;
  }

  load(instance: Instance): void {
    if (instance.state !== 'new') return;
    this.nested(() => void this.scheduler.load(instance));
  }

  isInOpenCycle(instance: Instance): boolean {
    return this.scheduler.isInOpenCycle(instance);
  }

  pause(instance: Instance, awaited?: Edge): void {
    this.scheduler.pause(instance, awaited);
  }
}
