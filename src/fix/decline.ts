import { causeOf } from '../base/errors.js';

/** A fix cannot prove its conditions. The message completes "Not fixed: …". */
export class Declined extends Error {}

/** An earlier fix has overtaken what this one was planned from. It is looked at again after the next analysis. */
export class Postponed extends Error {}

/** Code that a planner did not foresee costs that one fix, not the run. */
export function reasonOf(error: unknown): string {
  if (error instanceof Declined) return error.message;
  if (process.env.ARCHLINT_DEBUG) throw error;
  return `planning it failed (${causeOf(error)})`;
}

export function decline(reason: string): never {
  throw new Declined(reason);
}
