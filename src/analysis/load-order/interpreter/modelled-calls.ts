// The few built-in functions whose exact result decides what runs at load. Their descriptors say less.
import { CELLS_PER_OBJECT, countCopies } from './cells.js';
import { arrayOf, collectionOf, iterate, makeKeyed, MAX_ITERATIONS, visit, type Items } from './collections.js';
import { anyOf, anyPartOf, lose } from './escape.js';
import type { Machine } from './machine.js';
import { copyProperties, keyOf, knownKeys, noteListing, providedFunction, storeSlot } from './objects.js';
import { promiseOf, runAsPromise } from './promises.js';
import { CONTENTS } from './recorder.js';
import {
  hasType,
  isObject,
  isPrimitive,
  ObjectValue,
  SOME_PRIMITIVE,
  UNKNOWN,
  unknownArguments,
  type Invocation,
  type Spot,
  type Value,
} from './values.js';

/** For a call that is not of the form which is modelled. */
export const NOT_MODELLED: unique symbol = Symbol('not modelled');

type Model = (machine: Machine, call: Invocation) => Value | typeof NOT_MODELLED;

/** The first argument has to be an object that the simulation knows. */
function onObject(model: (machine: Machine, object: ObjectValue, call: Invocation) => void): Model {
  return (machine, call) => {
    const object = machine.force(call.args[0]);
    if (!isObject(object) || object.kind) return NOT_MODELLED;
    model(machine, object, call);
    return object;
  };
}

const freeze: Model = (machine, { args }) => {
  const object = machine.force(args[0]);
  if (isObject(object)) machine.recorder.write(object, CONTENTS);
  return object;
};

const all: Model = (machine, { args, spot }) => {
  const { items, moreItems } = iterate(machine, args[0], spot);
  return promiseOf(machine, [...items, moreItems]);
};

export const MODELS: ReadonlyMap<string, Model> = new Map<string, Model>([
  [
    'Function.prototype.call',
    (machine, { self, args, spot, text }) => machine.call(self, args[0], args.slice(1), spot, text),
  ],
  [
    'Function.prototype.apply',
    (machine, { self, args, spot, text }) =>
      machine.call(self, args[0], argumentList(machine, args[1], spot), spot, text),
  ],
  [
    'Function.prototype.bind',
    (machine, { self: target, args: [self, ...args] }) =>
      Object.assign(new ObjectValue(machine), { callable: { kind: 'bound', target, self, args } }),
  ],
  [
    'Reflect.apply',
    (machine, { args, spot }) => machine.call(args[0], args[1], argumentList(machine, args[2], spot), spot, 'apply'),
  ],
  [
    'Reflect.construct',
    (machine, { args, spot }) => machine.construct(args[0], argumentList(machine, args[1], spot), spot, 'construct'),
  ],
  [
    'Reflect.get',
    (machine, { args, spot }) => {
      const key = keyOf(machine, args[1]);
      return key === undefined ? anyPartOf(machine, machine.force(args[0])) : machine.get(args[0], key, spot);
    },
  ],
  ['Object.freeze', freeze],
  ['Object.seal', freeze],
  ['Object.preventExtensions', freeze],
  [
    'Object.assign',
    onObject((machine, object, { args, spot }) => {
      for (const source of args.slice(1)) copyProperties(machine, object, source, spot, 'assign');
    }),
  ],
  [
    'Object.setPrototypeOf',
    onObject((machine, object, { args }) => {
      machine.recorder.write(object, '__proto__');
      object.prototype = machine.flow.mayNotAssign(object) ? lose(machine, args[1]) : args[1];
    }),
  ],
  ['Object.defineProperty', onObject(defineProperty)],
  [
    'Object.create',
    (machine, { args }) =>
      Object.assign(new ObjectValue(machine), {
        prototype: args[0],
        isOpen: args.length > 1 && !!lose(machine, args[1]),
      }),
  ],
  ['Object.keys', (machine, { args, spot }) => listProperties(machine, args[0], 'keys', spot)],
  ['Object.values', (machine, { args, spot }) => listProperties(machine, args[0], 'values', spot)],
  ['Object.entries', (machine, { args, spot }) => listProperties(machine, args[0], 'entries', spot)],
  ['Object.fromEntries', fromEntries],
  ['Array.from', arrayFrom],
  ['Array.of', (machine, { args }) => arrayOf(machine, args)],
  [
    'Array.prototype.slice',
    (machine, { self, args, spot }) =>
      isObject(self) && self.kind === 'Array' && args.length === 0
        ? arrayFrom(machine, { args: [self], spot })
        : NOT_MODELLED,
  ],
  ['Map', (machine, { args, spot }) => makeKeyed(machine, 'Map', args[0], spot)],
  ['Set', (machine, { args, spot }) => makeKeyed(machine, 'Set', args[0], spot)],
  [
    'Proxy',
    (machine, { args }) => Object.assign(new ObjectValue(machine, 'Proxy'), { prototype: anyOf(machine, args) }),
  ],
  // The number tells it from every other symbol.
  ['Symbol', (machine) => ({ type: 'foreign', name: `Symbol.${machine.steps++}` })],
  [
    'Symbol.for',
    (_, { args: [key] }) => (typeof key === 'string' ? { type: 'foreign', name: `Symbol.for ${key}` } : NOT_MODELLED),
  ],
  [
    'Promise',
    (machine, { args, spot }) => {
      const reject = providedFunction(machine, ([value]) => void lose(machine, value));
      return runAsPromise(machine, () => {
        const rejection = machine.log.rejections.at(-1)!;
        // Once it is resolved, an error of the executor is dropped.
        const resolve = providedFunction(machine, ([value]) => {
          rejection.isHandled = true;
          return void lose(machine, value);
        });
        machine.call(args[0], undefined, [resolve, reject], spot, 'new Promise');
        return undefined;
      });
    },
  ],
  ['Promise.resolve', (machine, { args }) => promiseOf(machine, args)],
  ['Promise.all', all],
  ['Promise.race', all],
  [
    'Promise.allSettled',
    (machine, call) => {
      const promise = all(machine, call) as ObjectValue;
      promise.promise!.isHandled = true;
      return promise;
    },
  ],
]);

function argumentList(machine: Machine, list: Value, spot: Spot): Value[] {
  if ((list ?? undefined) === undefined) return [];
  const { items, moreItems } = itemsLike(machine, list, spot);
  countCopies(machine, items.length);
  return moreItems ? unknownArguments(anyOf(machine, [...items, moreItems])) : items.slice();
}

/** Also takes `{ length: 3 }`. */
function itemsLike(machine: Machine, list: Value, spot: Spot): Items {
  const value = machine.force(list);
  if (!isObject(value) || value.kind || machine.findSlot(value, '@@iterator')) return iterate(machine, value, spot);
  const length = machine.get(value, 'length', spot);
  return typeof length === 'number' && length <= MAX_ITERATIONS
    ? { items: Array.from({ length }, (_, index) => machine.get(value, String(index), spot)) }
    : { items: [], moreItems: anyOf(machine, [anyPartOf(machine, value)]) };
}

function arrayFrom(machine: Machine, { args: [source, mapper, self], spot }: Pick<Invocation, 'args' | 'spot'>): Value {
  const { items, moreItems } = itemsLike(machine, source, spot);
  countCopies(machine, items.length);
  const copy = collectionOf(machine, { items: items.slice(), moreItems });
  if (mapper === undefined || hasType(mapper, 'hole')) return copy;
  const callBack = (args: Value[]): Value => machine.call(mapper, self, args.slice(0, 2), spot, 'map');
  return collectionOf(machine, visit(machine, copy, { argument: 1, runs: 'for-each' }, callBack, spot));
}

function fromEntries(machine: Machine, { args, spot }: Invocation): Value {
  const { items, moreItems } = iterate(machine, args[0], spot);
  const object = new ObjectValue(machine);
  countCopies(machine, items.length);
  for (const entry of items.concat(moreItems ?? [])) {
    const key = keyOf(machine, machine.get(entry, '0', spot));
    storeSlot(machine, object, key, { value: machine.get(entry, '1', spot) });
  }
  return object;
}

function listProperties(machine: Machine, given: Value, part: 'keys' | 'values' | 'entries', spot: Spot): Value {
  const object = machine.force(given);
  noteListing(machine, object);
  // Listing a namespace reads every binding in it.
  const keys =
    hasType(object, 'namespace') && part !== 'keys'
      ? machine.world.names.exportNamesOf(object.module).toSorted()
      : knownKeys(machine, object);
  countCopies(machine, keys?.length ?? 0, part === 'entries' ? CELLS_PER_OBJECT : 1);
  if (!keys) {
    const item = part === 'keys' ? SOME_PRIMITIVE : anyOf(machine, [anyPartOf(machine, object)]);
    return collectionOf(machine, { items: [], moreItems: item });
  }
  const itemOf = (key: string): Value =>
    part === 'values' ? machine.get(object, key, spot) : arrayOf(machine, [key, machine.get(object, key, spot)]);
  return arrayOf(machine, part === 'keys' ? keys : keys.map(itemOf));
}

function defineProperty(machine: Machine, object: ObjectValue, { args: [, key, given] }: Invocation): void {
  const descriptor = machine.force(given);
  const part = (name: string): Value => (isObject(descriptor) ? descriptor.slots.get(name)?.value : UNKNOWN);
  const isAccessor = isObject(descriptor) && !isPrimitive(part('get') ?? part('set'));
  if (!isAccessor && isObject(descriptor) && !descriptor.slots.has('value')) return void (object.hasUnsureKeys = true);
  storeSlot(
    machine,
    object,
    keyOf(machine, key),
    isAccessor ? { getter: part('get'), setter: part('set') } : { value: part('value') },
  );
  object.hasUnsureKeys ||= part('enumerable') !== true;
}
