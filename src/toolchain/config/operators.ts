// Operators on values that may be unknown.
import { regExpOf } from '../../base/globs.js';
import type { Code } from '../../model/program.js';
import type { JsonObject } from '../../project/json.js';
import { bounded } from './library.js';
import { isCallable, isWritten, originOf, unknownValue } from './unknown.js';

/** What counting a loop takes. */
const ARITHMETIC: Readonly<Record<string, (left: number, right: number) => number | boolean>> = {
  '+': (left, right) => left + right,
  '-': (left, right) => left - right,
  '<': (left, right) => left < right,
  '<=': (left, right) => left <= right,
  '>': (left, right) => left > right,
  '>=': (left, right) => left >= right,
};

export function truthOf(value: unknown): boolean | undefined {
  return originOf(value) && !isWritten(value) ? undefined : Boolean(value);
}

/** Of two values that may both be meant, the one that says something. */
export function likelier(first: unknown, second: unknown): unknown {
  return first === undefined || (truthOf(first) === undefined && second !== undefined) ? second : first;
}

export function propertyOf(object: unknown, key: unknown): unknown {
  if (typeof key !== 'string' && typeof key !== 'number') return unknownValue();
  if (typeof object === 'string' && object.startsWith('file://') && (key === 'pathname' || key === 'href')) {
    return key === 'href' ? object : object.slice('file://'.length);
  }
  if (object === undefined || object === null || isCallable(object)) return unknownValue();
  const holder = Object(object) as JsonObject;
  if (Object.hasOwn(holder, key)) return holder[key];
  const origin = originOf(holder);
  if (!origin) return undefined;
  // Kept, so that `config.resolve.alias.x = y` can be read back. A package's default export is the package.
  return key === 'default' ? holder : (holder[key] = unknownValue(`${origin.name}.${key}`));
}

export function combine(operator: string, left: unknown, right: unknown): unknown {
  if (originOf(left) || originOf(right)) return unknownValue();
  if (/^[!=]==?$/.test(operator)) {
    return (operator.length === 2 ? (left ?? null) === (right ?? null) : left === right) === operator.startsWith('=');
  }
  if (typeof left === 'number' && typeof right === 'number')
    return ARITHMETIC[operator]?.(left, right) ?? unknownValue();
  return operator === '+' && typeof left === 'string' && typeof right === 'string'
    ? bounded(left + right)
    : unknownValue();
}

/** A template or a regular expression. */
export function textOrPattern({ texts, regExp }: Code & { op: 'opaque' }, parts: unknown[]): unknown {
  if (texts && parts.every((part) => typeof part === 'string' || typeof part === 'number')) {
    return bounded(texts.map((text, index) => `${text}${parts[index] ?? ''}`).join(''));
  }
  const [, source, flags] = /^\/(.*)\/(\w*)$/.exec(regExp ?? '') ?? [];
  return (source !== undefined && regExpOf(source, flags)) || unknownValue();
}
