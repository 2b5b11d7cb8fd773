// One run: loads some files first and follows the order in which the loader would evaluate the modules.
import type { EarlyRead } from '../early-read.js';
import { getOrCreate, unique } from '../../../base/collections.js';
import type { Edge, Module } from '../../../graph/types.js';
import type { Code, FunctionCode } from '../../../model/program.js';
import { EXPORTS } from '../../../model/refs.js';
import { OUTSIDE, UNKNOWN_CALL, type Summary } from '../../summaries/summary.js';
import { call, construct } from './calls.js';
import { Flow } from './certainty.js';
import { lose, runUnknown } from './escape.js';
import { expose } from './exposure.js';
import { evaluate } from './evaluate.js';
import { moduleValue, readFromExports, readRef } from './imports.js';
import { EarlyReadLog } from './early-read-log.js';
import type { Machine, World } from './machine.js';
import { findSlot, getProperty, setProperty } from './properties.js';
import { ESCAPE, Recorder, type Holder } from './recorder.js';
import { Survey } from './survey.js';
import { TopLevels } from './top-level.js';
import { LoadedDependencies } from './loaded-dependencies.js';
import {
  exportsOf,
  hasType,
  Instance,
  isObject,
  NOWHERE,
  UNKNOWN,
  type ObjectValue,
  type Outside,
  type Scope,
  type Slot,
  type Spot,
  type Value,
} from './values.js';

export interface Outcome {
  /** Early reads that are sure to happen. */
  certain: EarlyRead[];
  /** Early reads under a condition whose outcome is not known. */
  possible: EarlyRead[];
  /** Present if the run went to its end with no sure early read, and they tell all that it rests on. */
  summaries?: readonly Summary[];
  /** The modules in play that do something at load which others could notice. None if summaries are skipped. */
  actors: Module[];
  /** Imports that keep an `exports` object which its module replaced afterwards. */
  staleImports: Edge[];
  /** The reads by which some of those are sure to keep an empty one. */
  kept: EarlyRead[];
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
      run.topLevels.settle();
    }
  } catch (error) {
    // Deep expressions in deep calls can still exhaust the stack.
    if (!(error instanceof RangeError)) throw error;
    run.isCutShort = true;
  }
  world.footprint.budgetUsed = Math.max(world.footprint.budgetUsed, run.steps / maxSteps, run.cells / maxSteps);
  return run.outcome();
}

/** Evaluates all the modules cautiously. None of them is in play. Empty if that took more than the steps. */
export function survey(modules: readonly Module[], world: World, maxSteps: number): readonly Summary[] {
  const run = new Run(world, maxSteps, new LoadedDependencies(world.inPlay, modules), true);
  try {
    for (const module of modules) run.inRetrospect(() => void run.load(run.instanceOf(module)));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return [];
  }
  const { summaries } = run.recorder;
  for (const { unknownKeys, calls, mayHoldLost } of summaries)
    if (mayHoldLost && [...unknownKeys].some((key) => run.survey!.isActive(key))) calls.push('a getter');
  return run.isCutShort ? [] : summaries;
}

class Run implements Machine {
  readonly flow = new Flow();
  readonly log = new EarlyReadLog(this.flow);
  readonly active = new Map<FunctionCode, number>();
  readonly recorder: Recorder;
  readonly survey: Survey | undefined;
  readonly topLevels = new TopLevels(this);
  steps = 0;
  turns = 0;
  cells = 0;
  held: Value;
  isCutShort = false;
  private depth = 0;
  private readonly instances = new Map<Module, Instance>();
  private readonly outsideExports = new Map<string, Holder & { value?: Value; isLost?: boolean }>();

  constructor(
    readonly world: World,
    private readonly maxSteps: number,
    readonly dependencies: LoadedDependencies,
    isCautious = false,
  ) {
    this.recorder = new Recorder(!world.skipsSummaries);
    this.survey = isCautious ? new Survey(this) : undefined;
  }

  outcome(): Outcome {
    const inPlay = [...this.instances.values()].filter(
      ({ module }) => !module.facts.isEsSyntax && this.world.inPlay.has(module),
    );
    const reads = this.log.close((instance) => this.chainTo(instance));
    const stale = inPlay.flatMap((owner) =>
      owner.takenEarlyBy.filter(({ edge, exports }) => exports !== exportsOf(owner) && edge.fact.names.length > 0),
    );
    const { summaries } = this.recorder;
    const { hasCrashed, hasSeenUnfinished } = this.log;
    return {
      ...reads,
      summaries: hasCrashed || hasSeenUnfinished || this.isCutShort || reads.certain.length > 0 ? undefined : summaries,
      actors: unique(summaries.filter(acts).map(({ module }) => module)).filter((one) => this.world.inPlay.has(one)),
      staleImports: stale.map(({ edge }) => edge),
      kept: stale.flatMap(({ edge, exports }) => this.keptBy(edge, exports) ?? []),
      replacesExports: inPlay.some((instance) => instance.commonJs.firstExports !== exportsOf(instance)),
      dependsOnOrder: this.log.dependsOnOrder || this.log.hasCrashed || this.log.size > 0,
      isCutShort: this.isCutShort,
      steps: this.steps + this.dependencies.steps,
    };
  }

  private chainTo(instance: Instance): Edge[] {
    const chain: Edge[] = [];
    for (let edge = instance.loadedBy; edge; edge = this.instanceOf(edge.from).loadedBy) chain.push(edge);
    return chain.reverse();
  }

  /** An object that is sure to stay empty, in a variable that is sure to keep it. */
  private keptBy({ from, to, fact }: Edge, exports: Value): EarlyRead | undefined {
    const [keeper, { name, local }] = [this.instanceOf(from), fact.names[0]!];
    // An unknown value may be the same object, if unknown code has had that.
    const isEmpty =
      isObject(exports) && !exports.ownSlots?.size && (!exports.isOpen || isObject(exportsOf(this.instanceOf(to))));
    const isSure = keeper.doubt === 0 && fact.isPlainlyBound && fact.loads === 'always' && !fact.isConditional;
    if (!isEmpty || !isSure || name !== '*' || local === undefined || this.log.hasCrashed) return undefined;
    const [place, chain] = [{ line: fact.line, column: fact.column }, this.chainTo(keeper)];
    return {
      module: from,
      place,
      name: local,
      owner: to,
      running: from,
      chain,
      calls: [],
      isUnfinishedObject: true,
      isOnlyKept: true,
    };
  }

  evaluate(code: Code, scope: Scope): Value {
    const isSpent = ++this.steps > this.maxSteps || this.cells > this.maxSteps;
    if (isSpent) this.isCutShort = this.log.hasCrashed = true;
    if (this.flow.signal || isSpent) return UNKNOWN;
    const value = evaluate(this, code, scope);
    return this.survey ? this.force(value) : value;
  }

  call(callee: Value, self: Value, args: Value[], spot: Spot, text: string): Value {
    return call(this, callee, self, args, spot, text);
  }

  get(object: Value, key: string, spot: Spot): Value {
    return getProperty(this, object, key, spot);
  }

  set(object: Value, key: string, value: Value, spot: Spot): void {
    setProperty(this, object, key, value, spot);
  }

  construct(callee: Value, args: Value[], spot: Spot, text: string): Value {
    return construct(this, callee, args, spot, text);
  }

  findSlot(object: ObjectValue, key: string): Slot | undefined {
    return findSlot(this, object, key);
  }

  nested(run: () => Value): Value {
    if (this.depth >= MAX_NESTING) {
      this.isCutShort ||= this.flow.uncertainty === 0 && this.log.muted === 0;
      return this.survey ? runUnknown(this, [], 'deep calls') : UNKNOWN;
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
      const found = this.inRetrospect(() => {
        if (isOutside) this.load(instance);
        for (const change of (isOutside && !this.survey && this.world.changesTo(origin.module, EXPORTS)) || [])
          expose(this, exportsOf(instance), change, false);
        return origin.module.facts.isEsSyntax
          ? readRef(this, instance, origin.ref, { name, isProperty: false }, spot)
          : readFromExports(this, origin.module, moduleValue(this, origin.module), origin.name, name, spot);
      });
      const forced = this.force(found);
      if (!isObject(forced) || forced.callable || this.survey) return forced;
      const known = this.outsideExportOf(value);
      known.value = forced;
      this.recorder.read(known, ESCAPE);
      if (known.isLost) lose(this, forced);
      return forced;
    });
  }

  /** Runs code whose outcome was settled long before, whatever doubt or jump the reader is in. */
  inRetrospect(run: () => Value): Value {
    const { log, flow, recorder } = this;
    const [{ mode }, { epoch }, outer] = [log, recorder, { ...flow }];
    log.mode = undefined;
    log.muted++;
    Object.assign(flow, new Flow(), { guards: outer.guards, inheritedGuards: outer.guards });
    const value = run();
    Object.assign(flow, outer);
    log.muted--;
    log.mode = mode;
    if (!this.survey) recorder.epoch = epoch;
    return value;
  }

  loseExport(value: Outside): Value {
    if (this.survey) return this.force(value);
    const known = this.outsideExportOf(value);
    known.isLost = true;
    this.recorder.write(known, ESCAPE);
    return known.value;
  }

  private outsideExportOf({ module, name }: Outside): Holder & { value?: Value; isLost?: boolean } {
    const origin = (name !== '*' && this.world.names.originOf(module, name)) || { module, name };
    return getOrCreate(this.outsideExports, `${origin.module.id} ${origin.name}`, () => ({
      madeBy: undefined,
      locations: undefined,
    }));
  }

  isReady(module: Module): boolean {
    if (this.world.inPlay.has(module)) return false;
    return (this.instances.get(module)?.state ?? 'new') !== 'new' || this.dependencies.hasLoaded(module);
  }

  noteNeedsFinished(instance: Instance): void {
    if (!this.world.inPlay.has(instance.module) || this.log.isRunning(instance)) return;
    this.recorder.readLoaded(instance.module);
    this.log.hasSeenUnfinished ||= instance.state !== 'done';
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
    this.nested(() => void this.topLevels.scheduler.load(instance));
  }

  pause(instance: Instance, awaited?: Edge): void {
    this.topLevels.pause(instance, awaited);
  }
}

function acts({ module, calls, assigns, mayWrite }: Summary): boolean {
  return (
    assigns.size > 0 ||
    (mayWrite.has(UNKNOWN_CALL) && !module.isFreeOfEffects) ||
    (!module.isFreeOfEffects && (calls.length > 0 || mayWrite.has(OUTSIDE)))
  );
}
