// The simulation's one step: a piece of code -> its value.
import type { Call, Code, PropertyRead } from '../../../model/program.js';
import {
  breakable,
  holding,
  plain,
  runBinary,
  runEach,
  runIf,
  runLogical,
  runLoop,
  runTry,
  truthOf,
  typeOf,
} from './branches.js';
import { callBuiltInMethod, itemsOf, unknownArguments } from './builtins.js';
import { construct, constructBase, defineClass, noteUnreplacedExports } from './calls.js';
import { CELLS_PER_OBJECT, countCopies, MAX_ITEMS } from './cells.js';
import { loadGlob } from './globs.js';
import { loadImport, readImport } from './imports.js';
import type { Machine } from './machine.js';
import { defineProperties, escape, functionOf, keyOf } from './objects.js';
import { findSlot, getProperty, setProperty } from './properties.js';
import {
  arrayOf,
  hasType,
  inlinesConstants,
  isObject,
  NOWHERE,
  ObjectValue,
  UNKNOWN,
  type Scope,
  type Value,
} from './values.js';
import { readVariable, writeVariable } from './variables.js';

export function evaluate(machine: Machine, code: Code, scope: Scope): Value {
  const { flow, log } = machine;
  switch (code.op) {
    case 'literal':
      return code.value;
    case 'opaque':
    case 'sequence': {
      let value: Value;
      for (const part of code.parts) value = machine.evaluate(part, scope);
      return code.op === 'opaque' ? UNKNOWN : value;
    }
    case 'variable':
      return readVariable(machine, scope, code.slot, { scope, at: code.at, isTested: code.isTested });
    case 'import':
      return readImport(machine, scope.instance, code, { scope, at: code.at, isTested: code.isTested });
    case 'get':
      return readProperty(machine, code, machine.evaluate(code.object, scope), scope);
    case 'global':
      return readGlobal(code.name, scope);
    case 'this':
      return scope.self;
    case 'super':
      return scope.home?.prototype ?? UNKNOWN;
    case 'held':
      return machine.held;
    case 'argument':
      if (!code.isRest) return scope.args[code.index];
      countCopies(machine, scope.args.length);
      return arrayOf(scope.args.includes(UNKNOWN) ? undefined : scope.args.slice(code.index));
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
      const key = keyOf(machine, machine.evaluate(code.key, scope));
      const value = machine.evaluate(code.value, scope);
      if (!flow.signal) setProperty(machine, object, key, value, { scope, at: code.at ?? NOWHERE });
      return value;
    }
    case 'call':
      return runCall(machine, code, scope);
    case 'new': {
      const callee = machine.evaluate(code.callee, scope);
      return construct(machine, callee, argumentsOf(machine, code.args, scope), { scope, at: code.at }, code.text);
    }
    case 'super-call':
      constructBase(machine, scope, argumentsOf(machine, code.args, scope));
      return UNKNOWN;
    case 'function':
      machine.cells += CELLS_PER_OBJECT;
      return functionOf(code, scope);
    case 'class':
      return defineClass(machine, code, scope);
    case 'object': {
      const object = new ObjectValue();
      defineProperties(machine, object, code.properties, scope);
      return object;
    }
    case 'array':
      machine.cells += CELLS_PER_OBJECT;
      return arrayOf(listOf(machine, code.items, scope).known);
    case 'spread':
      return machine.evaluate(code.value, scope);
    case 'not': {
      const truth = truthOf(machine, machine.evaluate(code.value, scope));
      return truth === undefined ? UNKNOWN : !truth;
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
    case 'throw':
    case 'await': {
      const value = machine.evaluate(code.value, scope);
      if (flow.signal) return UNKNOWN;
      if (code.op === 'await' && scope.depth === 0) {
        machine.pause(scope.instance);
        return hasType(value, 'namespace') || hasType(value, 'outside') ? value : UNKNOWN;
      }
      // What follows an `await` in a function runs after load.
      flow.result = value;
      flow.signal = code.op === 'throw' ? 'throw' : 'return';
      return UNKNOWN;
    }
    case 'break':
    case 'continue':
      flow.signal = code.op;
      return undefined;
    case 'maybe':
      return void flow.maybe(() => machine.evaluate(code.value, scope));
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

function readGlobal(name: string, { instance }: Scope): Value {
  if (instance.format === 'commonjs' && name === 'module') return instance.commonJs.moduleObject;
  if (instance.format === 'commonjs' && name === 'exports') return instance.commonJs.exportsAlias;
  return { type: 'foreign', name };
}

function isNothing(machine: Machine, value: Value): boolean {
  return (plain(machine, value) ?? undefined) === undefined;
}

function readProperty(machine: Machine, code: PropertyRead, object: Value, scope: Scope): Value {
  if (code.isOptional && isNothing(machine, object)) return undefined;
  const key = keyOf(machine, machine.evaluate(code.key, scope));
  const spot = { scope, at: code.at, isTested: code.isTested };
  if (key === undefined || machine.flow.signal) return UNKNOWN;
  return getProperty(machine, object, key, spot, code.object.op === 'super' ? scope.self : undefined);
}

function runCall(machine: Machine, code: Call, scope: Scope): Value {
  const { callee: target, text } = code;
  const spot = { scope, at: code.at };
  const receiver = target.op === 'get' ? machine.force(machine.evaluate(target.object, scope)) : undefined;
  const callee = target.op === 'get' ? readProperty(machine, target, receiver, scope) : machine.evaluate(target, scope);
  if (code.isOptional && isNothing(machine, callee)) return undefined;
  if (code.isOptional && plain(machine, callee) === UNKNOWN) {
    machine.flow.maybe(() => escape(machine, argumentsOf(machine, code.args, scope)));
    return UNKNOWN;
  }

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
  const isBuiltIn =
    method !== undefined &&
    callee === UNKNOWN &&
    !(isObject(receiver) && !receiver.callable && findSlot(machine, receiver, method));
  if (isBuiltIn) return callBuiltInMethod(machine, receiver, method, args, spot, text);
  return machine.call(
    callee,
    target.op === 'get' && target.object.op === 'super' ? scope.self : receiver,
    args,
    spot,
    text,
  );
}

/** `known` is absent if a spread of unknown or excessive length is among the items; `sure` are those before it. */
function listOf(machine: Machine, items: readonly Code[], scope: Scope): { sure: Value[]; known?: Value[] } {
  const sure: Value[] = [];
  let isComplete = true;
  for (const item of items) {
    const value = machine.evaluate(item, scope);
    const parts: Value[] | undefined = item.op === 'spread' ? itemsOf(machine.force(value)) : [value];
    if (!parts && hasType(value, 'hole')) machine.log.crash(value, `TypeError: ${value.read.name} is not iterable`);
    isComplete &&= parts !== undefined && (item.op !== 'spread' || sure.length + parts.length <= MAX_ITEMS);
    if (!isComplete) continue;
    if (item.op === 'spread') countCopies(machine, parts!.length);
    for (const part of parts!) sure.push(part);
  }
  return isComplete ? { sure, known: sure } : { sure };
}

function argumentsOf(machine: Machine, args: readonly Code[], scope: Scope): Value[] {
  const { sure, known } = listOf(machine, args, scope);
  return known ?? [...sure, ...unknownArguments(UNKNOWN)];
}
