// The few built-in functions that decide what runs at load, or what an object holds.
import { callbackHabitOf } from '../../../libraries/callees.js';
import { lastStepOf } from '../../../model/refs.js';
import type { Machine } from './machine.js';
import { CELLS_PER_OBJECT, countCopies } from './cells.js';
import { copyProperties, escape, keyOf, knownKeys, noteListing, valuesOf } from './objects.js';
import { setProperty } from './properties.js';
import { arrayOf, hasType, isPrimitive, isObject, ObjectValue, UNKNOWN, type Spot, type Value } from './values.js';

/** Loops over known items run this often; the rest counts as uncertain. */
export const MAX_ITERATIONS = 32;

const VISITS_ALL: ReadonlySet<string> = new Set(['forEach', 'map', 'flatMap', 'filter']);
const VISITS_FIRST: ReadonlySet<string> = new Set([
  'some',
  'every',
  'find',
  'findIndex',
  'findLast',
  'reduce',
  'reduceRight',
  'sort',
  'toSorted',
]);

export function callForeign(machine: Machine, name: string, args: Value[], spot: Spot): Value {
  const first = machine.force(args[0]);
  switch (name) {
    case 'Object.freeze':
    case 'Object.seal':
      return first;
    case 'Object.assign':
      if (isObject(first)) for (const source of args.slice(1)) copyProperties(machine, first, source);
      return first;
    case 'Object.create':
      return Object.assign(new ObjectValue(), { prototype: first, isOpen: args.length > 1 });
    case 'Object.setPrototypeOf':
      if (isObject(first)) first.prototype = args[1];
      return first;
    case 'Object.defineProperty':
      defineProperty(machine, first, args, spot);
      return first;
    case 'Object.keys':
    case 'Object.values':
    case 'Object.entries':
      return listProperties(machine, first, name, spot);
    case 'Array.from':
      countCopies(machine, itemsOf(first)?.length ?? 0);
      return args.length < 2
        ? arrayOf(itemsOf(first)?.slice())
        : visitItems(machine, 'map', itemsOf(first) ?? blanks(first), args.slice(1), spot);
    default:
      return callLibrary(machine, name, args, spot);
  }
}

function callLibrary(machine: Machine, name: string, args: Value[], spot: Spot): Value {
  const habit = callbackHabitOf(name);
  const text = lastStepOf(name);
  if (habit?.does === 'returns') return args[habit.argument];
  // `create<State>()(creator)`
  if (habit && args.length === 0) return { type: 'foreign', name };
  if (habit?.does === 'visits') {
    const collection = machine.force(args[0]);
    const keys = knownKeys(machine, collection);
    visitItems(
      machine,
      'forEach',
      itemsOf(collection) ?? (keys && valuesOf(machine, collection, keys, spot)),
      args.slice(1),
      spot,
    );
  } else if (habit) {
    const given = machine.force(args[habit.argument]);
    const callback = habit.key === undefined ? given : isObject(given) ? given.slots.get(habit.key)?.value : undefined;
    if (callback !== undefined) machine.call(callback, UNKNOWN, unknownArguments(UNKNOWN), spot, text);
  }
  return escape(machine, args);
}

/** Calls `receiver.method(...)` where the receiver has no such property of its own. */
export function callBuiltInMethod(
  machine: Machine,
  receiver: Value,
  method: string,
  args: Value[],
  spot: Spot,
  text: string,
): Value {
  if (isObject(receiver) && receiver.callable) {
    const [self, ...rest] = args;
    if (method === 'call') return machine.call(receiver, self, rest, spot, text);
    if (method === 'apply')
      return machine.call(receiver, self, itemsOf(rest[0]) ?? unknownArguments(rest[0]), spot, text);
    if (method === 'bind')
      return Object.assign(new ObjectValue(), { callable: { kind: 'bound', target: receiver, self, args: rest } });
  }
  const items = itemsOf(receiver);
  if (items && method === 'push' && !machine.flow.blursAssignments) return items.push(...args);
  if (VISITS_ALL.has(method) || VISITS_FIRST.has(method)) return visitItems(machine, method, items, args, spot);
  return escape(machine, [receiver, ...args]);
}

export function itemsOf(value: Value): Value[] | undefined {
  return isObject(value) ? value.items : undefined;
}

/** Stands for a list of unknown length, so that no parameter is taken to be missing. */
export function unknownArguments(list: Value): Value[] {
  return list === undefined ? [] : Array<Value>(8).fill(UNKNOWN);
}

/** `{ length: 3 }` */
function blanks(value: Value): Value[] | undefined {
  const length = isObject(value) ? value.slots.get('length')?.value : undefined;
  return typeof length === 'number' && length >= 1 && length <= MAX_ITERATIONS
    ? Array<Value>(Math.floor(length)).fill(undefined)
    : undefined;
}

function visitItems(machine: Machine, method: string, items: Value[] | undefined, args: Value[], spot: Spot): Value {
  const [callback] = args;
  const isPairwise = /^(reduce|sort|toSorted)/.test(method);
  const visit = (item: Value, index: Value): Value =>
    machine.call(
      callback,
      UNKNOWN,
      method === 'reduce' && args.length > 1
        ? [UNKNOWN, item, index, UNKNOWN]
        : isPairwise
          ? unknownArguments(UNKNOWN)
          : [item, index, UNKNOWN],
      spot,
      method,
    );
  // Sorting and reducing without a start need two items to call back at all.
  const needed = isPairwise && args.length < 2 ? 2 : 1;
  const visitsAll = VISITS_ALL.has(method) || (method === 'reduce' && needed === 1);
  const sure = !items || items.length < needed ? [] : items.slice(0, visitsAll ? MAX_ITERATIONS : 1);
  const results = sure.map(visit);
  if (sure.length !== items?.length) machine.flow.maybe(() => visit(UNKNOWN, UNKNOWN));
  return method === 'map' && sure.length === items?.length ? arrayOf(results) : UNKNOWN;
}

function listProperties(machine: Machine, object: Value, name: string, spot: Spot): Value {
  noteListing(machine, object);
  // Listing a namespace reads every binding in it.
  const keys =
    hasType(object, 'namespace') && name !== 'Object.keys'
      ? [...machine.world.names.exportNamesOf(object.module)]
      : knownKeys(machine, object);
  countCopies(machine, keys?.length ?? 0, name === 'Object.entries' ? CELLS_PER_OBJECT : 1);
  if (!keys || name === 'Object.keys') return arrayOf(keys);
  const values = valuesOf(machine, object, keys, spot);
  return arrayOf(name === 'Object.values' ? values : values.map((value, index) => arrayOf([keys[index], value])));
}

function defineProperty(machine: Machine, object: Value, [, keyValue, descriptor]: Value[], spot: Spot): void {
  const key = keyOf(machine, keyValue);
  const part = (name: string): Value => (isObject(descriptor) ? descriptor.slots.get(name)?.value : UNKNOWN);
  if (isObject(object) && key !== undefined && !isPrimitive(part('get') ?? part('set'))) {
    object.slots.set(key, { getter: part('get'), setter: part('set') });
  } else {
    setProperty(machine, object, key, part('value'), spot);
  }
}
