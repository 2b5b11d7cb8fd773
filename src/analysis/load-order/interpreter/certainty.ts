// Tracks whether the code that is being simulated is sure to run.
import type { Value } from './values.js';

/** `await` ends the part of a function that runs at load, and `suspend` stops a module. */
export type Signal = 'return' | 'break' | 'continue' | 'throw' | 'await' | 'suspend';

/** A turn that changes nothing more ends the repeats long before this. */
const MAX_TURNS_IN_DOUBT = 8;

export class Flow {
  /** A jump that is under way. Nothing is evaluated until something takes it. */
  signal: Signal | undefined;
  result: Value;
  /** How many conditions of unknown outcome enclose the code. */
  doubt = 0;
  /** The part of `doubt` that came from outside the running module, and from outside the running function. */
  inheritedDoubt = 0;
  callerDoubt = 0;
  /** How many `try` blocks with a `catch` enclose the code, and how many of them the running module. */
  guards = 0;
  inheritedGuards = 0;
  /** An uncertain branch jumped, so the rest of the function, loop or `try` block is uncertain too. */
  mayHaveReturned = false;
  mayHaveLeftLoop = false;
  mayHaveThrown = false;
  /** A module goes on after an `await`, and repeats the step up to there. */
  isRepeating = false;
  /** Counts the values that an uncertain assignment has made unknown. */
  valuesForgotten = 0;

  get uncertainty(): number {
    return this.doubt + Number(this.mayHaveReturned) + Number(this.mayHaveLeftLoop) + Number(this.mayHaveThrown);
  }

  /** Whether the code may just as well not run, given that its module does. */
  get isConditional(): boolean {
    return this.uncertainty > this.inheritedDoubt;
  }

  /** Whether an assignment made now may just as well not happen, given that its object or scope exists. */
  mayNotAssign(holder: { doubt: number }): boolean {
    return this.isRepeating || this.uncertainty > Math.max(this.inheritedDoubt, holder.doubt);
  }

  /** Only a `catch` makes that matter: elsewhere, code is taken not to fail. */
  mayThrow(): void {
    this.mayHaveThrown ||= this.guards > this.inheritedGuards;
  }

  /** Runs code that may or may not run. Returns the jump that it ended with. */
  maybe(run: () => void): Signal | undefined {
    if (this.signal) return undefined;
    this.doubt++;
    run();
    this.doubt--;
    if (!this.signal) return undefined;
    const signal = this.take('return', 'break', 'continue', 'throw', 'await');
    if (signal === 'return' || signal === 'await') this.mayHaveReturned = true;
    else if (signal === 'break' || signal === 'continue') this.mayHaveLeftLoop = true;
    else if (signal === 'throw') this.mayThrow();
    return signal;
  }

  /** Stands for any number of turns: repeats until they make nothing more unknown. */
  repeatInDoubt(turn: () => void): void {
    for (let turns = 0, before = -1; before !== this.valuesForgotten && turns < MAX_TURNS_IN_DOUBT; turns++) {
      before = this.valuesForgotten;
      this.maybe(turn);
    }
  }

  take(...signals: Signal[]): Signal | undefined {
    const { signal } = this;
    if (!signal || !signals.includes(signal)) return undefined;
    this.signal = undefined;
    return signal;
  }

  /** Starts a function body or a module. The returned function ends it and says whether its result is certain. */
  enter(isModule: boolean): () => boolean {
    const { doubt, inheritedDoubt, callerDoubt, inheritedGuards, mayHaveReturned, mayHaveLeftLoop, mayHaveThrown } =
      this;
    this.doubt = this.callerDoubt = this.uncertainty;
    if (isModule) [this.inheritedDoubt, this.inheritedGuards] = [this.doubt, this.guards];
    this.mayHaveReturned = this.mayHaveLeftLoop = this.mayHaveThrown = false;
    return () => {
      const isCertain = !this.mayHaveReturned;
      this.doubt = doubt;
      this.inheritedDoubt = inheritedDoubt;
      this.callerDoubt = callerDoubt;
      this.inheritedGuards = inheritedGuards;
      this.mayHaveReturned = mayHaveReturned;
      this.mayHaveLeftLoop = mayHaveLeftLoop;
      this.mayHaveThrown ||= mayHaveThrown;
      return isCertain;
    };
  }
}
