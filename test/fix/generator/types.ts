// The types that keep a generated program free of errors. An array is never empty, a map always has the key 'k',
// and an iterator never ends. Code refers only to what was generated before it, so nothing recurses.
import type { Choices } from './choices.js';

export type Type =
  | { kind: 'number' | 'iterator' | 'coercible' | 'unknown' }
  | { kind: 'array' | 'map'; of: Type }
  | FunctionType
  | ObjectType;

export interface FunctionType {
  kind: 'function';
  parameter?: Type;
  returns: Type;
}

export interface ObjectType {
  kind: 'object';
  members: Member[];
  /** Present for a class. `instance` is missing if it is never instantiated. */
  class?: { instance?: ObjectType };
}

export interface Member {
  name: string;
  type: Type;
  isWritable?: boolean;
  /** It cannot be taken off its object. */
  needsThis?: boolean;
}

export const NUMBER: Type = { kind: 'number' };
export const boxOf = (type: Type): ObjectType => ({
  kind: 'object',
  members: [{ name: 'value', type, isWritable: type === NUMBER }],
});

/** Names that mean something else as a variable, or on a built-in object. */
export const LOADED_NAMES = ['delete', 'export', 'get', 'join', 'bind', 'map', 'concat', 'test', 'process', 'Number'];

export const withMethod = (choose: Choices, depth: number): ObjectType => ({
  kind: 'object',
  members: [{ name: choose.pick(LOADED_NAMES), type: randomFunctionType(choose, depth) }],
});

/** Whether an expression can make a value of it from nothing. */
export const isCreatable = (type: Type): boolean =>
  !isClass(type) &&
  type.kind !== 'unknown' &&
  (type.kind !== 'object' || (type.members.length === 1 && !type.members[0].needsThis)) &&
  partsOf(type).every(isCreatable);

export const isSame = (a: Type, b: Type) => JSON.stringify(a) === JSON.stringify(b);
export const isClass = (type: Type) => type.kind === 'object' && type.class !== undefined;

/** The types of the values that can be had from a value in one step. */
export function partsOf(type: Type): Type[] {
  switch (type.kind) {
    case 'array':
    case 'map':
      return [type.of];
    case 'function':
      return [type.returns];
    case 'object':
      return [
        ...type.members.map((member) => (member.needsThis ? (member.type as FunctionType).returns : member.type)),
        ...(type.class?.instance ? [type.class.instance] : []),
      ];
    case 'number':
      return [];
    default:
      return [NUMBER];
  }
}

export type Wanted = (type: Type) => boolean;

export const leadsTo = (type: Type, isWanted: Wanted): boolean =>
  isWanted(type) || partsOf(type).some((part) => leadsTo(part, isWanted));

export const isMutable: Wanted = (type) =>
  type.kind === 'array' || type.kind === 'map' || (type.kind === 'object' && type.members.some((m) => m.isWritable));

export function randomType(choose: Choices, depth = 2): Type {
  const nests = depth > 0 ? 1 : 0;
  const inner = () => (choose.chance(0.65) ? NUMBER : randomType(choose, depth - 1));
  return choose.oneOf<Type>({
    number: [4, () => NUMBER],
    box: [4 * nests, () => boxOf(inner())],
    array: [2 * nests, () => ({ kind: 'array', of: inner() })],
    map: [nests, () => ({ kind: 'map', of: inner() })],
    function: [2 * nests, () => randomFunctionType(choose, depth - 1)],
    withMethod: [nests, () => withMethod(choose, depth - 1)],
    iterator: [0.5, () => ({ kind: 'iterator' })],
    coercible: [0.5, () => ({ kind: 'coercible' })],
  });
}

export function randomFunctionType(choose: Choices, depth = 1): FunctionType {
  return {
    kind: 'function',
    parameter: choose.chance(0.4) ? randomType(choose, depth) : undefined,
    returns: choose.chance(0.7) ? NUMBER : randomType(choose, depth),
  };
}
