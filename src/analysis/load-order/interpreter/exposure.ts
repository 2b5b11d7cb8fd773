// Makes unknown what functions may have done to a value while the simulation was not looking.
import { describeMethod } from '../../../libraries/calls/look-up.js';
import type { Exposure } from '../../../model/program.js';
import { COMPUTED_KEY } from '../../../model/refs.js';
import { changeItems } from './collections.js';
import { anyOf, lose } from './escape.js';
import type { Machine } from './machine.js';
import { storeSlot } from './objects.js';
import { isObject, UNKNOWN, type ObjectValue, type Value } from './values.js';

/** Without `mayLeak`, only the changes count that the functions are seen to make. */
export function expose(machine: Machine, value: Value, exposure: Exposure, mayLeak: boolean): void {
  const { use } = exposure;
  // Whoever had filled it in would have run the same code, only earlier.
  if (use === 'fill') return;
  const key = exposure.path.at(-1)!;
  for (const object of targetsOf(value, exposure)) {
    // What an `exports` object of the cycle has, and when, is what the simulation is about.
    if (object.exportsOf && machine.world.inPlay.has(object.exportsOf.module)) continue;
    machine.steps++;
    if (use === 'change' || (use === 'leak' && mayLeak)) lose(machine, object);
    else if (use === 'set' && object.items) changeItems(machine, object, 'set', [UNKNOWN]);
    else if (use === 'set') forgetSlot(machine, object, key, mayLeak);
    else if (use === 'call') exposeToMethod(machine, object, key, mayLeak);
  }
}

/** The objects that are changed, called on, or handed on. */
export function targetsOf(value: Value, { path, use }: Exposure): ObjectValue[] {
  let objects = isObject(value) ? [value] : [];
  for (const key of use === 'leak' || use === 'change' ? path : path.slice(0, -1))
    objects = objects.flatMap((object) => partsOf(object, key));
  return objects;
}

function partsOf({ ownSlots, items, prototype }: ObjectValue, key: string): ObjectValue[] {
  const parts: Value[] =
    key === COMPUTED_KEY ? Array.from(ownSlots?.values() ?? [], ({ value }) => value) : [ownSlots?.get(key)?.value];
  const own = (items && (key === COMPUTED_KEY || /^\d/.test(key)) ? parts.concat(items) : parts).filter(isObject);
  return isObject(prototype) && !ownSlots?.has(key) ? own.concat(partsOf(prototype, key)) : own;
}

function forgetSlot(machine: Machine, object: ObjectValue, key: string, mayLeak: boolean): void {
  if (key === COMPUTED_KEY) return mayLeak ? storeSlot(machine, object, undefined, {}) : void lose(machine, object);
  const old = object.slots.get(key);
  if (old?.setter) return void lose(machine, object);
  if (old?.value !== UNKNOWN) storeSlot(machine, object, key, { value: lose(machine, old?.value) });
  object.hasUnsureKeys = true;
}

function exposeToMethod(machine: Machine, object: ObjectValue, method: string, mayLeak: boolean): void {
  const descriptor = object.kind && describeMethod(method);
  if (!descriptor) {
    // `this` reaches the method, unless that is a plain `call` or `bind` of a function.
    if (!object.callable || object.ownSlots?.has(method)) lose(machine, object);
  } else if (!object.items) return;
  else if (descriptor.changes) changeItems(machine, object, method, [UNKNOWN], true);
  else if (mayLeak && (descriptor.callback || descriptor.returns !== 'primitive')) anyOf(machine, object.items);
}
