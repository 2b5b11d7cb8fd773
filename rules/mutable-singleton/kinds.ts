import { DEFECT_KINDS, type Defect } from '../../src/analysis/state/defect.js';
import { isReassignment, type State } from '../../src/analysis/state/state.js';
import { COMPUTED_KEY, displayName } from '../../src/model/refs.js';

export const STATE_KINDS = [
  ...DEFECT_KINDS,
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

export type PlainKind = Exclude<StateKind, Defect['kind']>;

export function classify(state: State, defect: Defect | undefined): StateKind {
  if (defect) return defect.kind;
  const kind = classifyByUse(state);
  // A name may lower the priority of what is merely shared, but never that of a defect.
  const { name, value } = state.binding;
  const isNamedCache = value?.kind !== 'primitive' && /(cache|memo)s?(\w*Map)?$/i.test(displayName(name));
  return isNamedCache && kind !== 'ignored-arguments' && kind !== 'store' ? 'cache' : kind;
}

function classifyByUse(state: State): StateKind {
  const kind = classifyByForm(state);
  if (kind !== 'lazy-instance') return kind;
  if (state.changes.some(({ comparesArguments }) => comparesArguments)) return 'cache';
  const made = state.changes.find(({ ifUnset, usesArguments, site }) => ifUnset && usesArguments && !site.inRequest);
  // Work in flight is shared on purpose, and forgotten when it is done.
  const isForgotten = state.changes.some(
    ({ site, ifUnset, creates }) => site.within === made?.site.within && site.nested && !ifUnset && !creates,
  );
  return made && !isForgotten ? 'ignored-arguments' : kind;
}

function classifyByForm({ binding, changes, store, instance }: State): StateKind {
  if (store) return 'store';
  const shape = binding.value?.kind;
  const isKeyed =
    shape === 'collection' ||
    changes.some(({ path, method }) => path[0] === COMPUTED_KEY && method !== 'Object.assign');
  if (isKeyed && changes.some(({ fillsOnMiss }) => fillsOnMiss)) return 'cache';
  if (changes.some((change) => isReassignment(change) && change.ifUnset && change.creates)) return 'lazy-instance';
  if (instance && !changes.some(isReassignment)) return 'instance';
  if (isKeyed || shape === 'array') return 'registry';
  if (!changes.some(isReassignment)) return 'object';
  return changes.some(({ how }) => how === 'update') && shape === 'primitive' ? 'counter' : 'variable';
}
