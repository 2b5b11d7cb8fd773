// Calling functions, defining classes and constructing instances.
import { bodyOf, type ClassCode, type FunctionCode } from '../../../model/program.js';
import { EXPORTS } from '../../../model/refs.js';
import { callForeign } from './builtins.js';
import type { Machine } from './machine.js';
import { CELLS_PER_OBJECT, countCopies } from './cells.js';
import { anyOf, lose, loseCode, runUnknown } from './escape.js';
import { defineProperties, noteUseOfExports } from './objects.js';
import { runAsPromise } from './promises.js';
import {
  exportsOf,
  hasType,
  isObject,
  isPrimitive,
  NOWHERE,
  ObjectValue,
  Scope,
  UNKNOWN,
  type Frame,
  type Hole,
  type Spot,
  type Value,
} from './values.js';
import { writeVariable } from './variables.js';

/** How often a function may be on the stack at once. Recursion that the simulation cannot see the end of stops here. */
const MAX_RECURSION = 2;

/** Calls under more unknown conditions than this are not followed: nothing in them could be claimed. */
const MAX_DOUBT = 2;
/** A survey claims nothing, and has to take what it does not follow for an effect. */
const MAX_DOUBT_IN_SURVEY = 6;

/** Defining a class costs as much as this many plain steps. */
const STEPS_PER_CLASS = 10;

export function call(machine: Machine, target: Value, self: Value, args: Value[], spot: Spot, text: string): Value {
  // For its scope, or for what a built-in function makes.
  machine.cells += CELLS_PER_OBJECT;
  const callee = machine.force(target);
  if (hasType(callee, 'foreign')) return callForeign(machine, callee, { self, args, spot, text });
  noteUseOfExports(machine, callee);
  const callable = isObject(callee) ? callee.callable : undefined;
  if (callable?.kind === 'bound') {
    countCopies(machine, callable.args.length + args.length);
    return call(machine, callable.target, callable.self, [...callable.args, ...args], spot, text);
  }
  if (callable?.kind === 'provided') return callable.run(args);
  if (callable?.kind !== 'function') {
    blame(machine, callee, spot, text, `TypeError: ${text} is not a function`);
    return runUnknown(machine, [self, ...args], text);
  }
  const { code, scope, home } = callable;
  const frame: Frame = code.isArrow
    ? { self: scope.self, args, home: scope.home, constructing: scope.constructing }
    : { self, args, home };
  const body = (): Value => traced(machine, spot, `${text}()`, () => run(machine, code, scope, frame));
  return code.isAsync && !code.isGenerator ? runAsPromise(machine, body) : body();
}

export function construct(machine: Machine, target: Value, args: Value[], spot: Spot, text: string): Value {
  machine.cells += CELLS_PER_OBJECT;
  const callee = machine.force(target);
  if (hasType(callee, 'foreign'))
    return callForeign(machine, callee, { self: undefined, args, spot, text, isNew: true });
  noteUseOfExports(machine, callee);
  if (!isObject(callee) || !callee.callable) {
    blame(machine, callee, spot, text, `TypeError: ${text} is not a constructor`);
    return runUnknown(machine, args, text);
  }
  const instance = new ObjectValue(machine);
  instance.prototype = machine.get(callee, 'prototype', spot);
  const result = traced(machine, spot, `new ${text}()`, () => initialise(machine, callee, instance, args));
  return isPrimitive(result) ? instance : result === UNKNOWN ? lose(machine, instance) : result;
}

/** `super(...)` */
export function constructBase(
  machine: Machine,
  { self, constructing }: Pick<Scope, 'self' | 'constructing'>,
  args: Value[],
): void {
  const callable = constructing?.callable;
  if (callable?.kind !== 'class') return;
  const made = machine.nested(() => initialise(machine, machine.force(callable.base), self, args));
  // The base's constructor may put another object in its place.
  if (!isPrimitive(made) && made !== self) anyOf(machine, [made, self]);
  run(machine, callable.code.fields, callable.scope, { self, args: [], home: prototypeOf(constructing!) });
}

function initialise(machine: Machine, maker: Value, self: Value, args: Value[]): Value {
  if (hasType(maker, 'foreign'))
    return void machine.construct(maker, args, { scope: machine.log.running.at(-1)!.scope, at: NOWHERE }, maker.name);
  if (!isObject(maker) || !maker.callable || maker.callable.kind === 'bound' || maker.callable.kind === 'provided')
    return void runUnknown(machine, [self, ...args], 'super');
  const { callable } = maker;
  if (callable.kind === 'function') return run(machine, callable.code, callable.scope, { self, args });
  const { code, scope } = callable;
  const frame: Frame = { self, args, home: prototypeOf(maker), constructing: maker };
  if (!code.base) run(machine, code.fields, scope, frame);
  if (code.construct) return run(machine, code.construct, scope, frame);
  if (code.base) constructBase(machine, frame, args);
  return undefined;
}

function prototypeOf(maker: ObjectValue): ObjectValue | undefined {
  const prototype = maker.slots.get('prototype')?.value;
  return isObject(prototype) ? prototype : undefined;
}

export function defineClass(machine: Machine, code: ClassCode, scope: Scope): Value {
  const spot = { scope, at: code.at };
  const base = code.base && machine.force(machine.evaluate(code.base, scope));
  noteUseOfExports(machine, base);
  const isUsable = isObject(base) && base.callable !== undefined;
  const shown = hasType(base, 'hole') ? 'undefined' : '#<Object>';
  const baseName =
    code.base?.op === 'variable'
      ? scope.instance.program!.variables[code.base.slot]!.name
      : code.base?.op === 'import'
        ? code.base.local
        : 'exports';
  if (!isUsable)
    blame(machine, base, spot, baseName, `TypeError: Class extends value ${shown} is not a constructor or null`);

  machine.steps += STEPS_PER_CLASS + code.methods.length;
  const maker = new ObjectValue(machine);
  const prototype = new ObjectValue(machine);
  prototype.hasUnsureKeys = true;
  maker.callable = { kind: 'class', code, scope, base };
  maker.prototype = code.base && (isUsable ? base : UNKNOWN);
  prototype.prototype = code.base && (isUsable ? machine.get(base, 'prototype', spot) : UNKNOWN);
  maker.slots.set('prototype', { value: prototype });
  prototype.slots.set('constructor', { value: maker });
  for (const key of code.keys) machine.evaluate(key, scope);
  defineProperties(machine, prototype, code.methods, scope, spot);
  defineProperties(machine, maker, code.staticMethods, scope, spot);
  if (code.slot !== undefined) writeVariable(machine, scope, code.slot, maker, true);
  run(machine, code.statics, scope, { self: maker, args: [], home: maker });

  for (const decorator of code.decorators) {
    const at = ('at' in decorator && decorator.at) || code.at;
    machine.call(
      machine.evaluate(decorator, scope),
      undefined,
      [UNKNOWN, UNKNOWN, UNKNOWN],
      { scope, at },
      'the decorator',
    );
  }
  if (code.decorators.length > 0) maker.isOpen = prototype.isOpen = true;
  const hasMetadata = scope.instance.module.compilers.some((compiler) => compiler?.emitsMetadata ?? true);
  machine.log.mode = 'metadata';
  for (const type of hasMetadata ? code.metadata : []) machine.evaluate(type, scope);
  machine.log.mode = undefined;
  return maker;
}

/** Using a hole as a function throws. So does using an `exports` object that was to be replaced by one. */
function blame(machine: Machine, value: Value, spot: Spot, name: string, error: string): void {
  const cause = hasType(value, 'hole') ? value : noteUnreplacedExports(machine, value, spot, name);
  if (cause) machine.log.crash(cause, error);
}

/** Notes the use of a whole `exports` object, which is too early if its module replaces it in the end. */
export function noteUnreplacedExports(machine: Machine, value: Value, spot: Spot, name: string): Hole | undefined {
  const owner = isObject(value) && !value.callable ? value.exportsOf : undefined;
  noteUseOfExports(machine, value);
  if (!owner || owner.takenEarlyBy.length === 0 || owner === spot.scope.instance) return undefined;
  const declaration = machine.world.names.resolve(owner.module, EXPORTS);
  const place =
    declaration?.kind === 'binding' && declaration.module === owner.module ? declaration.binding : undefined;
  const hole = machine.log.hole(name, spot, owner, place, () => exportsOf(owner) !== value);
  hole.read.isUnfinishedObject = true;
  return hole;
}

function traced(machine: Machine, { scope, at }: Spot, text: string, body: () => Value): Value {
  const { calls, running } = machine.log;
  calls.push({ module: scope.instance.module, place: at, text, running: running.at(-1) });
  const result = machine.nested(body);
  calls.pop();
  return result;
}

function run(machine: Machine, code: FunctionCode, outer: Scope, frame: Frame): Value {
  outer.instance.touched.add(code.name);
  const body = bodyOf(code);
  if (body.op === 'sequence' && body.parts.length === 0) return undefined;
  const { flow, active } = machine;
  const depth = active.get(code) ?? 0;
  if (flow.signal) return UNKNOWN;
  const maxDoubt = machine.survey ? MAX_DOUBT_IN_SURVEY : MAX_DOUBT;
  const giveUp = (locals: Value[] = []): Value => {
    return runUnknown(machine, [frame.self, ...frame.args, ...locals, ...loseCode(machine, code, outer)], code.name);
  };
  if (code.isGenerator || depth >= MAX_RECURSION || flow.uncertainty - flow.inheritedDoubt > maxDoubt) return giveUp();
  active.set(code, depth + 1);
  const leave = flow.enter(false);
  const scope = new Scope(machine, outer.instance, outer, frame);
  machine.evaluate(body, scope);
  const result = flow.take('return') ? flow.result : undefined;
  const isCutOff = flow.take('await') !== undefined;
  const isCertain = leave();
  active.set(code, depth);
  if (isCutOff || (code.isAsync && !isCertain)) giveUp([...scope.cells.values()].map(({ value }) => value));
  return isCertain && !isCutOff ? result : lose(machine, result);
}
