// The values of the simulation. Whatever it cannot know is UNKNOWN, and nothing is claimed about that.
import type { Edge, Module } from '../../../graph/types.js';
import type { Place } from '../../../model/facts.js';
import type { ClassCode, Code, FunctionCode, Program } from '../../../model/program.js';
import type { ModuleFormat } from '../../../project/compiler-options.js';
import type { ModulePlan } from './module-plan.js';

export const UNKNOWN: unique symbol = Symbol('unknown');

export type Primitive = string | number | boolean | null | undefined;
export type Value = Primitive | typeof UNKNOWN | ObjectValue | Hole | Namespace | Outside | Foreign;

/** A read of something that was not ready. */
export interface EarlyRead {
  module: Module;
  place: Place;
  name: string;
  /** The module that has not got to the declaration. */
  owner: Module;
  declaration?: Place;
  /** What Node throws; absent if the read only yields undefined. */
  error?: string;
  /** It yields an `exports` object that is replaced later, and not undefined. */
  isUnfinishedObject?: true;
  /** The import itself fails, and `name` is its specifier. */
  isImport?: true;
  /** The module whose top level was running. */
  running: Module;
  /** The imports from the first file to the module whose top level was running. */
  chain: Edge[];
  /** The calls from that top level to the read. */
  calls: { module: Module; place: Place; text: string }[];
}

/** The `undefined` that an early read yields. It remembers the read, to blame it for a crash further on. */
export interface Hole {
  type: 'hole';
  read: EarlyRead;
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
}

export interface Slot {
  value?: Value;
  getter?: Value;
  setter?: Value;
  /** An export of a module compiled to CommonJS, which follows a variable or another module's export. */
  link?: { instance: Instance; ref: string } | { from: ObjectValue };
}

/** An object, array, function or class. */
export class ObjectValue {
  readonly type = 'object';
  private ownSlots: Map<string, Slot> | undefined;
  prototype: Value;
  /** Unknown code has had it, or unknown keys were set, so a missing or primitive property proves nothing. */
  isOpen = false;
  /** For an array. Undefined once the items are no longer known. */
  items?: Value[];
  callable?: Callable;
  /** The module whose first `exports` object this is, or became. */
  exportsOf?: Instance;
  /** Unfinished `exports` objects whose properties were copied into this one. */
  copiedFrom?: Instance[];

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
  /** The count of escaped callbacks when it was set. One that escaped since may have changed it. */
  epoch: number;
}

/** The variables of one run of a function, or of a module's top level. */
export interface Scope {
  instance: Instance;
  parent?: Scope;
  depth: number;
  cells: Map<number, Cell>;
  self: Value;
  args: Value[];
  /** The object whose prototype `super` means. */
  home?: ObjectValue;
  /** The class whose constructor is running. */
  constructing?: ObjectValue;
}

/** A module in one run of the simulation. Its parts are made on demand, as many runs end before they get to it. */
export class Instance {
  state: 'new' | 'loading' | 'done' = 'new';
  /** How many modules had begun before it; -1 until it has. */
  turn = -1;
  readonly program: Program | undefined;
  readonly format: ModuleFormat;
  readonly touched: Set<string>;
  loadedBy?: Edge;
  /** The imports that got the module's exports before it had finished, and what they got. */
  readonly takenEarlyBy: { edge: Edge; exports: Value }[] = [];
  private ownScope: Scope | undefined;
  private ownCommonJs: CommonJsState | undefined;

  constructor(
    readonly module: Module,
    readonly plan: ModulePlan,
  ) {
    this.program = plan.program;
    this.format = plan.format;
    this.touched = plan.touched;
  }

  get scope(): Scope {
    if (this.ownScope) return this.ownScope;
    const self = this.module.facts.isEsSyntax ? undefined : this.commonJs.firstExports;
    return (this.ownScope = createScope(this, undefined, { self, args: [] }));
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

export type Frame = Pick<Scope, 'self' | 'args' | 'home' | 'constructing'>;

export function createScope(
  instance: Instance,
  parent: Scope | undefined,
  { self, args, home, constructing }: Frame,
): Scope {
  return { instance, parent, depth: parent ? parent.depth + 1 : 0, cells: new Map(), self, args, home, constructing };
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

export function arrayOf(items: Value[] | undefined): ObjectValue {
  const array = new ObjectValue();
  array.items = items;
  array.isOpen = true;
  return array;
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

/** tsc writes the constants of other files into the code that uses them; no other compiler sees those files. */
export function inlinesConstants({ program, module }: Instance): boolean {
  return program?.inlinesConstants === true && module.compilers.includes(undefined);
}

/** Stands where the simulation knows no place. */
export const NOWHERE: Place = { line: 1, column: 1 };
