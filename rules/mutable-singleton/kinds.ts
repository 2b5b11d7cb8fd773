import type { Change, State } from '../../src/analysis/state/state.js';
import { CONNECTION_NAME } from '../../src/libraries/clients.js';
import { COMPUTED_KEY, displayName, joinRef } from '../../src/model/refs.js';

export const STATE_KINDS = [
  'shared-connection',
  'request-state',
  'ignored-arguments',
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

/** These are bugs more often than choices of design. */
export const GRAVE_KINDS: readonly StateKind[] = ['shared-connection', 'request-state', 'ignored-arguments'];

export function isReassignment({ path, how }: Change): boolean {
  return path.length === 0 && how !== 'call';
}

/** `servesRequest` says whether a change can be made while a request is being served. */
export function classify(state: State, servesRequest: (change: Change) => boolean): StateKind {
  const { binding, changes } = state;
  const kind = classifyByForm(state);
  // A keyed table keeps users apart, a counter holds nothing of theirs, and a lazy instance is the same for all.
  const canLeak = (change: Change): boolean => {
    if (change.ifUnset) return change.usesArguments === true && change.site.inRequest === true;
    if (kind === 'registry') return binding.value?.kind === 'array' && change.site.inRequest === true;
    return (
      ['variable', 'object', 'store', 'lazy-instance'].includes(kind) &&
      change.how !== 'update' &&
      (change.site.inRequest || change.usesArguments || change.how === 'call' || change.creates) === true
    );
  };
  const leak = changes.find((change) => canLeak(change) && servesRequest(change));
  if (leak)
    return CONNECTION_NAME.test(joinRef(binding.name, ...leak.path)) || leak.opensSession
      ? 'shared-connection'
      : 'request-state';
  return kind === 'lazy-instance' && changes.some(({ ifUnset, usesArguments }) => ifUnset && usesArguments)
    ? 'ignored-arguments'
    : kind;
}

function classifyByForm({ binding, changes, store, instance }: State): StateKind {
  if (store) return 'store';
  const shape = binding.value?.kind;
  const isKeyed =
    shape === 'collection' ||
    changes.some(({ path, method }) => path[0] === COMPUTED_KEY && method !== 'Object.assign');
  const isNamedCache = shape !== 'primitive' && /(cache|memo)s?(\w*Map)?$/i.test(displayName(binding.name));
  if (isNamedCache || (isKeyed && changes.some(({ fillsOnMiss }) => fillsOnMiss))) return 'cache';
  if (changes.some((change) => isReassignment(change) && change.ifUnset && change.creates)) return 'lazy-instance';
  if (instance && !changes.some(isReassignment)) return 'instance';
  if (isKeyed || shape === 'array') return 'registry';
  if (!changes.some(isReassignment)) return 'object';
  return changes.some(({ how }) => how === 'update') && shape === 'primitive' ? 'counter' : 'variable';
}
