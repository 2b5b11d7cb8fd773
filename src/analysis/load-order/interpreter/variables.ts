import type { VariableCode } from '../../../model/program.js';
import type { Machine } from './machine.js';
import { functionOf } from './objects.js';
import { inlinesConstants, isPrimitive, UNKNOWN, type Instance, type Scope, type Spot, type Value } from './values.js';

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

function holderOf(scope: Scope, { depth }: VariableCode): Scope {
  while (scope.depth > depth) scope = scope.parent!;
  return scope;
}

export function readVariable(machine: Machine, from: Scope, slot: number, spot: Spot, access?: Access): Value {
  const variable = describe(from, slot);
  const { cells, instance } = holderOf(from, variable);
  const { log } = machine;
  if (variable.depth === 0) instance.touched.add(variable.name);
  if (variable.hoisted && !cells.has(slot)) {
    cells.set(slot, { value: functionOf(variable.hoisted, holderOf(from, variable)), epoch: machine.epoch });
  }
  const isShared = variable.depth === 0 && !machine.isReady(instance.module);
  if (isShared && !variable.hoisted && !log.isRunning(instance)) log.dependsOnOrder = true;

  // A hoisted function that was taken early can outlive its module's loading, which is put off until now.
  if (variable.depth === 0 && !isShared && instance.state === 'new')
    machine.force({ type: 'outside', module: instance.module, name: '' });
  const cell = cells.get(slot);
  if (cell?.inlined) return machine.evaluate(cell.inlined, holderOf(from, variable));
  if (cell)
    return variable.isVolatile && cell.epoch !== machine.epoch && isPrimitive(cell.value) ? UNKNOWN : cell.value;
  if (!isShared || instance.state === 'done' || isCompiledAway(machine, variable, spot)) {
    return variable.kind === 'var' && !variable.isVolatile ? undefined : UNKNOWN;
  }
  return readUnready(machine, variable, instance, spot, access);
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
  const { cells, instance } = holderOf(scope, variable);
  if (variable.depth === 0 && !machine.log.isRunning(instance)) machine.log.dependsOnOrder = true;
  if (variable.depth === 0 && !isDeclaration) instance.touched.add(variable.name);
  // Assigning to a `let` ahead of its declaration throws just as reading it does.
  if (spot && variable.kind === 'lexical' && !cells.has(slot)) readVariable(machine, scope, slot, spot);
  const isBlurred =
    machine.flow.blursAssignments && (!isDeclaration || (variable.kind === 'var' && variable.depth === 0));
  // What a module outside the cycle starts with may have been changed by any module that loaded earlier.
  const epoch =
    isDeclaration && variable.depth === 0 && !machine.world.inPlay.has(instance.module) ? -1 : machine.epoch;
  cells.set(slot, { value: isBlurred ? UNKNOWN : value, epoch });
}
