import type { EarlyRead } from './interpreter/values.js';

/** What the user will see. */
export function describeOutcome({ error, name, isUnfinishedObject }: EarlyRead): string {
  return (
    error ??
    (isUnfinishedObject
      ? `${name} is an unfinished exports object, not the real export`
      : `${name} is undefined, with no error at load`)
  );
}
