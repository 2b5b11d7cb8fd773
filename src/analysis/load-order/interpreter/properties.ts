import { readExport, readLink } from './imports.js';
import type { Machine } from './machine.js';
import { joinTexts } from './cells.js';
import { escape, noteUseOfExports } from './objects.js';
import {
  exportsOf,
  hasType,
  inlinesConstants,
  isPrimitive,
  isObject,
  ObjectValue,
  UNKNOWN,
  type Instance,
  type Slot,
  type Spot,
  type Value,
} from './values.js';

/** Every object has these, or tools probe for them. */
const AMBIENT_KEYS: ReadonlySet<string> = new Set([
  ...Object.getOwnPropertyNames(Object.prototype),
  '__esModule',
  'then',
]);

const FUNCTION_KEYS: ReadonlySet<string> = new Set(Object.getOwnPropertyNames(Function.prototype));

export function getProperty(machine: Machine, from: Value, key: string, spot: Spot, receiver?: Value): Value {
  const object = machine.force(from);
  if (hasType(object, 'namespace')) return readExport(machine, object.module, key, key, spot);
  if (hasType(object, 'foreign')) {
    const name = joinTexts(machine, object.name, `.${key}`);
    return name === undefined ? UNKNOWN : { type: 'foreign', name };
  }
  if (hasType(object, 'hole'))
    machine.log.crash(object, `TypeError: Cannot read properties of undefined (reading '${key}')`);
  if (!isObject(object)) return typeof object === 'string' && key === 'length' ? object.length : UNKNOWN;

  if (object.items && (key === 'length' || /^\d+$/.test(key)))
    return key === 'length' ? object.items.length : object.items[Number(key)];
  if (key === 'prototype' && object.callable && !object.slots.has(key))
    object.slots.set(key, { value: new ObjectValue() });
  const slot = findSlot(machine, object, key);
  noteUseOfExports(machine, object);
  if (slot?.link) return readLink(machine, slot.link, key, key, spot);
  if (slot?.getter) return machine.call(slot.getter, receiver ?? object, [], spot, key);
  if (slot) return object.isOpen && isPrimitive(slot.value) ? UNKNOWN : slot.value;
  return readMissing(machine, object, key, spot);
}

/** Looks along the prototypes. Past one that is not known, the slot holds UNKNOWN. */
export function findSlot(machine: Machine, object: ObjectValue, key: string): Slot | undefined {
  const seen = new Set<Value>();
  let holder: Value = object;
  for (; isObject(holder) && !seen.has(holder); holder = machine.force(holder.prototype)) {
    if (holder.exportsOf) machine.world.footprint.asked.add(key);
    const slot = holder.slots.get(key);
    if (slot) return slot;
    seen.add(holder);
  }
  return isPrimitive(holder) ? undefined : { value: UNKNOWN };
}

/** A property that an `exports` object lacks was read too early if the finished module has it. */
function readMissing(machine: Machine, object: ObjectValue, key: string, spot: Spot): Value {
  const { exportsOf: own, copiedFrom = [] } = object;
  const isUnready =
    own &&
    own.takenEarlyBy.length > 0 &&
    !(machine.log.isRunning(own) && spot.scope.instance === own) &&
    (own.state !== 'done' || exportsOf(own) !== object);
  const suspects = isUnready ? [own, ...copiedFrom] : copiedFrom;
  if (AMBIENT_KEYS.has(key) || machine.log.mode === 'folded') return UNKNOWN;
  if (suspects.length === 0) return object.isOpen || (object.callable && FUNCTION_KEYS.has(key)) ? UNKNOWN : undefined;
  // Unknown code may have put it there, unless the module declares it.
  const declares = ({ module }: Instance): boolean => machine.world.names.providerOf(module, key) !== undefined;
  const owner = suspects.find(declares) ?? (object.isOpen ? undefined : suspects[0]);
  if (!owner) return UNKNOWN;

  const { names } = machine.world;
  const origin = names.originOf(owner.module, key);
  const binding = origin && names.bindingsOf(origin.module).get(origin.ref);
  if (binding?.kind === 'type' || (machine.log.mode === 'metadata' && binding?.kind !== 'class')) return UNKNOWN;
  if (binding?.kind === 'const-enum' && inlinesConstants(spot.scope.instance)) return UNKNOWN;
  const isExportedInTheEnd = (instance: Instance): boolean => {
    const final = exportsOf(instance);
    if (!isObject(final)) return key !== 'default' && !isPrimitive(final);
    return findSlot(machine, final, key) !== undefined || (final !== object && final.isOpen && key !== 'default');
  };
  const isConfirmed = (): boolean =>
    (owner.module.facts.isEsSyntax && binding !== undefined) || suspects.some(isExportedInTheEnd);
  return machine.log.hole(key, spot, origin ? machine.instanceOf(origin.module) : owner, binding, isConfirmed);
}

export function setProperty(machine: Machine, on: Value, key: string | undefined, value: Value, spot: Spot): void {
  const object = machine.force(on);
  if (hasType(object, 'hole'))
    machine.log.crash(object, `TypeError: Cannot set properties of undefined (setting '${key}')`);
  if (hasType(object, 'foreign') && object.name === 'globalThis' && key === 'exports')
    spot.scope.instance.commonJs.exportsAlias = value;
  if (!isObject(object)) return;
  if (key === undefined || object.items) return void escape(machine, [object]);

  const { setter } = findSlot(machine, object, key) ?? {};
  if (setter) return void machine.call(setter, object, [value], spot, key);
  object.slots.set(key, { value: machine.flow.blursAssignments ? UNKNOWN : value });
  const { instance } = spot.scope;
  if (key === 'exports' && object === instance.commonJs.moduleObject && isObject(value)) value.exportsOf ??= instance;
}
