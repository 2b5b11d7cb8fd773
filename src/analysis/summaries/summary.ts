// What one top-level statement does as it runs. The interpreter fills these in, and `Program.needs` has the part that takes no run.
import type { Import, Module } from '../../graph/types.js';
import type { EarlyRead } from '../load-order/early-read.js';

/** Something that two statements can share. */
export interface Location {
  /**
   * `variable`, and `contents` for a property or the items of an object. `escape`: whether unknown code has got hold
   * of an object. `loaded`: whether the module `owner` has run. `required`: whether `link`, an import that is compiled to
   * a `require`, has returned. `unseen-code`: whether anything has written `during` since `owner` set a variable.
   * `foreign`: the properties of one package or global. `outside`: all that is not the project's.
   */
  kind: 'variable' | 'contents' | 'escape' | 'loaded' | 'required' | 'unseen-code' | 'foreign' | 'outside';
  /** For a top-level variable, the module that declares it. */
  owner?: Module;
  link?: Import;
  during?: Location;
  /** The statement that made the object, or declared the variable. */
  maker?: Summary;
  /** For an `escape`, the locations of that object. */
  parts?: ReadonlyMap<unknown, Location>;
}

/** The platform, and the state of packages. */
export const OUTSIDE: Location = { kind: 'outside' };
/** What a browser has from the start, and only a polyfill or a test's set-up replaces. */
export const DEVICE: Location = { kind: 'outside' };
/** Code that is not followed, which may call any function that has escaped. */
export const UNKNOWN_CALL: Location = { kind: 'outside' };

/** It leaves out what happens to the values that the statement makes itself. */
export class Summary {
  /** What it is sure to read of the cycle's other files, each with the read if that comes too early. */
  readonly mustRead = new Map<Location, EarlyRead>();
  /** Those too. In the order of the first reads. */
  readonly mayRead = new Set<Location>();
  readonly mayWrite = new Set<Location>();
  /** Those of them that are variables, and are assigned by a function after other code has had its turn. */
  readonly assigns = new Set<Location>();
  /** The keys that it reads of unknown objects, which may be getters. */
  readonly unknownKeys = new Set<string>();
  /** Those objects may be the project's own, and not only a package's. */
  mayHoldLost = false;
  /** It may throw, or warn from within a function. */
  mayComplain = false;
  readsProcess = false;
  /** As written, the callees that act on the outside or cannot be followed. */
  readonly calls: string[] = [];

  constructor(
    readonly module: Module,
    /** Among the statements of the module's program, and their `needs`. */
    readonly index: number,
  ) {}
}
