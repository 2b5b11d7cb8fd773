// Making objects and functions, and handing them to code that the simulation cannot see.
import type { FunctionCode, Property } from '../../../model/program.js';
import type { Machine } from './machine.js';
import { CELLS_PER_PROPERTY, CELLS_PER_OBJECT, countCopies, MAX_ITEMS } from './cells.js';
import { hasType, isPrimitive, isObject, ObjectValue, UNKNOWN, type Scope, type Spot, type Value } from './values.js';

export function functionOf(code: FunctionCode, scope: Scope, home?: ObjectValue): ObjectValue {
  const made = new ObjectValue();
  made.callable = { kind: 'function', code, scope, home };
  return made;
}

export function keyOf(machine: Machine, value: Value): string | undefined {
  const key = machine.force(value);
  return isPrimitive(key) ? String(key) : undefined;
}

export function defineProperties(
  machine: Machine,
  target: ObjectValue,
  properties: readonly Property[],
  scope: Scope,
): void {
  machine.cells += CELLS_PER_OBJECT;
  for (const { key: keyCode, value: code, role } of properties) {
    machine.cells += code.op === 'function' ? CELLS_PER_OBJECT : CELLS_PER_PROPERTY;
    const key = keyCode && keyOf(machine, machine.evaluate(keyCode, scope));
    const value = code.op === 'function' ? functionOf(code, scope, target) : machine.evaluate(code, scope);
    if (!keyCode) copyProperties(machine, target, value);
    else if (key === undefined) target.isOpen = true;
    else target.slots.set(key, role ? { ...target.slots.get(key), [role]: value } : { value });
  }
}

/** Spread and `Object.assign`. With `areLive`, the copies follow their originals, as compiled `export *` does. */
export function copyProperties(machine: Machine, target: ObjectValue, from: Value, areLive = false): void {
  const source = machine.force(from);
  if (isPrimitive(source) || hasType(source, 'hole')) return;
  if (!areLive) noteListing(machine, source);
  if (hasType(source, 'namespace')) {
    const names = machine.world.names
      .exportNamesOf(source.module)
      .filter((name) => !areLive || (name !== 'default' && !target.slots.has(name)));
    countCopies(machine, names.length, CELLS_PER_PROPERTY);
    const isReady = machine.isReady(source.module);
    for (const name of names)
      target.slots.set(name, { value: isReady ? { type: 'outside', module: source.module, name } : UNKNOWN });
    return;
  }
  if (!isObject(source)) {
    target.isOpen = true;
    return;
  }
  countCopies(machine, source.slots.size, CELLS_PER_PROPERTY);
  for (const [key, slot] of source.slots) {
    if (!areLive) target.slots.set(key, slot.getter ? { value: UNKNOWN } : slot);
    else if (key !== 'default' && !target.slots.has(key)) target.slots.set(key, { link: { from: source } });
  }
  target.isOpen ||= source.isOpen;
  noteUseOfExports(machine, source);
  const unfinished = [
    ...(source.copiedFrom ?? []),
    ...(source.exportsOf?.state === 'loading' ? [source.exportsOf] : []),
  ];
  if (unfinished.length > 0) target.copiedFrom = [...new Set([...(target.copiedFrom ?? []), ...unfinished])];
}

/** Unknown code may change what it is given, and call what it can reach. */
export function escape(machine: Machine, values: readonly Value[]): typeof UNKNOWN {
  for (const value of values) {
    if (!isObject(value)) continue;
    machine.epoch++;
    value.isOpen = true;
    value.items = undefined;
  }
  return UNKNOWN;
}

/** The keys of an object, if all of them are known and few enough to list. */
export function knownKeys(machine: Machine, value: Value): string[] | undefined {
  noteListing(machine, value);
  return isObject(value) && !value.isOpen && value.slots.size <= MAX_ITEMS ? [...value.slots.keys()] : undefined;
}

export function noteListing({ world }: Machine, value: Value): void {
  const module = hasType(value, 'namespace') ? value.module : isObject(value) ? value.exportsOf?.module : undefined;
  if (module) world.footprint.listed.add(module);
}

export function valuesOf(machine: Machine, object: Value, keys: string[], spot: Spot): Value[] {
  return keys.map((key) => machine.get(object, key, spot));
}

/** What another module's `exports` holds, or is, depends on how far that module has got. */
export function noteUseOfExports({ world, log }: Machine, value: Value): void {
  const owner = isObject(value) ? value.exportsOf : undefined;
  if (owner && world.inPlay.has(owner.module) && !log.isRunning(owner)) log.dependsOnOrder = true;
}
