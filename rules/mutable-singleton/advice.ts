// What to do about the state of one file. It has to fit the kind, or users stop reading.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import type { Defect } from '../../src/analysis/state/defect.js';
import type { State } from '../../src/analysis/state/state.js';
import { firstFound, unique } from '../../src/base/collections.js';
import { upstreamOf } from '../../src/graph/reach.js';
import { FACTORY_NAME } from '../../src/libraries/language.js';
import { REQUEST_SCOPES, SERVER_SCOPES } from '../../src/libraries/shared-services.js';
import { displayName } from '../../src/model/refs.js';
import { handoverOf } from '../handover.js';
import { sentences } from '../rule.js';
import type { StateKind } from './kinds.js';
import { MESSAGES } from './messages.js';
import type { Cost } from './priority.js';
import { consumersOf, factoryName, nameOfState } from './wording.js';

export interface Judged {
  state: State;
  kind: StateKind;
  cost: Cost;
  defect?: Defect;
}

const CHECKED: Partial<Record<StateKind, string>> = { store: MESSAGES.checkedStore, cache: MESSAGES.checkedCache };

/** One suggestion for state that belongs together. */
export function adviceFor(graph: AnalysedGraph, together: readonly Judged[]): string {
  const { state, kind, cost, defect } = together[0]!;
  const { module, binding } = state;
  const names = together.map((one) => nameOfState(one.state.binding));
  if (defect?.seemsMeant) return MESSAGES.checkMeant(names);
  if (defect) return defect.remedy ?? cureOf(graph, defect, names);
  if (kind === 'ignored-arguments') return MESSAGES.keyByArguments(names);
  const users = together.flatMap((one) => [
    ...one.cost.writers.map(({ file }) => file),
    ...consumersOf(graph, one.state),
  ]);
  const handover = handoverOf(graph, module, users);
  const maker = binding.value?.factory ?? (state.instance?.of.fact.isFunction ? state.instance.of.fact.name : '');
  if (FACTORY_NAME.test(maker)) return MESSAGES.callFactory(displayName(maker), handover, module.file);
  const isOwnName = together.length === 1 && !['variable', 'counter'].includes(kind);
  const factory = isOwnName ? factoryName(displayName(binding.name), module.file) : stateFactoryName(module.file);
  if (cost.priority === 'low') {
    const checked = together.every((one) => one.kind === kind) ? CHECKED[kind] : undefined;
    return sentences(checked ?? MESSAGES.checkedOthers, MESSAGES.factoryIfNeeded(names, factory, handover));
  }
  if (together.some((one) => one.cost.resetBy)) return MESSAGES.factoryForTests(names, factory, handover);
  if (binding.kind === 'static') return MESSAGES.makeInstance(names, handover);
  const changes = together.flatMap((one) => one.state.changes);
  if (changes.every(({ method }) => method === 'sort' || method === 'reverse')) return MESSAGES.reorderCopy(names);
  if (kind === 'registry' && together.length === 1 && changes.every((change) => change.module === module))
    return MESSAGES.listEntries(names);
  const writers = unique(changes.flatMap((change) => (change.module === module ? [] : change.module.file)));
  return writers.length > 0
    ? MESSAGES.oneWriter(names, module.file, writers, factory, handover)
    : MESSAGES.passValues(names, factory, handover);
}

function cureOf(graph: AnalysedGraph, defect: Defect, names: string[]): string {
  switch (defect.kind) {
    case 'incomplete-key':
      return MESSAGES.addToKey(names, defect.subject!);
    case 'overwritten-defaults':
      return MESSAGES.mergeIntoCopy(names);
    case 'shared-initial-state':
      return MESSAGES.makeInitialState(names);
    case 'cached-failure':
      return MESSAGES.dropOnFailure(names);
    case 'unbounded-table':
      return MESSAGES.boundTable(names);
    default:
      return MESSAGES.keepWithRequest(names, scopeOf(graph, defect));
  }
}

/** The framework is that of the code in which the request's data first appears. */
function scopeOf({ roles }: AnalysedGraph, { trail }: Defect): string | undefined {
  const { module } = stepsIn(trail)[0]!;
  const above = upstreamOf([module]).modules;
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
