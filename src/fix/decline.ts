/** A fix cannot prove its conditions. The message completes "Not fixed: …". */
export class Declined extends Error {}

/** An earlier fix has overtaken what this one was planned from. It is looked at again after the next analysis. */
export class Postponed extends Error {}

export function decline(reason: string): never {
  throw new Declined(reason);
}
