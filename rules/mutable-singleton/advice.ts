// What to do about the state of one file. It has to fit the kind, or users stop reading.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import { upstreamOf } from '../../src/analysis/load-order/ways-in.js';
import type { Leak } from '../../src/analysis/state/leaks.js';
import type { State } from '../../src/analysis/state/state.js';
import { firstFound, unique } from '../../src/base/collections.js';
import { FACTORY_NAME } from '../../src/libraries/language.js';
import { REQUEST_SCOPES, SERVER_SCOPES } from '../../src/libraries/shared-services.js';
import { displayName } from '../../src/model/refs.js';
import { sentences } from '../rule.js';
import type { StateKind } from './kinds.js';
import { MESSAGES } from './messages.js';
import type { Cost } from './priority.js';
import { consumersOf, factoryName } from './wording.js';

export interface Judged {
  state: State;
  kind: StateKind;
  cost: Cost;
  leak?: Leak;
}

const WHY_IT_CAN_STAY: Partial<Record<StateKind, string>> = {
  store: MESSAGES.keepStore,
  cache: MESSAGES.keepCache,
  counter: MESSAGES.keepCounter,
  'lazy-instance': MESSAGES.keepLazy,
};

/** One suggestion for state that belongs together. */
export function adviceFor(graph: AnalysedGraph, together: readonly Judged[]): string {
  const { state, kind, cost, leak } = together[0]!;
  const { module, binding } = state;
  const names = together
    .map((one) => displayName(one.state.binding.name))
    .map((name) => (name === 'default' ? 'the default export' : name));
  if (leak) return leak.remedy ?? MESSAGES.keepWithRequest(names, scopeOf(graph, leak));
  if (kind === 'ignored-arguments') return MESSAGES.keyByArguments(names);
  const maker = binding.value?.factory ?? (state.instance?.of.fact.isFunction ? state.instance.of.fact.name : '');
  if (FACTORY_NAME.test(maker)) {
    const users = unique(together.flatMap((one) => consumersOf(graph, one.state)));
    return MESSAGES.callFactory(displayName(maker), users, module.file);
  }
  if (cost.priority === 'low') {
    const why = together.every((one) => one.kind === kind) ? WHY_IT_CAN_STAY[kind] : undefined;
    return sentences(why ?? MESSAGES.keepEncapsulated, MESSAGES.factoryIfNeeded(names));
  }

  const users = unique(
    together.flatMap((one) => [...one.cost.writers.map(({ file }) => file), ...consumersOf(graph, one.state)]),
  );
  const isOwnName = together.length === 1 && !['variable', 'counter'].includes(kind);
  const factory = isOwnName ? factoryName(displayName(binding.name), module.file) : stateFactoryName(module.file);
  if (together.some((one) => one.cost.resetBy)) return MESSAGES.factoryForTests(names, factory);
  if (binding.kind === 'static') return MESSAGES.makeInstance(names, users);
  const changes = together.flatMap((one) => one.state.changes);
  if (changes.every(({ method }) => method === 'sort' || method === 'reverse')) return MESSAGES.reorderCopy(names);
  if (kind === 'registry' && together.length === 1 && changes.every((change) => change.module === module))
    return MESSAGES.listEntries(names);
  const writers = unique(changes.flatMap((change) => (change.module === module ? [] : change.module.file)));
  return writers.length > 0
    ? MESSAGES.oneWriter(names, module.file, writers, factory)
    : MESSAGES.passValues(names, factory);
}

/** The framework is that of the code in which the request's data first appears. */
function scopeOf({ roles }: AnalysedGraph, { trail }: Leak): string | undefined {
  const { module } = stepsIn(trail)[0]!;
  const above = [...upstreamOf([module])];
  const framework = firstFound(above, (user) => REQUEST_SCOPES.get(roles.serverRoutes.get(user) ?? ''));
  const server = firstFound(
    above.flatMap(({ imports }) => imports),
    ({ external = '' }) => SERVER_SCOPES.get(external),
  );
  return framework ?? server;
}

/** `createDialogState` for dialog.ts. */
function stateFactoryName(file: string): string {
  return factoryName('state', file).replace(/(State)?$/, 'State');
}
