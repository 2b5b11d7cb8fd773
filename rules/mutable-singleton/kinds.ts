import type { Change, State } from '../../src/graph/state.js';
import { COMPUTED_KEY } from '../../src/parse/refs.js';

export const STATE_KINDS = [
  'lazy-instance',
  'store',
  'instance',
  'cache',
  'registry',
  'counter',
  'variable',
  'object',
] as const;

export type StateKind = (typeof STATE_KINDS)[number];

export function isReassignment({ path, how }: Change): boolean {
  return path.length === 0 && how !== 'call';
}

export function classify({ binding, changes, store, instance }: State): StateKind {
  if (store) return 'store';
  const shape = binding.value?.kind;
  const isKeyed =
    shape === 'collection' ||
    changes.some(({ path, method }) => path[0] === COMPUTED_KEY && method !== 'Object.assign');
  const isNamedCache = /cache|memo(?!ry)/i.test(binding.name);
  if (isNamedCache || (isKeyed && changes.some(({ fillsOnMiss }) => fillsOnMiss))) return 'cache';
  if (changes.some((change) => isReassignment(change) && change.ifUnset && change.creates)) return 'lazy-instance';
  if (instance && !changes.some(isReassignment)) return 'instance';
  if (isKeyed || shape === 'array') return 'registry';
  if (!changes.some(isReassignment)) return 'object';
  return changes.every(({ how }) => how === 'update') ? 'counter' : 'variable';
}
