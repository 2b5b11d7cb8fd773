/** Finds the first of some steps with which those up to it fail. All of them together are known to. */
export class Bisection<Step> {
  /** What the next trial leaves out. */
  withheld: ReadonlySet<Step> = new Set();
  private passing = 0;
  private failing: number;

  constructor(
    private readonly steps: readonly Step[],
    readonly reason: string,
  ) {
    this.failing = steps.length;
  }

  /** Takes the outcome of the last trial. Returns the culprit once it is known. */
  narrow(hasFailed: boolean): Step | undefined {
    const tried = this.steps.length - this.withheld.size;
    if (hasFailed) this.failing = tried;
    else this.passing = tried;
    this.withheld = new Set(this.steps.slice((this.passing + this.failing) >> 1));
    return this.failing - this.passing > 1 ? undefined : this.steps[this.failing - 1];
  }
}
