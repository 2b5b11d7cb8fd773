// Making objects and functions, and storing properties in them.
import type { FunctionCode, Property } from '../../../model/program.js';
import { CELLS_PER_OBJECT, CELLS_PER_PROPERTY, countCopies, MAX_ITEMS } from './cells.js';
import { anyOf, anyPartOf, lose, noteRead, runUnknown } from './escape.js';
import type { Machine } from './machine.js';
import { CONTENTS, ESCAPE } from './recorder.js';
import {
  hasType,
  isObject,
  isPrimitive,
  ObjectValue,
  SOME_PRIMITIVE,
  UNKNOWN,
  type Scope,
  type Slot,
  type Spot,
  type Value,
} from './values.js';

/** Starts the key of a symbol. */
const SYMBOL = '@@';

/** Without a machine, it counts as made by no statement. */
export function functionOf(
  machine: Machine | undefined,
  code: FunctionCode,
  scope: Scope,
  home?: ObjectValue,
): ObjectValue {
  const made = new ObjectValue(machine);
  made.callable = { kind: 'function', code, scope, home };
  return made;
}

export function providedFunction(machine: Machine, run: (args: Value[]) => Value): ObjectValue {
  return Object.assign(new ObjectValue(machine), { callable: { kind: 'provided', run } });
}

/** A new object of which nothing else is known. */
export function opaqueObject(machine: Machine): ObjectValue {
  return Object.assign(new ObjectValue(machine), { prototype: UNKNOWN, isOpen: true });
}

export function keyOf(machine: Machine, value: Value): string | undefined {
  const key = machine.force(value);
  if (isPrimitive(key)) return String(key);
  return hasType(key, 'foreign') && key.name.startsWith('Symbol.') ? key.name.replace('Symbol.', SYMBOL) : undefined;
}

export function defineProperties(
  machine: Machine,
  target: ObjectValue,
  properties: readonly Property[],
  scope: Scope,
  spot: Spot,
): void {
  machine.cells += CELLS_PER_OBJECT;
  for (const { key: keyCode, value: code, role } of properties) {
    machine.cells += code.op === 'function' ? CELLS_PER_OBJECT : CELLS_PER_PROPERTY;
    const key = keyCode && keyOf(machine, machine.evaluate(keyCode, scope));
    const value = code.op === 'function' ? functionOf(machine, code, scope, target) : machine.evaluate(code, scope);
    if (!keyCode) copyProperties(machine, target, value, spot, 'spread');
    else if (key === undefined) storeSlot(machine, target, key, { value });
    else if (key === '__proto__' && keyCode.op === 'literal') target.prototype = value;
    else target.slots.set(key, role ? { ...target.slots.get(key), value: undefined, [role]: value } : { value });
  }
}

/** Puts a property into an object. An unknown key may be any that it has. */
export function storeSlot(machine: Machine, object: ObjectValue, key: string | undefined, slot: Slot): void {
  const { flow, recorder } = machine;
  // A fix keeps each export in its place, wherever its value goes.
  if (!machine.survey || !object.exportsOf) recorder.write(object, CONTENTS);
  const isUnsure = key === undefined || flow.mayNotAssign(object);
  if (isUnsure || object.lostIn) anyOf(machine, [slot.value, slot.getter, slot.setter]);
  if (key === undefined) return forgetProperties(machine, object);
  recorder.write(object, key);
  const old = object.slots.get(key);
  if (!isUnsure) return void object.slots.set(key, slot);
  if (old?.value !== UNKNOWN) flow.valuesForgotten++;
  object.hasUnsureKeys ||= !old;
  object.slots.set(key, { value: lose(machine, old?.value) });
}

/** Any property may have been set. Classes and `exports` objects get new members that way, and keep their old ones. */
function forgetProperties(machine: Machine, object: ObjectValue): void {
  if (!object.isOpen) machine.flow.valuesForgotten += Number(machine.flow.mayNotAssign(object));
  object.isOpen = true;
  machine.recorder.write(object, ESCAPE);
  if (object.callable || object.exportsOf) return;
  for (const [key, { value }] of object.slots) {
    if (isPrimitive(value) || value === UNKNOWN) continue;
    machine.recorder.write(object, key);
    object.slots.set(key, { value: lose(machine, value) });
  }
  machine.steps += object.slots.size;
}

/** Spread, `Object.assign`, or compiled `export *`, whose copies follow their originals. */
export function copyProperties(
  machine: Machine,
  target: ObjectValue,
  from: Value,
  spot: Spot,
  how: 'spread' | 'assign' | 'live',
): void {
  const source = machine.force(from);
  const areLive = how === 'live';
  if (isPrimitive(source) || source === SOME_PRIMITIVE || hasType(source, 'hole')) return;
  if (!areLive) noteListing(machine, source);
  const put = (key: string, value: Value): void =>
    how === 'assign' ? machine.set(target, key, value, spot) : void target.slots.set(key, { value });
  if (hasType(source, 'namespace')) {
    const names = machine.world.names
      .exportNamesOf(source.module)
      .filter((name) => !areLive || (name !== 'default' && !target.slots.has(name)));
    countCopies(machine, names.length, CELLS_PER_PROPERTY);
    const isReady = machine.isReady(source.module);
    for (const name of names)
      put(
        name,
        isReady
          ? { type: 'outside', module: source.module, name }
          : areLive
            ? UNKNOWN
            : machine.get(source, name, spot),
      );
    return;
  }
  if (!isObject(source) || source.kind) {
    if (areLive || (hasType(source, 'foreign') && source.isImported)) target.isOpen = true;
    else storeSlot(machine, target, undefined, { value: anyPartOf(machine, source) });
    return;
  }
  countCopies(machine, source.slots.size, CELLS_PER_PROPERTY);
  noteRead(machine, source, CONTENTS);
  if (areLive) {
    const [slot, { slots }] = [{ link: { from: source } }, target];
    for (const key of source.slots.keys()) if (key !== 'default' && !slots.has(key)) slots.set(key, slot);
  } else {
    if (source.isOpen) forgetProperties(machine, target);
    for (const [key, slot] of source.slots) {
      if (slot.link) target.slots.set(key, slot);
      else put(key, slot.getter || machine.survey ? machine.get(source, key, spot) : slot.value);
    }
  }
  target.isOpen ||= source.isOpen;
  target.hasUnsureKeys ||= source.hasUnsureKeys;
  noteUseOfExports(machine, source);
  const unfinished = [
    ...(source.copiedFrom ?? []),
    ...(source.exportsOf?.state === 'loading' ? [source.exportsOf] : []),
  ];
  if (unfinished.length > 0) target.copiedFrom = [...new Set([...(target.copiedFrom ?? []), ...unfinished])];
}

/** The keys of an object, if all of them are known and few enough to list. Whole numbers come first. */
export function knownKeys(machine: Machine, value: Value): string[] | undefined {
  noteListing(machine, value);
  if (value === UNKNOWN) machine.recorder.readUnknown('keys');
  if (!isObject(value)) return undefined;
  if (value.kind === 'Proxy') runUnknown(machine, [value], 'a proxy');
  noteRead(machine, value, CONTENTS);
  if (value.isOpen || value.hasUnsureKeys || value.kind || value.callable || value.slots.size > MAX_ITEMS)
    return undefined;
  const rankOf = (key: string): number => (/^(0|[1-9]\d{0,8})$/.test(key) ? Number(key) : 1e9);
  return [...value.slots.keys()]
    .filter((key) => !key.startsWith(SYMBOL) && !key.startsWith('#'))
    .sort((a, b) => rankOf(a) - rankOf(b));
}

export function noteListing(machine: Machine, value: Value): void {
  const module = hasType(value, 'namespace') ? value.module : isObject(value) ? value.exportsOf?.module : undefined;
  if (module) machine.world.footprint.listed.add(module);
  if (module?.facts.starExports.length && isObject(value)) machine.noteNeedsFinished(value.exportsOf!);
}

/** What another module's `exports` holds, or is, depends on how far that module has got. */
export function noteUseOfExports({ world, log }: Machine, value: Value): void {
  const owner = isObject(value) ? value.exportsOf : undefined;
  if (owner && world.inPlay.has(owner.module) && !log.isRunning(owner)) log.dependsOnOrder = true;
}
