// One run: loads a file first and follows the order in which Node would evaluate the modules.
import { getOrCreate } from '../../../base/collections.js';
import { isEdge, type Edge, type Module } from '../../../graph/types.js';
import { WHOLE_EXPORT } from '../../../model/facts.js';
import type { Code, FunctionCode } from '../../../model/program.js';
import { call } from './calls.js';
import { Flow } from './certainty.js';
import { evaluate } from './evaluate.js';
import { moduleValue, readFromExports, readRef } from './imports.js';
import { Ledger } from './ledger.js';
import type { Machine, World } from './machine.js';
import { getProperty } from './properties.js';
import { Surroundings } from './surroundings.js';
import { exportsOf, hasType, Instance, UNKNOWN, type EarlyRead, type Scope, type Spot, type Value } from './values.js';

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
  /** The run stopped following some code, at its limit of depth or steps. */
  isCutShort: boolean;
  steps: number;
}

/** Calls and nested loads at once. The simulation uses the real stack for them. */
const MOST_NESTING = 60;

/** Starting a module costs as much as this many plain steps. */
const STEPS_PER_MODULE = 20;

/** `preloaded` are modules outside the cycle that an entry has loaded on its way to `first`. */
export function simulate(first: Module, world: World, mostSteps: number, preloaded: readonly Module[] = []): Outcome {
  const run = new Run(world, mostSteps, new Surroundings(world.inPlay, preloaded));
  try {
    run.load(run.instanceOf(first));
  } catch (error) {
    // Deep expressions in deep calls can still exhaust the stack.
    if (!(error instanceof RangeError)) throw error;
    run.isCutShort = true;
  }
  return run.outcome();
}

/** A module whose top level is under way. */
interface Task {
  instance: Instance;
  /** An ES module loads all its imports first. */
  nextImport: number;
  nextStep: number;
  leave: () => void;
}

class Run implements Machine {
  readonly flow = new Flow();
  readonly ledger = new Ledger(this.flow);
  readonly active = new Map<FunctionCode, number>();
  epoch = 0;
  steps = 0;
  held: Value;
  isCutShort = false;
  private depth = 0;
  private readonly instances = new Map<Module, Instance>();

  constructor(
    readonly world: World,
    private readonly mostSteps: number,
    readonly surroundings: Surroundings,
  ) {}

  outcome(): Outcome {
    const inPlay = [...this.instances.values()].filter(
      ({ module }) => !module.facts.isEsSyntax && this.world.inPlay.has(module),
    );
    return {
      ...this.ledger.close(({ from }) => this.instanceOf(from)),
      staleImports: inPlay.flatMap((instance) =>
        instance.takenEarlyBy.flatMap(({ edge, exports }) =>
          exports === exportsOf(instance) || edge.fact.names.length === 0 ? [] : edge,
        ),
      ),
      replacesExports: inPlay.some((instance) => instance.commonJs.firstExports !== exportsOf(instance)),
      dependsOnOrder: this.ledger.dependsOnOrder || this.ledger.hasCrashed || this.ledger.size > 0,
      isCutShort: this.isCutShort,
      steps: this.steps + this.surroundings.steps,
    };
  }

  evaluate(code: Code, scope: Scope): Value {
    if (++this.steps > this.mostSteps) this.isCutShort = this.ledger.hasCrashed = true;
    return this.flow.signal || this.steps > this.mostSteps ? UNKNOWN : evaluate(this, code, scope);
  }

  call(callee: Value, self: Value, args: Value[], spot: Spot, text: string): Value {
    return call(this, callee, self, args, spot, text);
  }

  get(object: Value, key: string, spot: Spot): Value {
    return getProperty(this, object, key, spot);
  }

  nested(run: () => Value): Value {
    if (this.depth >= MOST_NESTING) {
      this.isCutShort ||= this.flow.uncertainty === 0 && this.ledger.muted === 0;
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
      this.surroundings.load(module);
      if (name === '*' && module.facts.isEsSyntax) return { type: 'namespace', module };
      const origin =
        module.facts.isEsSyntax && name !== '' ? this.world.names.originOf(module, name) : { module, name, ref: '' };
      if (!origin) return UNKNOWN;
      const instance = this.instanceOf(origin.module);
      const spot = { scope: instance.scope, at: { line: 1, column: 1 } };
      const isOutside = !this.world.inPlay.has(origin.module);
      const { mode } = this.ledger;
      this.ledger.mode = undefined;
      this.ledger.muted++;
      // Its state was settled long before, whatever doubt or jump the reader is in.
      const { doubt, inheritedDoubt, mayHaveReturned, mayHaveLeftLoop, signal, result } = this.flow;
      Object.assign(this.flow, new Flow(), { guards: this.flow.guards });
      if (isOutside) this.load(instance);
      const found = origin.module.facts.isEsSyntax
        ? readRef(this, instance, origin.ref, { name, isProperty: false }, spot)
        : readFromExports(this, origin.module, moduleValue(this, origin.module), origin.name, name, spot);
      Object.assign(this.flow, { doubt, inheritedDoubt, mayHaveReturned, mayHaveLeftLoop, signal, result });
      this.ledger.muted--;
      this.ledger.mode = mode;
      return this.force(found);
    });
  }

  isReady(module: Module): boolean {
    if (this.world.inPlay.has(module)) return false;
    return (this.instances.get(module)?.state ?? 'new') !== 'new' || this.surroundings.hasLoaded(module);
  }

  slotOf({ program }: Instance, name: string): number | undefined {
    return program && this.world.slotsOf(program).get(name);
  }

  instanceOf(module: Module): Instance {
    return getOrCreate(this.instances, module, () => new Instance(module, this.world.programOf(module)));
  }

  /** Imports and plain `require` statements go on a stack of tasks, so that a chain of any length is followed. */
  load(start: Instance): void {
    if (start.state !== 'new') return;
    this.nested(() => {
      const tasks = [this.begin(start)];
      for (let task = tasks.at(-1); task; task = tasks.at(-1)) {
        const edge = this.ledger.isSettled && this.ledger.muted === 0 ? undefined : this.advance(task);
        if (edge) {
          const target = this.instanceOf(edge.to);
          target.loadedBy = edge;
          tasks.push(this.begin(target));
        } else {
          tasks.pop()!.leave();
        }
      }
      return undefined;
    });
  }

  private begin(instance: Instance): Task {
    const { flow, ledger } = this;
    const { module } = instance;
    this.steps += STEPS_PER_MODULE;
    instance.state = 'loading';
    if (module.format === 'commonjs' && module.facts.isEsSyntax) {
      this.steps += module.facts.exports.length;
      for (const { name, ref, typeOnly } of module.facts.exports) {
        if (!typeOnly && name !== WHOLE_EXPORT)
          instance.commonJs.firstExports.slots.set(name, { link: { instance, ref } });
      }
    }
    ledger.running.push(instance);
    const leaveFlow = flow.enter(true);
    const leave = (): void => {
      leaveFlow();
      ledger.running.pop();
      instance.state = 'done';
    };
    return { instance, nextImport: module.format === 'esm' ? 0 : Infinity, nextStep: 0, leave };
  }

  /** Runs the task until it needs a module that has not begun, or to its end. */
  private advance(task: Task): Edge | undefined {
    const { module, program } = task.instance;
    const unloaded = (index: number | undefined): Edge | undefined => {
      const link = index === undefined ? undefined : module.imports[index];
      if (!link || !isEdge(link) || link.kind !== 'load') return undefined;
      this.surroundings.load(link.to);
      return this.world.inPlay.has(link.to) && this.instanceOf(link.to).state === 'new' ? link : undefined;
    };
    for (; task.nextImport < module.imports.length; task.nextImport++) {
      this.steps++;
      const edge = module.imports[task.nextImport]!.fact.syntax === 'require' ? undefined : unloaded(task.nextImport);
      if (edge) return edge;
    }
    for (let step; (step = program?.steps[task.nextStep]); task.nextStep++) {
      const edge = unloaded(leadingLoad(step));
      if (edge) return edge;
      if (module.format === 'esm' && step.op === 'load' && step.isDeclaration) continue;
      this.evaluate(step, task.instance.scope);
      if (this.flow.signal === 'throw' && this.flow.guards === 0) this.ledger.crash(undefined, '');
      if (this.flow.signal === undefined) continue;
      if (this.flow.take('return', 'break', 'continue')) break;
      // After a crash the module still runs on, to show what it would have exported.
      this.flow.take('throw');
    }
    return undefined;
  }
}

/** The import that a statement loads before it does anything else of note. */
function leadingLoad(statement: Code): number | undefined {
  for (let code = statement; ;) {
    if (code.op === 'load') return code.index;
    if (code.op === 'declare' || code.op === 'assign' || code.op === 'with' || code.op === 'set') code = code.value;
    else if (code.op === 'get') code = code.object;
    else if (code.op === 'call') code = code.callee;
    else return undefined;
  }
}
