// The values of the simulation. Whatever it cannot know is UNKNOWN, and nothing is claimed about that.
import type { Edge, Module } from '../../../graph/types.js';
import type { Place } from '../../../model/facts.js';
import type { ClassCode, Code, FunctionCode, Loop, Program } from '../../../model/program.js';
import type { ModuleFormat } from '../../../project/compiler-options.js';
import type { Summary } from '../../summaries/summary.js';
import type { EarlyRead } from '../early-read.js';
import { Task } from '../scheduler.js';
import type { ModulePlan } from './module-plan.js';
import type { Holder } from './recorder.js';

export const UNKNOWN: unique symbol = Symbol('unknown');

export type Primitive = string | number | boolean | null | undefined;
export type Value = Primitive | typeof UNKNOWN | ObjectValue | Hole | Namespace | Outside | Foreign;

/** The `undefined` that an early read yields. It remembers the read, to blame it for a crash further on. */
export interface Hole {
  type: 'hole';
  read: EarlyRead;
  /** It is the `null` that a singleton starts with. */
  isNull?: boolean;
}

export interface Namespace {
  type: 'namespace';
  module: Module;
}

/** An export of a module outside the cycle, which is evaluated only if its value turns out to matter. */
export interface Outside {
  type: 'outside';
  module: Module;
  /** `*` for the whole module; empty for nothing but its evaluation. */
  name: string;
}

/** A global or a package's export, known by its name alone. */
export interface Foreign {
  type: 'foreign';
  name: string;
  isImported?: boolean;
}

/** A text, number or boolean whose value is not known. Its name leads to the methods that it may have. */
export const SOME_PRIMITIVE = { type: 'foreign', name: 'String.prototype' } as const satisfies Foreign;

/** What the items of a collection are that the simulation cannot list. */
export type MoreItems = typeof UNKNOWN | typeof SOME_PRIMITIVE;

/** What becomes of an error in a promise. */
export interface Rejection {
  /** The promises that it is passed on to. */
  followers: Rejection[];
  isRejected?: boolean;
  isHandled?: boolean;
  /** Code that is not followed has got the promise, and may handle it. */
  isLost?: boolean;
}

/** The moment at which an object or a scope is made. */
interface Moment {
  flow: { uncertainty: number };
  recorder: { current: Summary | undefined };
}

export interface Slot {
  value?: Value;
  getter?: Value;
  setter?: Value;
  /** An export of a module compiled to CommonJS, which follows a variable or another module's export. */
  link?: { instance: Instance; ref: string } | { from: ObjectValue };
}

/** An object, array, function or class. */
export class ObjectValue implements Holder {
  readonly type = 'object';
  madeBy: Summary | undefined;
  readonly doubt: number;
  locations: Holder['locations'];
  ownSlots: Map<string, Slot> | undefined;
  prototype: Value;
  /** Unknown code has had it, or unknown keys were set, so a missing or primitive property proves nothing. */
  isOpen = false;
  /** The module whose top level let it escape last. */
  lostIn: Instance | undefined;
  /** Some of its properties may be absent, or not enumerable. */
  hasUnsureKeys = false;
  /** Those that an array, a set or a map is sure to have. With `moreItems`, their places are not known. */
  items?: Value[];
  moreItems?: MoreItems;
  promise?: Rejection;
  /** The source of a regular expression. */
  regExp?: string;
  callable?: Callable;
  /** The module whose first `exports` object this is, or became. */
  exportsOf?: Instance;
  /** Unfinished `exports` objects whose properties were copied into this one. */
  copiedFrom?: Instance[];

  constructor(
    now?: Moment,
    /** The built-in class that it is an instance of. */
    readonly kind?: 'Array' | 'Map' | 'Set' | 'Promise' | 'Proxy' | 'RegExp',
  ) {
    this.madeBy = now?.recorder.current;
    this.doubt = now?.flow.uncertainty ?? 0;
  }

  /** Made on demand: most objects are methods that nothing looks into. */
  get slots(): Map<string, Slot> {
    return (this.ownSlots ??= new Map<string, Slot>());
  }
}

export type Callable =
  | { kind: 'function'; code: FunctionCode; scope: Scope; home?: ObjectValue }
  | { kind: 'class'; code: ClassCode; scope: Scope; base: Value }
  | { kind: 'bound'; target: Value; self: Value; args: Value[] }
  /** A function that a bundler provides. */
  | { kind: 'provided'; run: (args: Value[]) => Value };

export interface Cell {
  value: Value;
  /** An inlined `require`, which is evaluated at each use. */
  inlined?: Code;
  /** The recorder's epoch when it was set, and the module that was running. Unknown code may have changed it since. */
  epoch: number;
  writer?: Instance;
  /** When that was last allowed for. */
  exposedAt?: number;
  exposedIn?: Instance;
}

export interface Frame {
  self: Value;
  args: Value[];
  /** The object whose prototype `super` means. */
  home?: ObjectValue;
  /** The class whose constructor is running. */
  constructing?: ObjectValue;
}

/** The variables of a module's top level, of one run of a function, or of one turn of a loop. */
export class Scope implements Frame, Holder {
  readonly cells = new Map<number, Cell>();
  /** How many functions enclose it. */
  readonly depth: number;
  readonly self: Value;
  readonly args: Value[];
  readonly home?: ObjectValue;
  readonly constructing?: ObjectValue;
  readonly madeBy: Summary | undefined;
  doubt: number;
  locations: Holder['locations'];

  constructor(
    now: Moment | undefined,
    readonly instance: Instance,
    readonly parent: Scope | undefined,
    frame: Frame,
    /** For a turn, the only variables that it holds. */
    readonly bindings?: Loop['bindings'],
  ) {
    this.depth = parent ? parent.depth + (bindings ? 0 : 1) : 0;
    ({ self: this.self, args: this.args, home: this.home, constructing: this.constructing } = frame);
    this.madeBy = now?.recorder.current;
    this.doubt = now?.flow.uncertainty ?? 0;
  }
}

/** A module in one run of the simulation. Its parts are made on demand, as many runs end before they get to it. */
export class Instance extends Task {
  nextStep = 0;
  /** The doubt under which it began. */
  doubt = 0;
  /** The recorder's epochs when its statements began and ended. */
  firstEpoch = 0;
  lastEpoch = 0;
  /** It lies outside the cycle, and one of its variables was read before it had loaded. */
  wasReadBeforeLoading = false;
  /** One of its functions has escaped, or was not followed to its end. */
  hasUnseenCode = false;
  readonly program: Program | undefined;
  readonly format: ModuleFormat;
  readonly touched: Set<string>;
  /** The imports that got the module's exports before it had finished, and what they got. */
  readonly takenEarlyBy: { edge: Edge; exports: Value }[] = [];
  private ownScope: Scope | undefined;
  private ownCommonJs: CommonJsState | undefined;

  constructor(
    module: Module,
    readonly plan: ModulePlan,
  ) {
    super(module, plan.format === 'esm', plan.hoisted.length);
    this.program = plan.program;
    this.format = plan.format;
    this.touched = plan.touched;
  }

  get scope(): Scope {
    if (this.ownScope) return this.ownScope;
    const self = this.module.facts.isEsSyntax ? undefined : this.commonJs.firstExports;
    return (this.ownScope = new Scope(undefined, this, undefined, { self, args: [] }));
  }

  get commonJs(): CommonJsState {
    if (this.ownCommonJs) return this.ownCommonJs;
    const [moduleObject, firstExports] = [new ObjectValue(), new ObjectValue()];
    firstExports.exportsOf = this;
    moduleObject.isOpen = true;
    moduleObject.slots.set('exports', { value: this.program ? firstExports : UNKNOWN });
    return (this.ownCommonJs = { moduleObject, firstExports, exportsAlias: firstExports, required: [] });
  }
}

interface CommonJsState {
  moduleObject: ObjectValue;
  firstExports: ObjectValue;
  /** What the name `exports` holds. */
  exportsAlias: Value;
  /** What each compiled import declaration has yielded, by its index. */
  required: Value[];
}

export function isObject(value: Value): value is ObjectValue {
  return value instanceof ObjectValue;
}

export function hasType<Type extends Extract<Value, object>['type']>(
  value: Value,
  type: Type,
): value is Extract<Value, { type: Type }> {
  return typeof value === 'object' && value !== null && value.type === type;
}

export function isPrimitive(value: Value): value is Primitive {
  return value === null || (typeof value !== 'object' && value !== UNKNOWN);
}

/** Stands for a list of unknown length, so that no parameter is taken to be missing. */
export function unknownArguments(each: MoreItems = UNKNOWN): Value[] {
  return Array<Value>(8).fill(each);
}

export function exportsOf({ commonJs }: Instance): Value {
  return commonJs.moduleObject.slots.get('exports')!.value;
}

/** Where an operation stands in the code. */
export interface Spot {
  scope: Scope;
  at: Place;
  /** The code only checks whether the value is there. */
  isTested?: boolean;
}

export interface Invocation {
  self: Value;
  args: Value[];
  spot: Spot;
  /** The callee as written. */
  text: string;
  isNew?: boolean;
}

/** tsc writes the constants of other files into the code that uses them; no other compiler sees those files. */
export function inlinesConstants({ program, module }: Instance): boolean {
  return program?.inlinesConstants === true && module.compilers.includes(undefined);
}

/** Stands where the simulation knows no place. */
export const NOWHERE: Place = { line: 1, column: 1 };
