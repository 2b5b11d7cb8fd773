// Tracks whether the code that is being simulated is sure to run.
import type { Value } from './values.js';

export type Signal = 'return' | 'break' | 'continue' | 'throw' | 'suspend';

export class Flow {
  /** A jump that is under way. Nothing is evaluated until something takes it. */
  signal: Signal | undefined;
  result: Value;
  /** How many conditions of unknown outcome enclose the code. */
  doubt = 0;
  /** The part of `doubt` that came from outside the running module, and so does not blur its assignments. */
  inheritedDoubt = 0;
  /** How many `try` blocks with a `catch` enclose the code. */
  guards = 0;
  /** An uncertain branch jumped, so the rest of the function or loop is uncertain too. */
  mayHaveReturned = false;
  mayHaveLeftLoop = false;

  get uncertainty(): number {
    return this.doubt + Number(this.mayHaveReturned) + Number(this.mayHaveLeftLoop);
  }

  /** Whether an assignment made now may just as well not happen. */
  get blursAssignments(): boolean {
    return this.uncertainty > this.inheritedDoubt;
  }

  /** Runs code that may or may not run. Returns the jump that it ended with. */
  maybe(run: () => void): Signal | undefined {
    if (this.signal) return undefined;
    this.doubt++;
    run();
    this.doubt--;
    const signal = this.take('return', 'break', 'continue', 'throw');
    if (signal === 'return') this.mayHaveReturned = true;
    else if (signal === 'break' || signal === 'continue') this.mayHaveLeftLoop = true;
    return signal;
  }

  take(...signals: Signal[]): Signal | undefined {
    const { signal } = this;
    if (!signal || !signals.includes(signal)) return undefined;
    this.signal = undefined;
    return signal;
  }

  /** Starts a function body or a module. The returned function ends it and says whether its result is certain. */
  enter(isModule: boolean): () => boolean {
    const { doubt, inheritedDoubt, mayHaveReturned, mayHaveLeftLoop } = this;
    this.doubt = this.uncertainty;
    if (isModule) this.inheritedDoubt = this.doubt;
    this.mayHaveReturned = this.mayHaveLeftLoop = false;
    return () => {
      const isCertain = !this.mayHaveReturned;
      this.doubt = doubt;
      this.inheritedDoubt = inheritedDoubt;
      this.mayHaveReturned = mayHaveReturned;
      this.mayHaveLeftLoop = mayHaveLeftLoop;
      return isCertain;
    };
  }
}
