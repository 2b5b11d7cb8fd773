// What to do about the state of one file. It has to fit the kind, or users stop reading.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import { upstreamOf } from '../../src/analysis/load-order/ways-in.js';
import type { Leak } from '../../src/analysis/state/leaks.js';
import type { State } from '../../src/analysis/state/state.js';
import { firstFound, unique } from '../../src/base/collections.js';
import { listOf } from '../../src/base/wording.js';
import { FACTORY_NAME } from '../../src/libraries/language.js';
import { REQUEST_SCOPES, SERVER_SCOPES } from '../../src/libraries/shared-services.js';
import { displayName } from '../../src/model/refs.js';
import type { StateKind } from './kinds.js';
import type { Cost } from './priority.js';
import { consumersOf, factoryName } from './wording.js';

export interface Judged {
  state: State;
  kind: StateKind;
  cost: Cost;
  leak?: Leak;
}

const ANY_SERVER = 'make it a local of the handler and pass it down';

/** One suggestion for state that belongs together. */
export function adviceFor(graph: AnalysedGraph, together: readonly Judged[]): string {
  const { state, kind, cost, leak } = together[0]!;
  const { module, binding } = state;
  const names = listOf(
    together.map((one) => displayName(one.state.binding.name).replace(/^default$/, 'the default export')),
    3,
  );
  const it = together.length > 1 ? 'them' : 'it';
  if (leak)
    return (
      leak.remedy ??
      `Keep ${names} with the request: ${scopeOf(graph, leak)}. Deep calls can read it from an AsyncLocalStorage.`
    );
  if (kind === 'ignored-arguments')
    return `Keep one ${names} for each set of arguments in a Map, or make it once at start-up and take no arguments afterwards.`;
  const maker = binding.value?.factory ?? (state.instance?.of.fact.isFunction ? state.instance.of.fact.name : '');
  if (FACTORY_NAME.test(maker)) {
    const users = unique(together.flatMap((one) => consumersOf(graph, one.state)));
    return `Call ${displayName(maker)}() at start-up, pass its result to ${listOf(users, 3) || 'the code that needs it'}, and drop the instance that ${module.file} makes.`;
  }
  if (cost.priority === 'low')
    return `${leaveIt(together)} If a test or a second user ever needs its own, move ${names} into a factory.`;

  const users = unique(
    together.flatMap((one) => [...one.cost.writers.map(({ file }) => file), ...consumersOf(graph, one.state)]),
  );
  const receivers = users.length > 0 ? listOf(users, 3) : 'the code that needs it';
  const isOwnName = together.length === 1 && !['variable', 'counter'].includes(kind);
  const factory = `${isOwnName ? factoryName(displayName(binding.name), module.file) : stateFactoryName(module.file)}()`;
  if (together.some((one) => one.cost.resetBy)) {
    return `Move ${names} into a factory, ${factory}, so that each test can make its own and none has to reset ${it}.`;
  }
  if (binding.kind === 'static')
    return `Make ${names} part of an instance that is created once at start-up, and pass that to ${receivers}.`;
  const changes = together.flatMap((one) => one.state.changes);
  if (changes.every(({ method }) => method === 'sort' || method === 'reverse'))
    return `Reorder a copy of ${names}, with toSorted() or toReversed(), so that other importers keep the order.`;
  if (kind === 'registry' && together.length === 1 && changes.every((change) => change.module === module))
    return `What ${names} holds depends on which files have run. List the entries in one module that imports them, and hand that list to its readers.`;
  const writers = unique(changes.flatMap((change) => (change.module === module ? [] : change.module.file)));
  if (writers.length > 0) {
    return `Let only ${module.file} change ${names}: export functions for the changes that ${listOf(writers, 3)} ${writers.length === 1 ? 'makes' : 'make'}, or hand them one object from a factory, ${factory}.`;
  }
  return `Readers of ${names} get whatever was set last. Pass the ${together.length > 1 ? 'values' : 'value'} to the code that reads ${it}, or keep ${it} in an object that a factory, ${factory}, makes at start-up.`;
}

function leaveIt(together: readonly Judged[]): string {
  const kinds = unique(together.map(({ kind }) => kind));
  if (kinds.length > 1) return 'This can stay: it is encapsulated in its module.';
  switch (kinds[0]) {
    case 'store':
      return "This can stay, as long as no server puts a user's data into it.";
    case 'cache':
      return 'This can stay, as long as it is bounded, forgets failures, and its results depend only on their keys.';
    case 'counter':
      return 'This can stay, as long as nothing relies on where it starts.';
    case 'lazy-instance':
      return 'This can stay: every caller gets the same value.';
    default:
      return 'This can stay: it is encapsulated in its module.';
  }
}

/** The framework is that of the code in which the request's data first appears. */
function scopeOf({ roles }: AnalysedGraph, { trail }: Leak): string {
  const { module } = stepsIn(trail)[0]!;
  const above = [...upstreamOf([module])];
  const framework = firstFound(above, (user) => REQUEST_SCOPES.get(roles.serverRoutes.get(user) ?? ''));
  const server = firstFound(
    above.flatMap(({ imports }) => imports),
    ({ external = '' }) => SERVER_SCOPES.get(external),
  );
  return framework ?? server ?? ANY_SERVER;
}

/** `createDialogState` for dialog.ts. */
function stateFactoryName(file: string): string {
  return factoryName('state', file).replace(/(State)?$/, 'State');
}
