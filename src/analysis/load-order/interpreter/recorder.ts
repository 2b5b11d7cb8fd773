// Fills in the summary of each top-level statement as it runs.
import { getOrCreate, memoize } from '../../../base/collections.js';
import type { Module } from '../../../graph/types.js';
import { OUTSIDE, Summary, UNKNOWN_CALL, type Location } from '../../summaries/summary.js';
import type { EarlyRead } from '../early-read.js';

/** An object or a scope. */
export interface Holder {
  /** The statement that made it. Absent where that is not known. */
  readonly madeBy: Summary | undefined;
  locations: Map<string | number | symbol, Location> | undefined;
}

/** Stands for the items of a collection, and for the list of an object's keys. */
export const CONTENTS: unique symbol = Symbol('contents');
/** Stands for whether the object has escaped. */
export const ESCAPE: unique symbol = Symbol('escape');

export class Recorder {
  /** In the order in which the statements began. */
  readonly summaries: Summary[] = [];
  current: Summary | undefined;
  /** Counts the moments at which code may have run that is not followed. */
  epoch = 0;
  private readonly loadedOf = memoize((owner: Module): Location => ({ kind: 'loaded', owner }));
  private readonly unseenCodeSince = memoize((owner: Module): Location => ({
    kind: 'unseen-code',
    owner,
    during: UNKNOWN_CALL,
  }));

  begin(module: Module, index: number): void {
    if (this.current?.module !== module || this.current.index !== index)
      this.summaries.push((this.current = new Summary(module, index)));
  }

  read(holder: Holder, key: string | number | symbol): void {
    if (holder.madeBy !== this.current) this.current?.mayRead.add(locationOf(holder, key));
  }

  write(holder: Holder, key: string | number | symbol): void {
    if (holder.madeBy !== this.current) this.current?.mayWrite.add(locationOf(holder, key));
  }

  readTopLevel(scope: Holder, slot: number, owner: Module, ifEarly: EarlyRead | undefined): void {
    const location = locationOf(scope, slot);
    location.owner = owner;
    if (ifEarly && !this.current!.mayRead.has(location)) this.current!.mustRead.set(location, ifEarly);
    this.current?.mayRead.add(location);
  }

  /** The outcome depends on whether a module outside the cycle has run. */
  readLoaded(module: Module): void {
    this.current?.mayRead.add(this.loadedOf(module));
  }

  /** The outcome depends on whether any module has run unknown code since this one ran. */
  readUnseenCodeSince(since: Module): void {
    this.current?.mayRead.add(this.unseenCodeSince(since));
  }

  readOutside(): void {
    this.current?.mayRead.add(OUTSIDE);
  }

  /** `callee` is as written. */
  writeOutside(callee?: string): void {
    this.current?.mayWrite.add(OUTSIDE);
    if (callee !== undefined) this.current?.calls.push(callee);
  }

  /** Functions of the project may run, unseen. */
  noteUnseenCode(): void {
    this.epoch++;
    this.current?.mayWrite.add(UNKNOWN_CALL);
  }
}

function locationOf(holder: Holder, key: string | number | symbol): Location {
  return getOrCreate((holder.locations ??= new Map<string | number | symbol, Location>()), key, () => ({
    kind: key === ESCAPE ? 'escape' : typeof key === 'number' ? 'variable' : 'contents',
  }));
}
