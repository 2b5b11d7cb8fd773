import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Defect, DefectKind } from '../../src/analysis/state/defect.js';
import type { Change, State } from '../../src/analysis/state/state.js';
import { compareText, unique } from '../../src/base/collections.js';
import { baseName, folderOf, withoutExtension } from '../../src/base/paths.js';
import { upperFirst } from '../../src/base/wording.js';
import { COMPUTED_KEY, displayName, EXPORTS, lastStepOf, rootOf } from '../../src/model/refs.js';
import type { RelatedLocation } from '../../src/model/report.js';
import { evidence, sentences } from '../rule.js';
import type { PlainKind, StateKind } from './kinds.js';
import { MESSAGES } from './messages.js';
import type { Cost } from './priority.js';

const MAX_EVIDENCE = 20;

export function describeDefect({
  kind,
  state,
  trail,
  subject = '',
  isOnClient = false,
  seemsMeant = false,
}: Defect): string {
  const name = subjectOf(state.binding);
  const messages: Record<DefectKind, () => string> = {
    'shared-connection': () => MESSAGES.sharedConnection(name),
    'shared-session': () => MESSAGES.sharedSession(name),
    'request-state': () => (seemsMeant ? MESSAGES.keptRequestState : MESSAGES.requestState)(name),
    'incomplete-key': () => MESSAGES.incompleteKey(name, subject),
    'overwritten-defaults': () => MESSAGES.overwrittenDefaults(name),
    'shared-initial-state': () =>
      (trail.before
        ? MESSAGES.resetsToChanged
        : isOnClient
          ? MESSAGES.initialStateOnClient
          : MESSAGES.initialStateOnServer)(name),
    'cached-failure': () => MESSAGES.cachedFailure(name),
    'unbounded-table': () => MESSAGES.unboundedTable(name),
  };
  return messages[kind]();
}

export function nameOfState({ name }: State['binding']): string {
  return name === 'default' ? 'the default export' : name === EXPORTS ? 'module.exports' : displayName(name);
}

function subjectOf(binding: State['binding']): string {
  return binding.name === 'default' ? upperFirst(nameOfState(binding)) : nameOfState(binding);
}

export function describeState(
  { module, binding, changes, instance, store }: State,
  kind: StateKind,
  cost: Cost,
): string {
  const name = subjectOf(binding);
  const type = instance && displayName(instance.of.fact.name);
  const methods = instance?.effects.map(({ method }) => `${method}()`);
  if (changes.length === 0) return MESSAGES.sharedInstance(name, type!, methods!);
  if (binding.takenFrom && type && kind === 'instance') return MESSAGES.changesInstance(name, type);
  if (kind === 'ignored-arguments') {
    const accessor = changes.find(({ ifUnset, usesArguments }) => ifUnset && usesArguments)!.site.within;
    return MESSAGES.ignoresArguments(name, accessor && displayName(accessor));
  }
  const others = unique([...changes.map((change) => change.module), ...cost.writers]).filter(
    (writer) => writer !== module,
  );
  const functions = unique(
    changes.flatMap(({ site }) => (site.within === undefined ? [] : `${displayName(site.within)}()`)),
  );
  const shared = { name, kind: kind as PlainKind, library: store?.library };
  return sentences(
    others.length > 0 ? MESSAGES.changedByOthers(shared, others.length) : MESSAGES.changedAfterLoad(shared, functions),
    cost.resetBy && MESSAGES.testsReset,
  );
}

export function describeChanges({ changes, instance }: State): RelatedLocation[] {
  if (changes.length > 0) {
    return changes.slice(0, MAX_EVIDENCE).map((change) => evidence(change.module, change.site, describeChange(change)));
  }
  return instance!.effects
    .slice(0, MAX_EVIDENCE)
    .map(({ module, place, method }) => evidence(module, place, MESSAGES.methodChanges(method)));
}

function describeChange({ how, method, path, through, ifUnset, site }: Change): string {
  const part = path.map((key) => (key === COMPUTED_KEY ? '[…]' : `.${key}`)).join('');
  const within = site.within && displayName(site.within);
  if (through !== undefined) return MESSAGES.passedTo(displayName(through));
  if (how === 'call') return MESSAGES.called(`${part}.${method}`, within);
  if (method !== undefined) return MESSAGES.changedWith(method, within);
  const verb = how === 'delete' ? 'deleted' : how === 'update' ? 'updated' : ifUnset ? 'set if unset' : 'assigned';
  return MESSAGES.written(part, verb, within);
}

/** The other modules that import the state, or a function of its module that changes it. */
export function consumersOf(graph: AnalysedGraph, { module, binding, changes }: State): string[] {
  const bindings = graph.names.bindingsOf(module);
  const writers = changes.flatMap((change) => (change.module === module && change.site.within) || []);
  const handles = unique([binding.name, ...writers].flatMap((name) => [name, rootOf(name)]));
  const users = handles.flatMap((name) => {
    const handle = bindings.get(name);
    return handle ? graph.usesOf(handle).map((use) => use.module) : [];
  });
  const consumers = unique([...users, ...changes.map((change) => change.module)]).filter(
    (user) => user !== module && !user.isTest,
  );
  return consumers.map(({ file }) => file).sort(compareText);
}

/** `createPool` for `_pool`; after the file where the name says nothing. */
export function factoryName(stateName: string, file: string, verb = 'create'): string {
  const stem = withoutExtension(baseName(file));
  const fileName = stem === 'index' ? baseName(folderOf(file)) || 'state' : stem;
  const own = lastStepOf(stateName);
  const subject = /^_*(default|exports|instance|current|state|value)$/i.test(own) ? fileName : own;
  const words = subject
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => upperFirst(word === word.toUpperCase() ? word.toLowerCase() : word));
  return verb + words.join('');
}
