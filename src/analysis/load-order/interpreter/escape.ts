// Where the simulation loses track of a value. What it can no longer follow becomes unknown, so that nothing is stale.
import type { ClassCode, FunctionCode } from '../../../model/program.js';
import { STEADY_GLOBALS } from '../../../libraries/platform.js';
import { COMPUTED_KEY, rootOf } from '../../../model/refs.js';
import type { Machine } from './machine.js';
import { CONTENTS, ESCAPE } from './recorder.js';
import {
  hasType,
  isObject,
  isPrimitive,
  SOME_PRIMITIVE,
  UNKNOWN,
  type ObjectValue,
  type Scope,
  type Spot,
  type Value,
} from './values.js';

/** Methods that the language calls by itself. */
export const IMPLICIT_METHODS: readonly string[] = ['toString', 'valueOf', 'toJSON', '@@toPrimitive', '@@iterator'];

/** Past this, a value is taken to be plain data. */
const MAX_INSPECTED = 500;

/** From here on, anything that is unknown may be this value or a part of it, and may be used to change it. */
export function lose(machine: Machine, value: Value): typeof UNKNOWN {
  if (typeof value !== 'object' || value === null) return UNKNOWN;
  const { recorder, log } = machine;
  const running = log.running.at(-1)!;
  for (const pending: Value[] = [value]; pending.length > 0;) {
    const next = pending.pop();
    if (hasType(next, 'outside')) pending.push(machine.loseExport(next));
    if (isObject(next) && next.lostIn) recorder.holdLost();
    // Each module that lets it go is noted, because in another order any of them could be the first.
    if (!isObject(next) || next.lostIn === running || (next.lostIn && machine.survey)) continue;
    next.lostIn = running;
    next.isOpen = true;
    recorder.write(next, ESCAPE);
    machine.survey?.noteLost(next);
    if (next.promise) next.promise.isLost = true;
    if (next.items) {
      for (const item of next.items) pending.push(item);
      next.items = [];
      next.moreItems = UNKNOWN;
    }
    for (const slot of next.ownSlots?.values() ?? []) pending.push(slot.value);
    if (next.callable && 'scope' in next.callable)
      pending.push(...loseCode(machine, next.callable.code, next.callable.scope));
    if (next.callable?.kind === 'bound') pending.push(next.callable.self, ...next.callable.args);
    machine.steps += 1 + (next.ownSlots?.size ?? 0);
  }
  return UNKNOWN;
}

/** A function or class that was made in the scope may run unseen. Returns what it may change of the calls around it. */
export function loseCode({ recorder }: Machine, code: FunctionCode | ClassCode, outer: Scope): Value[] {
  const { instance } = outer;
  instance.hasUnseenCode = true;
  recorder.write(instance.scope, ESCAPE);
  const captured: Value[] = 'isArrow' in code && outer.depth > 0 ? [outer.self] : [];
  for (let scope = outer; scope.parent; scope = scope.parent)
    for (const [slot, { value }] of scope.cells) if (instance.program!.variables[slot]!.exposures) captured.push(value);
  return captured;
}

/** Code runs that is not followed. It may change the values, throw, and call any function that has escaped. */
export function runUnknown(machine: Machine, values: readonly Value[], callee: string): typeof UNKNOWN {
  for (const value of values) lose(machine, value);
  machine.recorder.callOutside(callee);
  machine.recorder.noteUnseenCode();
  machine.flow.mayThrow();
  return UNKNOWN;
}

/** Notes that the outcome depends on a part of the object, and on whether the object has escaped by now. */
export function noteRead({ recorder, log }: Machine, object: ObjectValue, key: string | symbol): void {
  if (object.madeBy === recorder.current) return;
  recorder.read(object, key);
  if (object.lostIn !== log.running.at(-1)) recorder.read(object, ESCAPE);
}

/** Whether the values are sure to hold no function of the project. */
export function isPlainData({ recorder }: Machine, values: readonly Value[]): boolean {
  const seen = new Set(values);
  for (const value of seen) {
    if (value === UNKNOWN || hasType(value, 'outside') || hasType(value, 'namespace')) return false;
    // What this statement has let go has been accounted for.
    if (!isObject(value) || (value.lostIn && value.madeBy === recorder.current && !value.callable)) continue;
    if (value.callable ?? value.lostIn ?? value.prototype ?? value.promise ?? seen.size > MAX_INSPECTED) return false;
    for (const part of value.items ?? []) seen.add(part);
    for (const slot of value.ownSlots?.values() ?? []) seen.add(slot.link ? UNKNOWN : (slot.getter ?? slot.value));
    seen.add(value.moreItems);
  }
  return true;
}

/** Stands for what may have replaced the value. A text or a number is taken to be replaced by another. */
export function sameKindAs(value: Value): typeof UNKNOWN | typeof SOME_PRIMITIVE {
  return value === SOME_PRIMITIVE || (isPrimitive(value) && (value ?? null) !== null) ? SOME_PRIMITIVE : UNKNOWN;
}

/** Stands for any one of the values. */
export function anyOf(machine: Machine, values: readonly Value[]): typeof UNKNOWN | typeof SOME_PRIMITIVE {
  machine.steps += values.length;
  if (values.every((value) => isPrimitive(value) || value === SOME_PRIMITIVE || isOfDevice(value)))
    return SOME_PRIMITIVE;
  for (const value of values) lose(machine, value);
  return UNKNOWN;
}

/** What a browser says about its device is plain data, which does not change as a page loads. */
export function isOfDevice(value: Value): boolean {
  return hasType(value, 'foreign') && !value.isImported && STEADY_GLOBALS.has(rootOf(value.name));
}

/** Stands for any item of a collection, or any property of another object. */
export function anyPartOf(machine: Machine, object: Value): Value {
  if (typeof object === 'string' || object === SOME_PRIMITIVE) return SOME_PRIMITIVE;
  if (object === UNKNOWN) machine.recorder.readUnknown(COMPUTED_KEY);
  else if (hasType(object, 'foreign') || hasType(object, 'namespace')) machine.recorder.readOutside();
  if (!isObject(object)) return lose(machine, object);
  noteRead(machine, object, CONTENTS);
  const slots = [...(object.ownSlots?.values() ?? [])];
  if (object.kind === 'Proxy' || slots.some(({ getter }) => getter)) return runUnknown(machine, [object], 'a getter');
  const isClosed = !object.isOpen && object.prototype === undefined && slots.every(({ link }) => !link);
  return anyOf(machine, [
    ...(object.items ?? []),
    ...slots.map(({ value }) => value),
    isClosed ? object.moreItems : UNKNOWN,
  ]);
}

/** A conversion or a built-in function looks through the value, and may run code of the project as it does. */
export function inspect(machine: Machine, value: Value, spot: Spot, isDeep = false): void {
  machine.survey?.readBuiltIns();
  if (isPrimitive(value) || value === SOME_PRIMITIVE) return;
  const seen = new Set<Value>([value]);
  for (const object of seen) {
    if (object === UNKNOWN || (isObject(object) && (object.lostIn ?? object.moreItems === UNKNOWN)))
      for (const key of isDeep ? ['toString', COMPUTED_KEY] : ['toString']) machine.recorder.readUnknown(key);
    if (!isObject(object)) continue;
    noteRead(machine, object, CONTENTS);
    if (seen.size + (object.items?.length ?? 0) > MAX_INSPECTED) return machine.recorder.readOutside();
    machine.steps += 1 + (object.ownSlots?.size ?? 0) + (object.items?.length ?? 0);
    if (object.kind === 'Proxy') runUnknown(machine, [object], 'a proxy');
    const slots = [...(object.ownSlots?.values() ?? [])];
    const methods = [
      ...IMPLICIT_METHODS.map((key) => machine.findSlot(object, key)?.value),
      ...slots.map(({ getter }) => getter),
    ];
    for (const method of methods.filter(isObject))
      machine.flow.maybe(() => seen.add(machine.call(method, object, [SOME_PRIMITIVE], spot, 'a conversion')));
    for (const part of object.callable ? [] : [...(object.items ?? []), ...slots.map((slot) => slot.value)])
      seen.add(machine.survey ? machine.force(part) : part);
  }
}
