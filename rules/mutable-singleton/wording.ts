import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Change, State } from '../../src/analysis/state/state.js';
import { compareText, unique } from '../../src/base/collections.js';
import { baseName, folderOf, withoutExtension } from '../../src/base/paths.js';
import { count, listOf, upperFirst } from '../../src/base/wording.js';
import { COMPUTED_KEY, displayName, lastStepOf, rootOf } from '../../src/model/refs.js';
import type { RelatedLocation } from '../../src/model/report.js';
import { evidence } from '../rule.js';
import type { StateKind } from './kinds.js';
import type { Cost } from './priority.js';

const MAX_EVIDENCE = 20;

const NOUNS: Readonly<Record<StateKind, string>> = {
  'shared-connection': 'a connection or transaction',
  'request-state': 'state',
  'ignored-arguments': 'a lazily created singleton',
  'lazy-instance': 'a lazily created singleton',
  store: 'a store',
  instance: 'an instance',
  cache: 'a cache',
  registry: 'a collection',
  counter: 'a counter',
  variable: 'a variable',
  object: 'an object',
};

export function describeState(
  { module, binding, changes, instance, store }: State,
  kind: StateKind,
  cost: Cost,
): string {
  const name = binding.name === 'default' ? 'The default export' : displayName(binding.name);
  if (changes.length === 0) {
    const methods = listOf(
      instance!.effects.map(({ method }) => `${method}()`),
      3,
    );
    return `${name} is one ${displayName(instance!.of.fact.name)} shared by every importer, and ${methods} can change it.`;
  }
  if (binding.takenFrom && instance && kind === 'instance')
    return `${name} changes the state of one ${displayName(instance.of.fact.name)}(), which the whole process shares.`;
  if (kind === 'request-state')
    return `${name} holds data of one request, but all requests share it: one user's data can reach another.`;
  if (kind === 'shared-connection')
    return `${name} is set while a request is served, but all requests share it: concurrent ones will use each other's connection or transaction.`;
  if (kind === 'ignored-arguments') {
    const accessor = changes.find(({ ifUnset, usesArguments }) => ifUnset && usesArguments)!.site.within;
    return `${name} is made from the arguments of the first call${accessor ? ` of ${displayName(accessor)}()` : ''}; those of every later call are ignored.`;
  }
  const others = unique([...changes.map((change) => change.module), ...cost.writers]).filter(
    (writer) => writer !== module,
  );
  const functions = unique(
    changes.flatMap(({ site }) => (site.within === undefined ? [] : `${displayName(site.within)}()`)),
  );
  const writers =
    others.length > 0
      ? ` from ${count(others.length, 'other module')}`
      : functions.length > 0
        ? ` after load, in ${listOf(functions, 3)}`
        : ' after load';
  const what = store ? `${NOUNS.store} (${store.library})` : NOUNS[kind];
  return `${name} is ${what} shared by the whole process, and it is ${kind === 'lazy-instance' ? 'set' : 'changed'}${writers}.${cost.resetBy ? ' Tests have to reset it.' : ''}`;
}

export function describeChanges({ changes, instance }: State): RelatedLocation[] {
  if (changes.length > 0) {
    return changes.slice(0, MAX_EVIDENCE).map((change) => evidence(change.module, change.site, describeChange(change)));
  }
  return instance!.effects
    .slice(0, MAX_EVIDENCE)
    .map(({ module, place, method }) => evidence(module, place, `${method}() changes the instance`));
}

function describeChange({ how, method, path, through, ifUnset, site }: Change): string {
  const part = path.map((key) => (key === COMPUTED_KEY ? '[…]' : `.${key}`)).join('');
  const where = site.within === undefined ? '' : ` in ${displayName(site.within)}()`;
  if (through !== undefined) return `passed to ${displayName(through)}(), which changes it`;
  if (how === 'call') return `${part}.${method}() is called${where}`;
  if (method !== undefined) return `changed with ${method}()${where}`;
  if (how === 'delete') return `${part} is deleted${where}`;
  return `${part ? `${part} is ` : ''}${how === 'update' ? 'updated' : ifUnset ? 'set if unset' : 'assigned'}${where}`;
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
export function factoryName(stateName: string, file: string): string {
  const stem = withoutExtension(baseName(file));
  const fileName = stem === 'index' ? baseName(folderOf(file)) || 'state' : stem;
  const own = lastStepOf(stateName);
  const subject = /^_*(default|exports|instance|current|state|value)$/i.test(own) ? fileName : own;
  const words = subject
    .split(/[^\p{L}\p{N}]+/u)
    .map((word) => upperFirst(word === word.toUpperCase() ? word.toLowerCase() : word));
  return `create${words.join('')}`;
}
