// The simulation's one step: a piece of code -> its value.
import type { Call, Code, PropertyRead } from '../../../model/program.js';
import { LANGUAGE_GLOBALS } from '../../../libraries/language.js';
import { STEADY_GLOBALS } from '../../../libraries/platform.js';
import { DEVICE, OUTSIDE } from '../../summaries/summary.js';
import { callOnUnknown } from './builtins.js';
import { construct, constructBase, defineClass, noteUnreplacedExports } from './calls.js';
import { CELLS_PER_OBJECT, countCopies, MAX_ITEMS } from './cells.js';
import { arrayOf, collectionOf, iterate, type Items } from './collections.js';
import { breakable, holding, runEach, runIf, runLogical, runLoop, runTry } from './control-flow.js';
import { anyOf, anyPartOf, inspect, isOfDevice, lose, runUnknown } from './escape.js';
import { loadGlob } from './globs.js';
import { loadImport, readImport } from './imports.js';
import type { Machine } from './machine.js';
import { defineProperties, functionOf, keyOf } from './objects.js';
import { runBinary, runOpaque, typeOf } from './operators.js';
import { awaitValue } from './promises.js';
import { getProperty, setProperty } from './properties.js';
import { plain, truthOf } from './truth.js';
import {
  hasType,
  inlinesConstants,
  isObject,
  NOWHERE,
  ObjectValue,
  SOME_PRIMITIVE,
  UNKNOWN,
  unknownArguments,
  type Instance,
  type Scope,
  type Spot,
  type Value,
} from './values.js';
import { readVariable, writeVariable } from './variables.js';

export function evaluate(machine: Machine, code: Code, scope: Scope): Value {
  const { flow, log } = machine;
  switch (code.op) {
    case 'literal':
      return code.value;
    case 'opaque':
      return runOpaque(machine, code, scope);
    case 'sequence': {
      let value: Value;
      for (const part of code.parts) value = machine.evaluate(part, scope);
      return value;
    }
    case 'variable':
      return readVariable(machine, scope, code.slot, { scope, at: code.at, isTested: code.isTested });
    case 'import':
      return readImport(machine, scope.instance, code, { scope, at: code.at, isTested: code.isTested });
    case 'get': {
      const value = readProperty(machine, code, machine.evaluate(code.object, scope), scope);
      if (hasType(value, 'foreign') && value !== SOME_PRIMITIVE) machine.recorder.useForeign(value.name, 'mayRead');
      return value;
    }
    case 'global':
      return readGlobal(machine, code.name, scope);
    case 'this':
      return scope.self;
    case 'super':
      return scope.home?.prototype ?? UNKNOWN;
    case 'held':
      return machine.held;
    case 'argument':
      if (!code.isRest) return scope.args[code.index];
      countCopies(machine, scope.args.length);
      return restOf(machine, scope.args, code.index);
    case 'with':
      return holding(machine, machine.evaluate(code.value, scope), code.body, scope);
    case 'declare':
    case 'assign': {
      const value = machine.evaluate(code.value, scope);
      if (!flow.signal)
        writeVariable(machine, scope, code.slot, value, code.op === 'declare', code.at && { scope, at: code.at });
      return value;
    }
    case 'set': {
      const object = machine.evaluate(code.object, scope);
      const key = evaluateKey(machine, code.key, scope);
      const value = machine.evaluate(code.value, scope);
      if (!flow.signal) setProperty(machine, object, key, value, { scope, at: code.at ?? NOWHERE });
      if (code.isDelete && isObject(object)) object.hasUnsureKeys = true;
      return value;
    }
    case 'call':
    case 'new': {
      machine.recorder.markedPure += Number(code.isPure ?? 0);
      const value = code.op === 'call' ? runCall(machine, code, scope) : runNew(machine, code, scope);
      machine.recorder.markedPure -= Number(code.isPure ?? 0);
      return value;
    }
    case 'super-call':
      constructBase(machine, scope, argumentsOf(machine, code.args, scope));
      return UNKNOWN;
    case 'function':
      machine.cells += CELLS_PER_OBJECT;
      return functionOf(machine, code, scope);
    case 'class':
      return defineClass(machine, code, scope);
    case 'object': {
      const object = new ObjectValue(machine);
      defineProperties(machine, object, code.properties, scope, { scope, at: NOWHERE });
      return object;
    }
    case 'array':
      machine.cells += CELLS_PER_OBJECT;
      return collectionOf(machine, listOf(machine, code.items, scope));
    case 'iterate': {
      const { items, moreItems } = iterate(machine, machine.evaluate(code.value, scope), { scope, at: NOWHERE });
      return collectionOf(machine, { items, moreItems });
    }
    case 'spread':
      return machine.evaluate(code.value, scope);
    case 'not': {
      const truth = truthOf(machine, machine.evaluate(code.value, scope));
      return truth === undefined ? SOME_PRIMITIVE : !truth;
    }
    case 'typeof':
      return typeOf(machine, machine.evaluate(code.value, scope));
    case 'foldable': {
      log.mode = inlinesConstants(scope.instance) ? 'folded' : undefined;
      const value = machine.evaluate(code.value, scope);
      log.mode = undefined;
      return value;
    }
    case 'return':
    case 'throw': {
      const value = machine.evaluate(code.value, scope);
      if (flow.signal) return UNKNOWN;
      if (code.op === 'throw' || flow.uncertainty > flow.callerDoubt) lose(machine, value);
      if (code.op === 'throw' && flow.guards === 0) machine.recorder.complain();
      flow.result = value;
      flow.signal = code.op;
      return UNKNOWN;
    }
    case 'await':
      return runAwait(machine, machine.evaluate(code.value, scope), scope);
    case 'break':
    case 'continue':
      flow.signal = code.op;
      return undefined;
    case 'maybe':
      return void flow.maybe(() => lose(machine, machine.evaluate(code.value, scope)));
    case 'breakable':
      return void breakable(machine, () => machine.evaluate(code.value, scope));
    case 'binary':
      return runBinary(machine, code, scope);
    case 'logical':
      return runLogical(machine, code, scope);
    case 'if':
      return runIf(machine, code, scope);
    case 'loop':
      return void runLoop(machine, code, scope);
    case 'each':
      return void runEach(machine, code, scope);
    case 'try':
      return void runTry(machine, code, scope);
    case 'load':
      return loadImport(machine, scope.instance, code.index, code.isDeclaration === true);
    case 'glob':
      return loadGlob(machine, scope.instance, code.index);
  }
}

function runAwait(machine: Machine, value: Value, scope: Scope): Value {
  const { flow } = machine;
  if (flow.signal) return UNKNOWN;
  const isModule = hasType(value, 'namespace') || hasType(value, 'outside');
  const isRejected = !isModule && awaitValue(machine, value);
  // What follows an `await` in a function runs after load.
  if (scope.depth > 0 && isAllThatIsLeft(machine)) machine.recorder.epoch++;
  else if (scope.depth > 0) flow.signal = 'await';
  else if (machine.survey) runUnknown(machine, [], 'await');
  else machine.pause(scope.instance);
  if (isRejected) flow.signal ??= 'throw';
  if (!isModule) flow.mayThrow();
  return isModule ? value : UNKNOWN;
}

/** A script's last statement calls its main function, so that nothing else loads while that waits. */
function isAllThatIsLeft({ world, log: { running, calls } }: Machine): boolean {
  const [{ nextStep, plan, module }] = running as [Instance];
  return (
    !!world.isWholeStart &&
    running.length + calls.length === 2 &&
    nextStep === plan.steps.length - 1 &&
    module.importers.length === 0
  );
}

function readGlobal(machine: Machine, name: string, scope: Scope): Value {
  const { instance } = scope;
  if (instance.format === 'commonjs' && name === 'module') return instance.commonJs.moduleObject;
  if (instance.format === 'commonjs' && name === 'exports') return instance.commonJs.exportsAlias;
  if (!LANGUAGE_GLOBALS.has(name)) {
    machine.recorder.open?.mayRead.add(STEADY_GLOBALS.has(name) ? DEVICE : OUTSIDE);
    machine.flow.mayThrow();
  } else machine.survey?.readBuiltIns();
  if (name !== 'arguments') return { type: 'foreign', name };
  // An arrow function has those of a function around it.
  for (let outer: Scope | undefined = scope; outer; outer = outer.parent) anyOf(machine, outer.args);
  return UNKNOWN;
}

/** A list of unknown length ends in several unknown values. */
function restOf(machine: Machine, args: readonly Value[], index: number): Value {
  const isOpenEnded =
    args.length >= unknownArguments().length && (args.at(-1) === UNKNOWN || args.at(-1) === SOME_PRIMITIVE);
  return isOpenEnded
    ? collectionOf(machine, { items: [], moreItems: anyOf(machine, [...args.slice(index), args.at(-1)]) })
    : arrayOf(machine, args.slice(index));
}

function evaluateKey(machine: Machine, code: Code, scope: Scope): string | undefined {
  const value = machine.evaluate(code, scope);
  if (isObject(value) || value === UNKNOWN) inspect(machine, value, { scope, at: NOWHERE });
  return keyOf(machine, value);
}

function isNothing(machine: Machine, value: Value): boolean {
  return (plain(machine, value) ?? undefined) === undefined;
}

function readProperty(machine: Machine, code: PropertyRead, object: Value, scope: Scope): Value {
  if (code.isOptional && isNothing(machine, object)) return undefined;
  const key = evaluateKey(machine, code.key, scope);
  const spot = { scope, at: code.at, isTested: code.isTested };
  if (machine.flow.signal) return UNKNOWN;
  if (key === undefined) return anyPartOf(machine, object);
  return getProperty(machine, object, key, spot, code.object.op === 'super' ? scope.self : undefined);
}

function runNew(machine: Machine, { callee, args, at, text }: Call, scope: Scope): Value {
  const maker = machine.evaluate(callee, scope);
  return construct(machine, maker, argumentsOf(machine, args, scope), { scope, at }, text);
}

function runCall(machine: Machine, code: Call, scope: Scope): Value {
  const { callee: target } = code;
  const spot = { scope, at: code.at };
  const receiver = target.op === 'get' ? machine.force(machine.evaluate(target.object, scope)) : undefined;
  const callee = target.op === 'get' ? readProperty(machine, target, receiver, scope) : machine.evaluate(target, scope);
  if (code.isOptional && isNothing(machine, callee)) return undefined;
  const mayBeAbsent = (): boolean =>
    plain(machine, target.op === 'get' && isObject(receiver) && receiver.kind ? receiver : callee) === UNKNOWN;
  if (!code.isOptional || isOfDevice(callee) || !mayBeAbsent()) return invoke(machine, code, receiver, callee, spot);
  machine.flow.maybe(() => lose(machine, invoke(machine, code, receiver, callee, spot)));
  return UNKNOWN;
}

function invoke(machine: Machine, code: Call, receiver: Value, callee: Value, spot: Spot): Value {
  const { callee: target, text } = code;
  const { scope } = spot;
  const args = argumentsOf(machine, code.args, scope);
  if (machine.flow.signal) return UNKNOWN;
  if (plain(machine, callee) === UNKNOWN) {
    // `Post.belongsTo(User)` and `util.inherits(Child, Base)` get an empty object where they need the class.
    code.args.forEach((argument, index) => {
      if (argument.op !== 'variable') return;
      const { name } = scope.instance.program!.variables[argument.slot]!;
      noteUnreplacedExports(machine, args[index], { scope, at: argument.at }, name);
    });
  }
  const method = target.op === 'get' && target.key.op === 'literal' ? String(target.key.value) : undefined;
  if (method !== undefined && callee === UNKNOWN && !isObject(receiver))
    return callOnUnknown(machine, method, { self: receiver, args, spot, text });
  return machine.call(
    callee,
    target.op === 'get' && target.object.op === 'super' ? scope.self : receiver,
    args,
    spot,
    text,
  );
}

/** The items up to the first spread of unknown or excessive length, and what the others are. */
function listOf(machine: Machine, codes: readonly Code[], scope: Scope): Items {
  const list: Items = { items: [] };
  for (const code of codes) {
    const value = machine.evaluate(code, scope);
    if (code.op !== 'spread' && !list.moreItems) {
      list.items.push(value);
      continue;
    }
    const { items, moreItems }: Items =
      code.op === 'spread' ? iterate(machine, value, { scope, at: NOWHERE }) : { items: [value] };
    if (list.moreItems || moreItems || list.items.length + items.length > MAX_ITEMS) {
      list.moreItems = anyOf(machine, [...items, moreItems, list.moreItems]);
      continue;
    }
    countCopies(machine, items.length);
    for (const item of items) list.items.push(item);
  }
  return list;
}

function argumentsOf(machine: Machine, args: readonly Code[], scope: Scope): Value[] {
  const { items, moreItems } = listOf(machine, args, scope);
  return moreItems ? [...items, ...unknownArguments(moreItems)] : items;
}
