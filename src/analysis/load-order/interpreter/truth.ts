import type { Machine } from './machine.js';
import { hasType, UNKNOWN, type Value } from './values.js';

/** The value as a condition sees it: a hole is undefined, and what is known only by name is unknown. */
export function plain(machine: Machine, value: Value): Value {
  const forced = machine.force(value);
  if (hasType(forced, 'hole')) return forced.isNull ? null : undefined;
  return hasType(forced, 'foreign') ? UNKNOWN : forced;
}

export function truthOf(machine: Machine, value: Value): boolean | undefined {
  const known = plain(machine, value);
  return known === UNKNOWN ? undefined : Boolean(known);
}
