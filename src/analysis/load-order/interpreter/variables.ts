import type { VariableCode } from '../../../model/program.js';
import { Summary } from '../../summaries/summary.js';
import { anyOf, lose, sameKindAs } from './escape.js';
import { expose } from './exposure.js';
import type { Machine } from './machine.js';
import { handOver } from './promises.js';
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

/** A function declaration is there before anything runs. */
export function hoist(machine: Machine, scope: Scope, slot: number): void {
  const { hoisted, depth, exposures } = describe(scope, slot);
  if (!hoisted || scope.cells.has(slot)) return;
  const { instance } = scope;
  const value = functionOf(depth === 0 ? undefined : machine, hoisted, scope);
  const cell = { value, epoch: machine.recorder.epoch, writer: instance };
  scope.cells.set(slot, cell);
  if (!machine.survey) return;
  machine.survey.noteVariable(cell, exposures);
  value.madeBy ??= new Summary(
    instance.module,
    instance.program!.statements.findIndex((one) => one.slot === slot),
  );
}

export function readVariable(machine: Machine, from: Scope, slot: number, spot: Spot, access?: Access): Value {
  const variable = describe(from, slot);
  const holder = holderOf(from, slot, variable);
  const { cells, instance } = holder;
  const { log, recorder } = machine;
  const isTopLevel = variable.depth === 0;
  if (isTopLevel) instance.touched.add(variable.name);
  hoist(machine, holder, slot);
  const isShared = isTopLevel && !machine.isReady(instance.module);
  if (isShared && !variable.hoisted && !log.isRunning(instance)) log.dependsOnOrder = true;
  if (isTopLevel && !variable.hoisted) {
    const mayBeEarly = isShared && !log.isRunning(instance) && !isCompiledAway(machine, variable, spot);
    const error = mayBeEarly ? errorOf(machine, variable, instance, access) : undefined;
    const ifEarly =
      mayBeEarly && (error !== undefined || canBeMissed(variable))
        ? log.ifEarly(access?.name ?? variable.name, spot, instance, variable.at, error)
        : undefined;
    recorder.readTopLevel(holder, slot, instance.module, ifEarly);
  } else if (variable.isVolatile) recorder.read(holder, slot);

  if (isShared && !machine.world.inPlay.has(instance.module)) instance.wasReadBeforeLoading = true;
  if (instance.wasReadBeforeLoading) recorder.readLoaded(instance.module);
  // A hoisted function that was taken early can outlive its module's loading, which is put off until now.
  if (isTopLevel && !isShared && instance.state === 'new')
    machine.force({ type: 'outside', module: instance.module, name: '' });
  const cell = cells.get(slot);
  if (cell?.inlined) return machine.evaluate(cell.inlined, holder);
  if (cell && isTopLevel && isStillUnset(machine, cell, variable, instance))
    return { ...log.hole(access?.name ?? variable.name, spot, instance, variable.at), isNull: cell.value === null };
  if (cell) return currentValue(machine, cell, variable, instance);
  if (machine.survey && isTopLevel && !log.isRunning(instance)) return UNKNOWN;
  if (!isShared || instance.state === 'done' || isCompiledAway(machine, variable, spot)) {
    return (variable.kind === 'var' || (variable.kind === 'enum' && log.isRunning(instance))) && !variable.isVolatile
      ? undefined
      : UNKNOWN;
  }
  return readUnready(machine, variable, instance, spot, access);
}

function isStillUnset(
  { world: { unset }, log }: Machine,
  { value }: Cell,
  { name }: VariableCode,
  owner: Instance,
): boolean {
  const isMeant = unset?.name === name && unset.module === owner.module;
  return (
    isMeant && (value ?? null) === null && log.muted === 0 && !owner.hasUnseenCode && !log.running.at(-1)!.hasUnseenCode
  );
}

/** Unknown code that has run since the variable was set may have called a function that changes it, or its value. */
function currentValue(machine: Machine, cell: Cell, variable: VariableCode, owner: Instance): Value {
  const { log, recorder, world } = machine;
  const { value, writer, epoch } = cell;
  if (machine.survey) {
    if (epoch !== recorder.epoch) machine.survey.exposeStale();
    if (!variable.isVolatile || epoch === recorder.epoch) return value;
    recorder.readLost();
    lose(machine, value);
    return sameKindAs(value);
  }
  const shared = variable.depth === 0 && isObject(value) ? world.changesTo(owner.module, variable.name) : undefined;
  const own =
    isObject(value) && (!value.callable || value.ownSlots || variable.exposures?.some(({ use }) => use === 'set'))
      ? variable.exposures
      : undefined;
  if (!variable.isVolatile && !own && !shared) return value;

  const running = log.running.at(-1);
  // Neither the writer nor the reader has run unknown code meanwhile, so it depends on the modules between them.
  const isUpToOthers = writer !== running && writer?.lastEpoch === epoch && running?.firstEpoch === recorder.epoch;
  if (isUpToOthers) recorder.readUnseenCodeSince(writer.module);
  if (epoch === recorder.epoch) return value;
  const isReplaceable = !isObject(value) || epoch < 0 || owner.hasUnseenCode || running?.hasUnseenCode;
  recorder.read(owner.scope, ESCAPE);
  if (variable.isVolatile && isReplaceable) return lose(machine, value);
  if (cell.exposedAt === recorder.epoch && cell.exposedIn === running) return value;
  [cell.exposedAt, cell.exposedIn] = [recorder.epoch, running];
  for (const exposure of [...(own ?? []), ...(shared ?? [])]) expose(machine, value, exposure, owner.hasUnseenCode);
  return value;
}

function isCompiledAway({ log }: Machine, { kind, isConstant }: VariableCode, { scope }: Spot): boolean {
  // Metadata names classes; for other types the compiler writes Object, Number and so on.
  if (log.mode === 'metadata') return kind !== 'class';
  if (!inlinesConstants(scope.instance)) return false;
  return kind === 'const-enum' || (log.mode === 'folded' && (kind === 'enum' || isConstant === true));
}

/** What reading the variable ahead of its declaration throws, if anything. */
function errorOf(
  { world: { loader } }: Machine,
  variable: VariableCode,
  owner: Instance,
  access?: Access,
): string | undefined {
  const { kind, name, livesOnExports } = variable;
  const isProperty = access?.isProperty ?? (livesOnExports && owner.format === 'commonjs' && !loader.isBabelStyle);
  const throws =
    (kind === 'lexical' || kind === 'class') && (!isProperty || loader.exportsGetters) && !loader.hasNoDeadZone;
  return throws ? `ReferenceError: Cannot access '${access?.name ?? name}' before initialization` : undefined;
}

function readUnready(machine: Machine, variable: VariableCode, owner: Instance, spot: Spot, access?: Access): Value {
  const { log } = machine;
  const { kind, at } = variable;
  const name = access?.name ?? variable.name;
  const error = errorOf(machine, variable, owner, access);
  if (error !== undefined) {
    log.crash(log.hole(name, { ...spot, isTested: false }, owner, at), error);
    return UNKNOWN;
  }
  // A module that reads its own `var` ahead of time means to.
  const isOwnVar = kind !== 'lexical' && log.isRunning(owner) && spot.scope.instance === owner;
  return isOwnVar || !canBeMissed(variable) ? undefined : log.hole(name, spot, owner, at);
}

/** One that is declared without a value never had any to miss. */
function canBeMissed({ startsEmpty, kind }: VariableCode): boolean {
  return !startsEmpty && kind !== 'function';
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
  if (!isDeclaration || (isTopLevel && machine.survey)) recorder.write(holder, slot);
  if (
    !isDeclaration &&
    variable.isVolatile &&
    holder.madeBy !== recorder.current &&
    cells.get(slot)?.epoch !== recorder.epoch
  )
    recorder.assign(holder, slot);
  // Assigning to a `let` ahead of its declaration throws just as reading it does.
  if (spot && variable.kind === 'lexical' && (!cells.has(slot) || (isTopLevel && !log.isRunning(instance))))
    readVariable(machine, scope, slot, spot);
  const old = cells.get(slot)?.value;
  const isUnsure =
    (!isDeclaration || variable.kind === 'var') && flow.mayNotAssign(holder) && !(cells.has(slot) && old === value);
  const stored = isUnsure ? anyOf(machine, [old, value]) : value;
  if (isUnsure && stored !== old) flow.valuesForgotten++;
  // What a module outside the cycle starts with may have been changed by any module that loaded earlier.
  const writer = log.running.at(-1)!;
  const isOutside =
    !world.inPlay.has(writer.module) || (isDeclaration && isTopLevel && !world.inPlay.has(instance.module));
  const cell: Cell = { value: stored, epoch: isOutside && !machine.survey ? -1 : recorder.epoch, writer };
  cells.set(slot, cell);
  machine.survey?.noteVariable(cell, variable.exposures);
  if (isTopLevel) handOver(machine, instance, variable.name, value);
}
