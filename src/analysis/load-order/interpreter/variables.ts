import type { VariableCode } from '../../../model/program.js';
import { anyOf, lose } from './escape.js';
import { expose } from './exposure.js';
import type { Machine } from './machine.js';
import { functionOf } from './objects.js';
import { ESCAPE } from './recorder.js';
import {
  inlinesConstants,
  isObject,
  UNKNOWN,
  type Cell,
  type Instance,
  type Scope,
  type Spot,
  type Value,
} from './values.js';

/** How a variable is reached from another module. */
export interface Access {
  /** The name that the reader uses. */
  name: string;
  /** Through a CommonJS `exports` object, where nothing throws. */
  isProperty: boolean;
}

function describe({ instance }: Scope, slot: number): VariableCode {
  return instance.program!.variables[slot]!;
}

function holderOf(from: Scope, slot: number, { depth }: VariableCode): Scope {
  let scope = from;
  while (scope.depth > depth || scope.bindings?.every((binding) => binding.slot !== slot)) scope = scope.parent!;
  return scope;
}

export function readVariable(machine: Machine, from: Scope, slot: number, spot: Spot, access?: Access): Value {
  const variable = describe(from, slot);
  const holder = holderOf(from, slot, variable);
  const { cells, instance } = holder;
  const { log, flow, recorder } = machine;
  const isTopLevel = variable.depth === 0;
  if (isTopLevel) instance.touched.add(variable.name);
  if (variable.hoisted && !cells.has(slot)) {
    const value = functionOf(isTopLevel ? undefined : machine, variable.hoisted, holder);
    cells.set(slot, { value, epoch: recorder.epoch, writer: instance });
  }
  const isShared = isTopLevel && !machine.isReady(instance.module);
  if (isShared && !variable.hoisted && !log.isRunning(instance)) log.dependsOnOrder = true;
  if (isTopLevel && !variable.hoisted)
    recorder.readTopLevel(holder, slot, instance.module, flow.uncertainty + flow.guards === 0);
  else if (variable.isVolatile) recorder.read(holder, slot);

  if (isShared && !machine.world.inPlay.has(instance.module)) instance.wasAskedEarly = true;
  if (instance.wasAskedEarly) recorder.readLoaded(instance.module);
  // A hoisted function that was taken early can outlive its module's loading, which is put off until now.
  if (isTopLevel && !isShared && instance.state === 'new')
    machine.force({ type: 'outside', module: instance.module, name: '' });
  const cell = cells.get(slot);
  if (cell?.inlined) return machine.evaluate(cell.inlined, holder);
  if (cell) return currentValue(machine, cell, variable, instance);
  if (!isShared || instance.state === 'done' || isCompiledAway(machine, variable, spot)) {
    return variable.kind === 'var' && !variable.isVolatile ? undefined : UNKNOWN;
  }
  return readUnready(machine, variable, instance, spot, access);
}

/** Unknown code that has run since the variable was set may have called a function that changes it, or its value. */
function currentValue(machine: Machine, cell: Cell, variable: VariableCode, owner: Instance): Value {
  const { log, recorder, world } = machine;
  const { value, writer, epoch } = cell;
  const shared =
    variable.depth === 0 && isObject(value) ? world.changesTo(owner.module)?.get(variable.name) : undefined;
  const own =
    isObject(value) && (!value.callable || value.ownSlots || variable.exposures?.some(({ use }) => use === 'set'))
      ? variable.exposures
      : undefined;
  if (!variable.isVolatile && !own && !shared) return value;

  const running = log.running.at(-1);
  if (
    epoch >= 0 &&
    writer &&
    writer !== running &&
    writer.lastEpoch === epoch &&
    running?.firstEpoch === recorder.epoch
  )
    recorder.readQuiet(writer.module);
  if (epoch === recorder.epoch) return value;
  if (variable.isVolatile) return lose(machine, value);
  if (cell.exposedAt === recorder.epoch && cell.exposedIn === running) return value;
  [cell.exposedAt, cell.exposedIn] = [recorder.epoch, running];
  recorder.read(owner.scope, ESCAPE);
  for (const exposure of [...(own ?? []), ...(shared ?? [])]) expose(machine, value, exposure, owner.hasUnseenCode);
  return value;
}

function isCompiledAway({ log }: Machine, { kind, isConstant }: VariableCode, { scope }: Spot): boolean {
  // Metadata names classes; for other types the compiler writes Object, Number and so on.
  if (log.mode === 'metadata') return kind !== 'class';
  if (!inlinesConstants(scope.instance)) return false;
  return kind === 'const-enum' || (log.mode === 'folded' && (kind === 'enum' || isConstant === true));
}

function readUnready(
  { log, world: { loader } }: Machine,
  variable: VariableCode,
  owner: Instance,
  spot: Spot,
  access?: Access,
): Value {
  const { kind, at, startsEmpty, livesOnExports } = variable;
  const name = access?.name ?? variable.name;
  const isProperty = access?.isProperty ?? (livesOnExports && owner.format === 'commonjs' && !loader.isBabelStyle);
  if ((kind === 'lexical' || kind === 'class') && !isProperty && !loader.hasNoDeadZone) {
    log.crash(
      log.hole(name, { ...spot, isTested: false }, owner, at),
      `ReferenceError: Cannot access '${name}' before initialization`,
    );
    return UNKNOWN;
  }
  // A module that reads its own `var` ahead of time means to, and one without a value never had any to miss.
  const isOwnVar = kind !== 'lexical' && log.isRunning(owner) && spot.scope.instance === owner;
  return isOwnVar || startsEmpty || kind === 'function' ? undefined : log.hole(name, spot, owner, at);
}

export function writeVariable(
  machine: Machine,
  scope: Scope,
  slot: number,
  value: Value,
  isDeclaration: boolean,
  spot?: Spot,
): void {
  const variable = describe(scope, slot);
  const holder = holderOf(scope, slot, variable);
  const { cells, instance } = holder;
  const { flow, log, recorder, world } = machine;
  const isTopLevel = variable.depth === 0;
  if (isTopLevel && !log.isRunning(instance)) log.dependsOnOrder = true;
  if (isTopLevel && !isDeclaration) instance.touched.add(variable.name);
  if (!isDeclaration) recorder.write(holder, slot);
  // Assigning to a `let` ahead of its declaration throws just as reading it does.
  if (spot && variable.kind === 'lexical' && (!cells.has(slot) || (isTopLevel && !log.isRunning(instance))))
    readVariable(machine, scope, slot, spot);
  const old = cells.get(slot)?.value;
  const isBlurred =
    (!isDeclaration || variable.kind === 'var') && flow.blurs(holder) && !(cells.has(slot) && old === value);
  const stored = isBlurred ? anyOf(machine, [old, value]) : value;
  if (isBlurred && stored !== old) flow.blurred++;
  // What a module outside the cycle starts with may have been changed by any module that loaded earlier.
  const epoch = isDeclaration && isTopLevel && !world.inPlay.has(instance.module) ? -1 : recorder.epoch;
  cells.set(slot, { value: stored, epoch, writer: log.running.at(-1) });
  // An importer may handle what it rejects with.
  if (isTopLevel && isObject(value) && value.promise && isTakenByImporter(instance, variable.name))
    lose(machine, value);
}

function isTakenByImporter({ module }: Instance, variable: string): boolean {
  const names = module.facts.exports.flatMap(({ name, ref }) => (ref === variable ? [name, '*'] : []));
  return module.importers.some(({ fact }) => fact.names.some(({ name }) => names.includes(name)));
}
