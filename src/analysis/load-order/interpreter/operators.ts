import type { Code } from '../../../model/program.js';
import { joinTexts } from './cells.js';
import { inspect, lose, noteRead, runUnknown } from './escape.js';
import type { Machine } from './machine.js';
import { CONTENTS } from './recorder.js';
import { plain } from './truth.js';
import {
  hasType,
  isObject,
  isPrimitive,
  NOWHERE,
  ObjectValue,
  SOME_PRIMITIVE,
  UNKNOWN,
  type Scope,
  type Value,
} from './values.js';

export type CodeOf<Op extends Code['op']> = Code & { op: Op };

const ARITHMETIC: ReadonlyMap<string, (left: number, right: number) => Value> = new Map([
  ['<', (left: number, right: number): Value => left < right],
  ['<=', (left, right) => left <= right],
  ['>', (left, right) => left > right],
  ['>=', (left, right) => left >= right],
  ['+', (left, right) => left + right],
  ['-', (left, right) => left - right],
]);

export function runBinary(machine: Machine, code: CodeOf<'binary'>, scope: Scope): Value {
  const { operator } = code;
  const operands: Value[] = [machine.evaluate(code.left, scope), machine.evaluate(code.right, scope)];
  if (operator === 'instanceof' || operator === 'in') return runTest(machine, operator, operands);
  const isEquality = /^[!=]==?$/.test(operator);
  const isNullCheck = isEquality && operands.some((operand) => (operand ?? null) === null);
  if (operator.length < 3 && !isNullCheck)
    for (const operand of operands) inspect(machine, operand, { scope, at: NOWHERE });
  // No module is evaluated for the sake of a sum.
  if (!isEquality && (!ARITHMETIC.has(operator) || ('+-'.includes(operator) && !operands.every(isPrimitive))))
    return SOME_PRIMITIVE;
  const [left, right] = operands.map((operand) => plain(machine, operand));
  if (left === UNKNOWN || right === UNKNOWN || hasType(left, 'namespace')) return SOME_PRIMITIVE;
  if (isEquality) {
    const isLoose = operator.length === 2;
    if (isLoose && (left ?? null) !== null && (right ?? null) !== null && typeof left !== typeof right)
      return SOME_PRIMITIVE;
    return (isLoose ? (left ?? null) === (right ?? null) : left === right) === operator.startsWith('=');
  }
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string'))
    return joinPrimitives(machine, [left, right]);
  return typeof left === 'number' && typeof right === 'number'
    ? ARITHMETIC.get(operator)!(left, right)
    : SOME_PRIMITIVE;
}

function runTest(machine: Machine, operator: 'instanceof' | 'in', [, right]: Value[]): Value {
  if (hasType(right, 'hole') && operator === 'instanceof')
    machine.log.crash(right, "TypeError: Right-hand side of 'instanceof' is not an object");
  if (right === UNKNOWN) machine.recorder.readUnknown(operator);
  if (!isObject(right)) return SOME_PRIMITIVE;
  noteRead(machine, right, CONTENTS);
  if (right.kind === 'Proxy' || right.ownSlots?.has('@@hasInstance')) runUnknown(machine, [right], operator);
  return SOME_PRIMITIVE;
}

/** Templates, regular expressions, JSX and the operators that are not followed. */
export function runOpaque(
  machine: Machine,
  { parts, isPrimitive, texts, regExp }: CodeOf<'opaque'>,
  scope: Scope,
): Value {
  if (regExp !== undefined) return Object.assign(new ObjectValue(machine, 'RegExp'), { regExp, isOpen: true });
  const values = parts.map((part) => machine.evaluate(part, scope));
  for (const value of values) {
    if (isPrimitive) inspect(machine, value, { scope, at: NOWHERE });
    else lose(machine, value);
  }
  if (!isPrimitive) return UNKNOWN;
  return texts
    ? joinPrimitives(
        machine,
        texts.flatMap((text, index) => (index === 0 ? text : [values[index - 1], text])),
      )
    : SOME_PRIMITIVE;
}

function joinPrimitives(machine: Machine, values: readonly Value[]): Value {
  let text: string | undefined = '';
  for (const value of values)
    text = text !== undefined && isPrimitive(value) ? joinTexts(machine, text, String(value)) : undefined;
  return text ?? SOME_PRIMITIVE;
}

export function typeOf(machine: Machine, value: Value): Value {
  const known = plain(machine, value);
  if (known === UNKNOWN || (isObject(known) && known.prototype === UNKNOWN && !known.callable)) return SOME_PRIMITIVE;
  return isObject(known) && known.callable ? 'function' : typeof known;
}
