import { passesThroughResult } from '../../../model/refs.js';
import { joinTexts } from './cells.js';
import { changeItems } from './collections.js';
import { anyPartOf, lose, noteRead, runUnknown, sameKindAs } from './escape.js';
import { readExport, readLink } from './imports.js';
import type { Machine } from './machine.js';
import { noteUseOfExports, storeSlot } from './objects.js';
import { handOver } from './promises.js';
import { CONTENTS, ESCAPE } from './recorder.js';
import {
  exportsOf,
  hasType,
  inlinesConstants,
  isPrimitive,
  isObject,
  ObjectValue,
  SOME_PRIMITIVE,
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

/** A longer chain goes round in a circle. */
export const MAX_PROTOTYPES = 100;

const FUNCTION_KEYS: ReadonlySet<string> = new Set(Object.getOwnPropertyNames(Function.prototype));

export function getProperty(machine: Machine, from: Value, key: string, spot: Spot, receiver?: Value): Value {
  const object = machine.force(from);
  if (hasType(object, 'namespace')) return readExport(machine, object.module, key, key, spot);
  if (object === SOME_PRIMITIVE && key === 'length') return object;
  if (hasType(object, 'foreign')) {
    const name = joinTexts(machine, object.name, `.${key}`);
    return name === undefined ? UNKNOWN : { ...object, name };
  }
  if (hasType(object, 'hole'))
    machine.log.crash(object, `TypeError: Cannot read properties of undefined (reading '${key}')`);
  if (object === UNKNOWN || (object ?? null) === null) machine.flow.mayThrow();
  if (object === UNKNOWN) machine.recorder.readUnknown(key);
  if (typeof object === 'string' && key === 'length') return object.length;
  if (!isObject(object)) return isPrimitive(object) ? getProperty(machine, SOME_PRIMITIVE, key, spot) : UNKNOWN;

  if (object.kind === 'Proxy') return runUnknown(machine, [object], 'a proxy');
  if (object.items && /^(length|size|\d+)$/.test(key)) return readItem(machine, object, key);
  if (key === 'prototype' && object.callable && !object.slots.has(key)) {
    const value = new ObjectValue();
    value.madeBy = object.madeBy;
    value.isOpen = object.isOpen;
    object.slots.set(key, { value });
  }
  const slot = findSlot(machine, object, key);
  noteUseOfExports(machine, object);
  if (object.exportsOf?.module.facts.starExports.length) noteStarExport(machine, object.exportsOf, key, spot);
  if (slot?.value === UNKNOWN && !object.ownSlots?.has(key)) machine.recorder.readUnknown(key);
  if (slot?.link) return readLink(machine, slot.link, key, key, spot);
  if (slot?.getter) return machine.call(slot.getter, receiver ?? object, [], spot, key);
  // The objects in one that has escaped are taken to stay, unless the code itself doubts that.
  if (slot && !isPrimitive(slot.value) && !(spot.isTested && isObject(slot.value) && !slot.value.callable))
    return slot.value;
  const builtIn = slot ? undefined : builtInOf(object, key);
  if (builtIn) return { type: 'foreign', name: `${builtIn}.prototype.${key}` };
  noteRead(machine, object, key);
  if (slot)
    return (isPrimitive(slot.value) ? object.isOpen : object.lostIn && !object.exportsOf) ? UNKNOWN : slot.value;
  machine.survey?.readBuiltIns();
  return readMissing(machine, object, key, spot);
}

/** A name that `export *` passes on is there only once that import has returned. */
function noteStarExport(
  { world: { names, inPlay }, log, recorder }: Machine,
  owner: Instance,
  key: string,
  spot: Spot,
): void {
  const { module } = owner;
  if (!inPlay.has(module) || log.isRunning(owner) || names.exportsOf(module).has(key)) return;
  const stars = module.facts.starExports.map((index) => module.imports[index]!);
  const link = stars.find(({ to }) => to && names.providerOf(to, key));
  if (link) recorder.readRequired(link, log.ifEarly(key, spot, owner));
}

function readItem(machine: Machine, collection: ObjectValue, key: string): Value {
  const { items, moreItems, kind } = collection;
  const isCount = !/^\d/.test(key);
  if (isCount ? (key === 'length') !== (kind === 'Array') : kind !== 'Array') return undefined;
  noteRead(machine, collection, CONTENTS);
  if (moreItems) return isCount ? SOME_PRIMITIVE : anyPartOf(machine, collection);
  return isCount ? items!.length : items![Number(key)];
}

/** The built-in class from which the object gets a property that it lacks. */
function builtInOf({ kind, callable }: ObjectValue, key: string): string | undefined {
  if (kind) return kind;
  if (callable && /^(call|apply|bind)$/.test(key)) return 'Function';
  return key === 'hasOwnProperty' ? 'Object' : undefined;
}

/** Looks along the prototypes. Past one that is not known, the slot holds UNKNOWN. */
export function findSlot(machine: Machine, object: ObjectValue, key: string): Slot | undefined {
  let holder: Value = object;
  let isOpen = false;
  for (let hops = 0; isObject(holder) && hops < MAX_PROTOTYPES; hops++) {
    if (holder.exportsOf) machine.world.footprint.asked.add(key);
    machine.recorder.read(holder, key);
    if (holder !== object) machine.recorder.read(holder, ESCAPE);
    const slot = holder.ownSlots?.get(key);
    const isInherited = holder !== object && holder.isOpen && isPrimitive(slot?.value);
    const mayBeReplaced = isInherited || (machine.survey && holder.lostIn && key !== 'prototype');
    if (slot)
      return mayBeReplaced && 'value' in slot && !slot.getter && !slot.setter
        ? { value: sameKindAs(slot.value) }
        : slot;
    machine.recorder.read(holder, '__proto__');
    isOpen ||= holder !== object && holder.isOpen;
    holder = machine.force(holder.prototype);
  }
  return isPrimitive(holder) && !isOpen ? undefined : { value: UNKNOWN };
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
  if (machine.survey && own) return UNKNOWN;
  if (own) machine.noteNeedsFinished(own);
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
    return void (spot.scope.instance.commonJs.exportsAlias = value);
  if (!isObject(object)) {
    lose(machine, value);
    if (hasType(object, 'foreign')) machine.recorder.useForeign(`${object.name}.${key}`, 'mayWrite');
    // What a package has made for this module is the module's to label.
    if (hasType(object, 'foreign') && passesThroughResult(object.name)) return;
    // An unknown object may be one of the project's.
    if (object === UNKNOWN) machine.recorder.noteUnseenCode();
    return machine.recorder.writeOutside();
  }
  if (object.kind === 'Proxy') return void runUnknown(machine, [object, value], 'a proxy');
  if (object.items && /^(length|\d+)$/.test(key ?? '0')) return changeItems(machine, object, 'set', [value]);

  if (key === '__proto__') object.prototype = lose(machine, value);
  const { setter } = (key !== undefined && findSlot(machine, object, key)) || {};
  if (setter) return void machine.call(setter, object, [value], spot, key!);
  storeSlot(machine, object, key, { value });
  const { instance } = spot.scope;
  if (object.exportsOf || object === instance.commonJs.moduleObject) handOver(machine, instance, undefined, value);
  if (key === 'exports' && object === instance.commonJs.moduleObject && isObject(value)) value.exportsOf ??= instance;
}
