// Arrays, maps and sets: their items, and the functions that call back for each of them.
import type { Callback } from '../../../libraries/calls/descriptor.js';
import { countCopies } from './cells.js';
import { anyOf, anyPartOf, lose, noteRead, runUnknown } from './escape.js';
import type { Machine } from './machine.js';
import { knownKeys } from './objects.js';
import { CONTENTS } from './recorder.js';
import { truthOf } from './truth.js';
import {
  hasType,
  isObject,
  isPrimitive,
  ObjectValue,
  SOME_PRIMITIVE,
  UNKNOWN,
  type MoreItems,
  type Spot,
  type Value,
} from './values.js';

/** Loops run this often for sure; the rest counts as uncertain. */
export const MAX_ITERATIONS = 32;

/** What going through a value yields: the items that are sure to come, and what any others are. */
export interface Items {
  items: Value[];
  moreItems?: MoreItems;
}

export function collectionOf(
  machine: Machine,
  { items, moreItems }: Items,
  kind: ObjectValue['kind'] = 'Array',
): ObjectValue {
  const collection = new ObjectValue(machine, kind);
  collection.items = items;
  collection.moreItems = moreItems;
  return collection;
}

export function arrayOf(machine: Machine, items: Value[]): ObjectValue {
  return collectionOf(machine, { items });
}

/** As a spread or `for…of` does. */
export function iterate(machine: Machine, iterable: Value, spot: Spot): Items {
  const value = machine.force(iterable);
  if (isObject(value) && value.items) {
    noteRead(machine, value, CONTENTS);
    return { items: value.items, moreItems: value.moreItems };
  }
  if (typeof value === 'string' || value === SOME_PRIMITIVE) return { items: [], moreItems: SOME_PRIMITIVE };
  if (hasType(value, 'hole')) machine.log.crash(value, `TypeError: ${value.read.name} is not iterable`);
  else if (hasType(value, 'foreign')) machine.recorder.readOutside();
  else if (!isObject(value)) runUnknown(machine, [], 'an iterator');
  else
    runUnknown(
      machine,
      [machine.call(machine.get(value, '@@iterator', spot), value, [], spot, 'an iterator')],
      'an iterator',
    );
  return { items: [], moreItems: UNKNOWN };
}

/** Runs a turn for each item that is sure, while `turn` agrees, and then turns in doubt that stand for all others. */
export function forEachItem(
  machine: Machine,
  { items, moreItems }: Items,
  turn: (item: Value, index: Value) => boolean | undefined,
): void {
  const all = items.slice();
  let [index, goesOn]: [number, boolean | undefined] = [0, true];
  for (; goesOn && index < Math.min(all.length, MAX_ITERATIONS) && items[index] === all[index]; index++)
    goesOn = turn(all[index], moreItems ? SOME_PRIMITIVE : index);
  if (goesOn === false || machine.flow.signal || (index === items.length && index === all.length && !moreItems)) return;
  const item = anyOf(machine, [...all.slice(index), ...items.slice(index), moreItems]);
  machine.flow.repeatInDoubt(() => turn(item, SOME_PRIMITIVE));
}

/** Calls back for the items of a collection, or the properties of another object. Returns the results as the items of a list. */
export function visit(
  machine: Machine,
  collection: Value,
  { runs, isBackwards }: Callback,
  callBack: (args: Value[]) => Value,
  spot: Spot,
): Items {
  const { keys, ...source } = entriesOf(machine, collection, spot);
  // Which item comes first is known only if all are.
  if (source.moreItems && runs !== 'for-each') return visitUnknown(machine, collection, callBack);
  const items = isBackwards ? source.items.toReversed() : source.items;
  const kind = isObject(collection) ? collection.kind : undefined;
  const results: Items = { items: [] };
  const { uncertainty } = machine.flow;
  const isIntact = (): boolean => !isObject(collection) || !collection.items || collection.items === source.items;
  forEachItem(machine, { ...source, items }, (item, at) => {
    const index = typeof at !== 'number' ? at : (keys?.[at] ?? (isBackwards ? items.length - 1 - at : at));
    const [key, value]: Value[] =
      kind === 'Map'
        ? [0, 1].map((part) => machine.get(item, String(part), spot))
        : [kind === 'Set' ? item : index, item];
    const result = callBack([value, key, collection]);
    if (machine.flow.uncertainty === uncertainty && !source.moreItems) results.items.push(result);
    else results.moreItems = anyOf(machine, [results.moreItems, result]);
    const stops = stopsAt(machine, runs, result);
    if (stops) return false;
    return stops === false && isIntact() ? true : undefined;
  });
  return results;
}

/** Undefined where that is not known. */
function stopsAt(machine: Machine, runs: Callback['runs'], result: Value): boolean | undefined {
  if (!runs.startsWith('until')) return false;
  const truth = truthOf(machine, result);
  if (truth === undefined) return undefined;
  return runs === 'until-exactly-false' ? machine.force(result) === false : truth === (runs === 'until-true');
}

function visitUnknown(machine: Machine, collection: Value, callBack: (args: Value[]) => Value): Items {
  const item = anyPartOf(machine, collection);
  machine.flow.repeatInDoubt(() => lose(machine, callBack([item, SOME_PRIMITIVE, collection])));
  return { items: [], moreItems: UNKNOWN };
}

function entriesOf(machine: Machine, collection: Value, spot: Spot): Items & { keys?: string[] } {
  if (isObject(collection) && collection.items) return iterate(machine, collection, spot);
  const keys = knownKeys(machine, collection);
  if (keys) return { keys, items: keys.map((key) => machine.get(collection, key, spot)) };
  return { items: [], moreItems: anyOf(machine, [anyPartOf(machine, collection)]) };
}

/** `reduce`. Without a start, the first item is that. */
export function fold(
  machine: Machine,
  collection: Value,
  callback: Callback,
  start: readonly Value[],
  callBack: (args: Value[]) => Value,
  spot: Spot,
): Value {
  const { uncertainty } = machine.flow;
  let hasSum = start.length > 0;
  let sum: Value = start[0];
  const add = (args: Value[]): undefined => {
    const isSure = machine.flow.uncertainty === uncertainty;
    const next = hasSum ? callBack([sum, ...args]) : isSure ? args[0] : callBack([args[0], ...args]);
    sum = isSure || next === sum ? next : anyOf(machine, [sum, next]);
    hasSum = true;
  };
  visit(machine, collection, callback, add, spot);
  return sum;
}

/** A new map or set. It is known only if no two keys can be the same. */
export function makeKeyed(machine: Machine, kind: 'Map' | 'Set', source: Value, spot: Spot): ObjectValue {
  const given: Items = (source ?? undefined) === undefined ? { items: [] } : iterate(machine, source, spot);
  countCopies(machine, given.items.length);
  const pairs =
    kind === 'Map' ? given.items.map((entry) => ['0', '1'].map((key) => machine.get(entry, key, spot))) : [];
  const keys = kind === 'Map' ? pairs.map(([key]) => key) : given.items;
  const items = kind === 'Map' ? pairs.map((pair) => arrayOf(machine, pair)) : given.items.slice();
  const isDistinct =
    new Set(keys).size === keys.length && (keys.length < 2 || keys.every((key) => isPrimitive(key) || isObject(key)));
  if (isDistinct && !given.moreItems) return collectionOf(machine, { items }, kind);
  return collectionOf(machine, { items: [], moreItems: anyOf(machine, [...items, given.moreItems]) }, kind);
}

/** A method changes the collection, and may put the values into it. Only `push` is followed. */
export function changeItems(
  machine: Machine,
  collection: ObjectValue,
  method: string,
  values: readonly Value[],
  isUnsure = false,
): void {
  const { flow, recorder } = machine;
  recorder.write(collection, CONTENTS);
  if (collection.lostIn) for (const value of values) lose(machine, value);
  else if (method === 'push' && !isUnsure && !flow.mayNotAssign(collection)) collection.items!.push(...values);
  else {
    const moved = method === 'push' ? [] : collection.items!;
    const more = anyOf(machine, [...moved, ...values, collection.moreItems]);
    if (more !== collection.moreItems || moved.length > 0) flow.valuesForgotten++;
    collection.moreItems = more;
    if (method !== 'push') collection.items = [];
  }
}
