import type { EarlyRead } from './values.js';

/** What the user will see. */
export function describeOutcome({ error, name }: EarlyRead): string {
  return error ?? `${name} is undefined, with no error at load`;
}
