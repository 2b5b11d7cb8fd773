import type { Names } from '../../../graph/names/names.js';
import type { Edge, Module } from '../../../graph/types.js';
import type { Code, Exposure, FunctionCode, Program } from '../../../model/program.js';
import type { Loader } from '../../../toolchain/behaviour.js';
import type { ModulePlan } from './module-plan.js';
import type { Flow } from './certainty.js';
import type { Footprint } from './footprint.js';
import type { EarlyReadLog } from './early-read-log.js';
import type { LoadedDependencies } from './loaded-dependencies.js';
import type { Recorder } from './recorder.js';
import type { Cell, Instance, ObjectValue, Outside, Scope, Slot, Spot, Value } from './values.js';

/** What every run on one group shares. */
export interface World {
  names: Names;
  footprint: Footprint;
  /** The modules that are evaluated in order. The others are evaluated only if their values matter. */
  inPlay: ReadonlySet<Module>;
  loader: Loader;
  /** Modules that do not load, and whose exports are unknown. */
  mocked: ReadonlySet<Module>;
  /** What other files may have done, unseen, to the value of a module's variable. */
  changesTo: (module: Module, variable: string) => readonly Exposure[] | undefined;
  /** A singleton that no file has set when the run begins: a module's variable, or a package's function that then throws. */
  unset?: { name: string; module?: Module; error?: string };
  /** The first files are those of a real start, which nothing follows. */
  isWholeStart?: boolean;
  /** The outcome needs no `summaries` and no `actors`. */
  skipsSummaries?: boolean;
  planOf: (module: Module) => ModulePlan;
  slotsOf: (program: Program) => ReadonlyMap<string, number>;
}

/** One run of the simulation. Its parts call each other in every direction, so they meet through this interface. */
export interface Machine {
  readonly world: World;
  readonly flow: Flow;
  readonly log: EarlyReadLog;
  readonly dependencies: LoadedDependencies;
  readonly recorder: Recorder;
  /** Present in a cautious run. */
  readonly survey: SurveyHooks | undefined;
  /** Work done, in operations. */
  steps: number;
  /** The turns that loops have made for sure in the running step. */
  turns: number;
  /** Memory taken, in the units of cells.ts. */
  cells: number;
  /** How often each function is on the stack. */
  readonly active: Map<FunctionCode, number>;
  /** What the innermost `with` or `each` holds. */
  held: Value;
  evaluate(code: Code, scope: Scope): Value;
  call(callee: Value, self: Value, args: Value[], spot: Spot, text: string): Value;
  construct(callee: Value, args: Value[], spot: Spot, text: string): Value;
  get(object: Value, key: string, spot: Spot): Value;
  set(object: Value, key: string, value: Value, spot: Spot): void;
  findSlot(object: ObjectValue, key: string): Slot | undefined;
  /** Evaluates what stands for a value of a module outside the cycle. */
  force(value: Value): Value;
  /** Notes that such a value has escaped. Returns it if it has been evaluated. */
  loseExport(value: Outside): Value;
  /** Runs code that recurses, unless the simulation is already too deep. */
  nested(run: () => Value): Value;
  /** Whether the module lies outside the cycle and has loaded, so that all of it is ready. */
  isReady(module: Module): boolean;
  /** Notes that what happens next is the same in another order only if the module has finished in both. */
  noteNeedsFinished(instance: Instance): void;
  slotOf(instance: Instance, name: string): number | undefined;
  instanceOf(module: Module): Instance;
  /** Runs the module's top level, unless it has begun. */
  load(instance: Instance): void;
  /** A top-level `await` of a value, or of an import. Sets the signal `suspend` if the module has to stop here. */
  pause(instance: Instance, awaited?: Edge): void;
}

/** What the interpreter tells the `Survey`. */
export interface SurveyHooks {
  noteVariable(cell: Cell, exposures: readonly Exposure[] | undefined): void;
  noteLost(object: ObjectValue): void;
  readBuiltIns(): void;
  exposeStale(): void;
  leave(instance: Instance): void;
}
