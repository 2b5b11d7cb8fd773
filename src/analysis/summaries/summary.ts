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

/** It leaves out what happens to the values that the statement makes itself. Most of its parts stay empty, and are made on demand. */
export class Summary {
  /** The unknown objects that it reads may be the project's own, and not only a package's. */
  mayHoldLost = false;
  /** It may throw, or warn from within a function. */
  mayComplain = false;
  readsProcess = false;
  /** As written, the callees that act on the outside or cannot be followed. */
  readonly calls: string[] = [];
  private sureReads: Map<Location, EarlyRead> | undefined;
  private reads: Set<Location> | undefined;
  private writes: Set<Location> | undefined;
  private assigned: Set<Location> | undefined;
  private keys: Set<string> | undefined;

  constructor(
    readonly module: Module,
    /** Among the statements of the module's program, and their `needs`. */
    readonly index: number,
  ) {}

  /** What it is sure to read of the cycle's other files, each with the read if that comes too early. */
  get mustRead(): Map<Location, EarlyRead> {
    return (this.sureReads ??= new Map<Location, EarlyRead>());
  }

  /** Those too. In the order of the first reads. */
  get mayRead(): Set<Location> {
    return (this.reads ??= new Set());
  }

  get mayWrite(): Set<Location> {
    return (this.writes ??= new Set());
  }

  /** Those of them that are variables, and are assigned by a function after other code has had its turn. */
  get assigns(): Set<Location> {
    return (this.assigned ??= new Set());
  }

  /** The keys that it reads of unknown objects, which may be getters. */
  get unknownKeys(): Set<string> {
    return (this.keys ??= new Set());
  }
}
