// One file as a graph of declarations: what each declares and mentions, and so what has to go along if it moves.
import type { Ref } from './refs.js';

/**
 * When a use needs its value, the most pressing first: at load, in a function, as the component of a route, as a tag
 * that is always or only sometimes rendered, or in an `async` function.
 */
export const TIMINGS = ['load', 'call', 'route', 'tag', 'optional-tag', 'async'] as const;
export type Timing = (typeof TIMINGS)[number];

/** A top-level variable or an import, with the key that is read from it, if any. Equal ones are merged at the first. */
export type NameUse = [ref: Ref, line: number, timing: Timing];

export interface Piece {
  line: number;
  /** In characters. */
  size: number;
  /** A `value` is made by a call or from the platform's globals, and a `constant` without. */
  kind: 'function' | 'class' | 'constant' | 'value' | 'statement';
  /** Also those in its functions. */
  mentions: NameUse[];
  hasJsx?: true;
}

/** A top-level statement. */
export interface Needs extends Piece {
  /** Top-level variables, `default` and `exports.name`. */
  declares: Ref[];
  /** The variables that it assigns in a function, or labels as `A.displayName = 'A'` does. It goes where they go. */
  follows?: Ref[];
  /** The variables whose members it assigns, or whose methods it calls, at load. */
  setsUp?: Ref[];
  /** It is no plain declaration, or refers to its own file. */
  isPinned?: true;
  /** What they mention is left out of the statement's own mentions. */
  members?: Member[];
}

/** A static member, or one of an object, that could be a declaration of its own. */
export interface Member extends Piece {
  key: string;
  /** The top-level variable that it holds, if it is nothing more. */
  variable?: string;
}
