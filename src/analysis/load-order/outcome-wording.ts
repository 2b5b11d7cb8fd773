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

/** What goes wrong, up to the outcome. */
export function describeRead({ name, owner, module, isImport }: EarlyRead): string {
  return isImport
    ? `${module.file} loads "${name}", which needs ${owner.file} before that has finished`
    : `${name} is read before ${owner.file} has initialised it`;
}
