// What code may refer to at one place, and how much it may still nest.
import type { Choices } from './choices.js';
import type { Type } from './types.js';

export interface Binding {
  type: Type;
  /** The text that refers to it. Asking for it adds the import that it takes. */
  refer(): string;
  isWritable?: boolean;
  /** State that much of the program works on, so that the order of its uses matters. */
  isShared?: boolean;
  /** Of a local. */
  name?: string;
}

export interface Scope {
  choose: Choices;
  bindings: Binding[];
  depth: number;
  /** How likely a body is to have statements that write or print. */
  effects: number;
  canAwait: boolean;
  /** In a function that is no arrow. */
  hasThis: boolean;
  /** The top-level names of the whole program. */
  names: string[];
}

/** Locals and members share these, so that a member which becomes a variable may be shadowed. */
export const WORDS = ['item', 'size', 'entry', 'limit', 'next', 'total', 'step', 'first', 'result', 'format'];

export const local = (name: string, type: Type, isWritable = false): Binding => ({
  name,
  type,
  isWritable,
  refer: () => name,
});

export const deeper = (scope: Scope, ...bindings: Binding[]): Scope => ({
  ...scope,
  depth: scope.depth - 1,
  bindings: [...scope.bindings, ...bindings],
});

export const inArrow = (scope: Scope, ...bindings: Binding[]): Scope => ({
  ...deeper(scope, ...bindings),
  canAwait: false,
});

/** The outer `this` is out of reach there. */
export function inFunction(scope: Scope, ...bindings: Binding[]): Scope {
  const outer = scope.bindings.filter(({ name }) => !name?.startsWith('this'));
  return { ...inArrow({ ...scope, bindings: outer }, ...bindings), hasThis: true };
}

export function localName({ choose, bindings }: Scope) {
  const free = WORDS.filter((word) => !bindings.some(({ name }) => name === word));
  return free.length > 0 ? choose.pick(free) : `local${bindings.length}`;
}

export function topLevelName({ names }: Pick<Scope, 'names'>, stem: string) {
  names.push(stem + names.length);
  return names.at(-1);
}
