// Fills in the summary of each top-level statement as it runs.
import { getOrCreate, memoize } from '../../../base/collections.js';
import type { Import, Module } from '../../../graph/types.js';
import { LANGUAGE_GLOBALS } from '../../../libraries/language.js';
import { rootOf, withoutGlobalObject } from '../../../model/refs.js';
import { OUTSIDE, Summary, UNKNOWN_CALL, type Location } from '../../summaries/summary.js';
import type { EarlyRead } from '../early-read.js';

/** An object or a scope. */
export interface Holder {
  /** The statement that made it. Absent where that is not known. */
  readonly madeBy: Summary | undefined;
  lostIn?: unknown;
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
  /** How many calls marked `@__PURE__` are running. */
  markedPure = 0;
  private readonly foreignOf = memoize<string, Location>(() => ({ kind: 'foreign' }));
  private readonly loadedOf = memoize((owner: Module): Location => ({ kind: 'loaded', owner }));
  private readonly requiredOf = memoize((link: Import): Location => ({ kind: 'required', link }));
  private readonly unseenCodeSince = memoize((owner: Module): Location => ({
    kind: 'unseen-code',
    owner,
    during: UNKNOWN_CALL,
  }));

  /** Where nothing will read the summaries, none is kept, and no location is recorded. */
  constructor(private readonly isWanted: boolean) {}

  /** The summary that is being filled in. */
  get open(): Summary | undefined {
    return this.isWanted ? this.current : undefined;
  }

  begin(module: Module, index: number): void {
    if (this.current?.module === module && this.current.index === index) return;
    this.current = new Summary(module, index);
    if (this.isWanted) this.summaries.push(this.current);
  }

  read(holder: Holder, key: string | number | symbol): void {
    if (!this.isWanted || holder.madeBy === this.current) return;
    this.current?.mayRead.add(locationOf(holder, key));
    if (holder.lostIn) this.readLost();
    else if (holder.madeBy?.mayHoldLost) this.holdLost();
  }

  write(holder: Holder, key: string | number | symbol): void {
    if (!this.isWanted || holder.madeBy === this.current) return;
    const location = locationOf(holder, key);
    this.current?.mayWrite.add(location);
    if (location.kind === 'variable') location.maker ??= this.current;
    if (holder.lostIn && key !== ESCAPE) this.writeOutside();
  }

  /** A variable that others may have seen. */
  assign(scope: Holder, slot: number): void {
    this.open?.assigns.add(locationOf(scope, slot));
  }

  /** What is read may have been stored by anyone. */
  readLost(): void {
    this.readOutside();
    this.holdLost();
  }

  complain(): void {
    if (this.current) this.current.mayComplain = true;
  }

  holdLost(): void {
    if (this.current) this.current.mayHoldLost = true;
  }

  readUnknown(key: string): void {
    this.readOutside();
    this.open?.unknownKeys.add(key);
  }

  /** Something that is reached from a global or a package. */
  useForeign(path: string, how: 'mayRead' | 'mayWrite'): void {
    if (!this.isWanted) return;
    const root = rootOf(withoutGlobalObject(path));
    // The language's objects inherit from each other, so they count as one.
    this.current?.[how].add(this.foreignOf(LANGUAGE_GLOBALS.has(root) ? 'Object' : root));
    if (this.current && root === 'process') this.current.readsProcess = true;
  }

  /** `ifEarly` describes a read that is sure to be claimed if it comes too early. */
  readTopLevel(scope: Holder, slot: number, owner: Module, ifEarly?: () => EarlyRead): void {
    if (!this.isWanted) return;
    const location = locationOf(scope, slot);
    location.owner = owner;
    if (location.maker?.mayHoldLost) this.holdLost();
    this.readInTime(location, ifEarly);
  }

  readRequired(link: Import, ifEarly?: () => EarlyRead): void {
    if (this.isWanted) this.readInTime(this.requiredOf(link), ifEarly);
  }

  /** The outcome depends on whether the module has run. */
  readLoaded(module: Module): void {
    this.open?.mayRead.add(this.loadedOf(module));
  }

  /** The outcome depends on whether any module has run unknown code since this one ran. */
  readUnseenCodeSince(since: Module): void {
    this.open?.mayRead.add(this.unseenCodeSince(since));
  }

  readOutside(): void {
    this.open?.mayRead.add(OUTSIDE);
  }

  writeOutside(): void {
    this.open?.mayWrite.add(OUTSIDE);
  }

  /** A call acts on the outside, unless a comment says that it is pure. `callee` is as written. */
  callOutside(callee: string): void {
    if (this.markedPure > 0) this.readOutside();
    else this.open?.calls.push(callee);
  }

  /** Functions of the project may run, unseen. */
  noteUnseenCode(): void {
    this.epoch++;
    this.holdLost();
    this.open?.mayWrite.add(UNKNOWN_CALL);
  }

  private readInTime(location: Location, ifEarly: (() => EarlyRead) | undefined): void {
    // An import that is copied as it loads is read before any statement has begun.
    if (!this.current || this.current.mayRead.has(location)) return;
    if (ifEarly) this.current.mustRead.set(location, ifEarly());
    this.current.mayRead.add(location);
  }
}

function locationOf(holder: Holder, key: string | number | symbol): Location {
  return getOrCreate((holder.locations ??= new Map<string | number | symbol, Location>()), key, () => ({
    kind: key === ESCAPE ? 'escape' : typeof key === 'number' ? 'variable' : 'contents',
    maker: holder.madeBy,
    parts: key === ESCAPE ? holder.locations : undefined,
  }));
}
