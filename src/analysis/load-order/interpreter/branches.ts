// Conditions, loops and try: follows the branch that is sure to run, or all of them in doubt.
import type { Code } from '../../../model/program.js';
import { itemsOf, MAX_ITERATIONS } from './builtins.js';
import type { Machine } from './machine.js';
import { joinTexts } from './cells.js';
import { knownKeys } from './objects.js';
import { hasType, isPrimitive, isObject, UNKNOWN, type Scope, type Value } from './values.js';

export type CodeOf<Op extends Code['op']> = Code & { op: Op };

/** The value as a condition sees it: a hole is undefined, and what is known only by name is unknown. */
export function plain(machine: Machine, value: Value): Value {
  const forced = machine.force(value);
  return hasType(forced, 'hole') ? undefined : hasType(forced, 'foreign') ? UNKNOWN : forced;
}

export function truthOf(machine: Machine, value: Value): boolean | undefined {
  const known = plain(machine, value);
  return known === UNKNOWN ? undefined : Boolean(known);
}

export function runIf(machine: Machine, code: CodeOf<'if'>, scope: Scope): Value {
  const { flow, log } = machine;
  const beforeTest = log.size;
  const truth = truthOf(machine, machine.evaluate(code.test, scope));
  if (truth !== undefined) {
    const value = machine.evaluate(truth ? code.then : code.else, scope);
    if (flow.signal === 'throw') log.unexcuseSince(beforeTest);
    return value;
  }

  const { uncertainty, mayHaveReturned, mayHaveLeftLoop } = flow;
  const start = log.size;
  const first = flow.maybe(() => machine.evaluate(code.then, scope));
  const jumps = { mayHaveReturned: flow.mayHaveReturned, mayHaveLeftLoop: flow.mayHaveLeftLoop };
  // A jump in one branch does not make the other any less likely.
  Object.assign(flow, { mayHaveReturned, mayHaveLeftLoop });
  const middle = log.size;
  const second = flow.maybe(() => machine.evaluate(code.else, scope));
  flow.mayHaveReturned ||= jumps.mayHaveReturned;
  flow.mayHaveLeftLoop ||= jumps.mayHaveLeftLoop;
  log.joinBranches(start, middle, uncertainty);
  if (first !== undefined && first === second) flow.signal = first;
  return UNKNOWN;
}

export function runLogical(machine: Machine, { operator, left, right }: CodeOf<'logical'>, scope: Scope): Value {
  const value = machine.evaluate(left, scope);
  const known = plain(machine, value);
  if (known === UNKNOWN) {
    machine.flow.maybe(() => machine.evaluate(right, scope));
    return UNKNOWN;
  }
  const goesOn = {
    '&&': Boolean(known),
    '||': !known,
    '??': known === undefined || known === null,
    default: known === undefined,
  }[operator];
  return goesOn ? machine.evaluate(right, scope) : value;
}

export function runBinary(machine: Machine, code: CodeOf<'binary'>, scope: Scope): Value {
  const operands: Value[] = [machine.evaluate(code.left, scope), machine.evaluate(code.right, scope)];
  if (code.operator === 'instanceof' && hasType(operands[1], 'hole')) {
    machine.log.crash(operands[1], "TypeError: Right-hand side of 'instanceof' is not an object");
  }
  if (!/^([!=]==?|[<>]=?|[+-])$/.test(code.operator)) return UNKNOWN;
  const isArithmetic = code.operator === '+' || code.operator === '-';
  if (isArithmetic && !operands.every(isPrimitive)) return UNKNOWN;
  const [left, right] = operands.map((operand) => plain(machine, operand));
  if (left === UNKNOWN || right === UNKNOWN || hasType(left, 'namespace')) return UNKNOWN;
  if (code.operator.startsWith('==') || code.operator.startsWith('!=')) {
    const isLoose = code.operator.length === 2;
    if (
      isLoose &&
      left !== right &&
      (left ?? null) !== null &&
      (right ?? null) !== null &&
      typeof left !== typeof right
    )
      return UNKNOWN;
    return (isLoose ? (left ?? null) === (right ?? null) : left === right) === code.operator.startsWith('=');
  }
  if (code.operator === '+' && typeof left === 'string' && typeof right === 'string')
    return joinTexts(machine, left, right) ?? UNKNOWN;
  if (typeof left !== 'number' || typeof right !== 'number') return UNKNOWN;
  return {
    '<': left < right,
    '<=': left <= right,
    '>': left > right,
    '>=': left >= right,
    '+': left + right,
    '-': left - right,
  }[code.operator];
}

export function typeOf(machine: Machine, value: Value): Value {
  const known = plain(machine, value);
  if (known === UNKNOWN) return UNKNOWN;
  return isObject(known) && known.callable ? 'function' : typeof known;
}

/** Runs the first round for sure if its test holds, and one more in doubt to stand for all the others. */
export function runLoop(machine: Machine, { test, body, step }: CodeOf<'loop'>, scope: Scope): void {
  const round = (): void => {
    machine.evaluate(body, scope);
    machine.flow.take('continue');
    machine.evaluate(step, scope);
  };
  breakable(machine, () => {
    const truth = truthOf(machine, machine.evaluate(test, scope));
    if (truth) round();
    if (truth !== false) machine.flow.maybe(round);
  });
}

export function runEach(machine: Machine, { over, body, isKeys }: CodeOf<'each'>, scope: Scope): void {
  const collection = machine.force(machine.evaluate(over, scope));
  if (hasType(collection, 'hole') && !isKeys)
    machine.log.crash(collection, `TypeError: ${collection.read.name} is not iterable`);
  const items = isKeys ? knownKeys(machine, collection) : itemsOf(collection);
  const round = (item: Value): void => {
    holding(machine, item, body, scope);
    machine.flow.take('continue');
  };
  breakable(machine, () => {
    items?.slice(0, MAX_ITERATIONS).forEach(round);
    if (!items || items.length > MAX_ITERATIONS) machine.flow.maybe(() => round(UNKNOWN));
  });
}

export function holding(machine: Machine, value: Value, body: Code, scope: Scope): Value {
  const outer = machine.held;
  machine.held = value;
  const result = machine.evaluate(body, scope);
  machine.held = outer;
  return result;
}

export function breakable({ flow }: Machine, run: () => void): void {
  const { mayHaveLeftLoop } = flow;
  run();
  flow.take('break');
  flow.mayHaveLeftLoop = mayHaveLeftLoop;
}

export function runTry(machine: Machine, { body, rescue, finally: cleanUp }: CodeOf<'try'>, scope: Scope): void {
  const { flow } = machine;
  if (rescue) flow.guards++;
  machine.evaluate(body, scope);
  if (rescue) {
    flow.guards--;
    if (flow.take('throw')) machine.evaluate(rescue, scope);
    else flow.maybe(() => machine.evaluate(rescue, scope));
  }
  const { signal, result } = flow;
  if (signal === 'suspend') return;
  flow.signal = undefined;
  machine.evaluate(cleanUp, scope);
  if (flow.signal === undefined) Object.assign(flow, { signal, result });
}
