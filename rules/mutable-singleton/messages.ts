import { count, listOf } from '../../src/base/wording.js';
import { handedDown, type Handover } from '../handover.js';
import type { Messages } from '../rule.js';
import type { PlainKind } from './kinds.js';

type Shared = { name: string; kind: PlainKind; library?: string };

export const MESSAGES = {
  sharedInstance: (name: string, type: string, methods: string[]) =>
    `${name} is one ${type} shared by every importer, and ${few(methods)} can change it.`,
  changesInstance: (name: string, maker: string) =>
    `${name} changes the state of one ${maker}(), which the whole process shares.`,
  keptRequestState: (name: string) =>
    `${name} keeps what one request has sent. All requests share it: check that the data is meant for all.`,
  requestState: (name: string) =>
    `${name} holds data of one request, but all requests share it: one user's data can reach another.`,
  sharedConnection: (name: string) =>
    `${name} is set while a request is served, but all requests share it: concurrent ones will use each other's connection or transaction.`,
  sharedSession: (name: string) =>
    `${name} is connected to the client of each request, but all requests share it: the second client is refused, or gets the first one's answers.`,
  incompleteKey: (name: string, part: string) =>
    `${name} keeps values that depend on ${part} of the request, under keys that leave it out: later users get what was made for the first.`,
  overwrittenDefaults: (name: string) =>
    `${name} is overwritten with the arguments of a call: one caller's values become the defaults of the next.`,
  initialStateOnServer: (name: string) =>
    `${name} itself becomes the state of each new store, so that all requests write into one object: one user's data can reach another.`,
  resetsToChanged: (name: string) =>
    `${name} itself is the state of a store, so that each write changes it too: a reset to it restores nothing.`,
  initialStateOnClient: (name: string) =>
    `${name} itself becomes the state of each new store or component, so that they share every write, and a reset restores nothing.`,
  cachedFailure: (name: string) =>
    `${name} keeps a promise also after it has rejected: one failure is returned to every later caller.`,
  unboundedTable: (name: string) =>
    `${name} gains a key for each request or session that brings a new one, and never loses one: it grows until the server restarts.`,
  ignoresArguments: (name: string, accessor?: string) =>
    `${name} is made from the arguments of the first call${accessor ? ` of ${accessor}()` : ''}; those of every later call are ignored.`,
  changedByOthers: (state: Shared, modules: number) =>
    `${state.name} is ${noun(state)} shared by the whole process, and it is ${changed(state)} from ${count(modules, 'other module')}.`,
  changedAfterLoad: (state: Shared, functions: string[]) =>
    `${state.name} is ${noun(state)} shared by the whole process, and it is ${changed(state)} after load${functions.length > 0 ? `, in ${few(functions)}` : ''}.`,
  testsReset: 'Tests have to reset it.',

  resetHere: 'a test has to reset it',
  methodChanges: (method: string) => `${method}() changes the instance`,
  passedTo: (callee: string) => `passed to ${callee}(), which changes it`,
  called: (method: string, within?: string) => `${method}() is called${inside(within)}`,
  changedWith: (method: string, within?: string) => `changed with ${method}()${inside(within)}`,
  written: (part: string, verb: string, within?: string) => `${part && `${part} is `}${verb}${inside(within)}`,

  keepWithRequest: (names: string[], how = 'make it a local of the handler and pass it down') =>
    `Keep ${few(names)} with the request: ${how}. Deep calls can read it from an AsyncLocalStorage.`,
  checkMeant: (names: string[]) =>
    `If ${few(names)} ${names.length > 1 ? 'are' : 'is'} one user's own, keep ${it(names)} with the request. If it is a setting for all, suppress the finding.`,
  addToKey: (names: string[], part: string) =>
    `Add ${part} to the key of ${few(names)}, or keep the cache with the request.`,
  mergeIntoCopy: (names: string[]) =>
    `Merge into a copy, as { ...${names[0]}, ...given } does, or deeply into a new object.`,
  makeInitialState: (names: string[]) =>
    `Turn ${few(names)} into a function that returns a new object, and call that wherever a state starts.`,
  dropOnFailure: (names: string[]) =>
    `Add a catch() to the promise that removes it from ${few(names)} and throws the error again.`,
  boundTable: (names: string[]) =>
    `Delete the key from ${few(names)} when its request or session ends, or use a cache with a size limit or an expiry.`,
  keyByArguments: (names: string[]) =>
    `Keep one ${few(names)} for each set of arguments in a Map, or make it once at start-up and take no arguments afterwards.`,
  callFactory: (factory: string, handover: Handover, file: string) =>
    `Call ${factory}() ${handedDown(handover)}, and drop the instance that ${file} makes.`,
  checkedStore: "Checked: no request's data was seen to reach it.",
  checkedCache:
    'Checked: no kept failure, no key for each request, and no part of a request that the key leaves out was seen.',
  checkedOthers: "Checked: no request's data was seen to reach it, and no test has to reset it.",
  factoryIfNeeded: (names: string[], factory: string, handover: Handover) =>
    `If a test or a second user needs its own, move ${few(names)} into a factory, and call ${factory}() ${handedDown(handover)}.`,
  factoryForTests: (names: string[], factory: string, handover: Handover) =>
    `Move ${few(names)} into a factory, ${factory}(), so that each test can make its own and none has to reset ${it(names)}. Call it ${handedDown(handover)}.`,
  makeInstance: (names: string[], handover: Handover) =>
    `Make ${few(names)} part of an instance, and create that ${handedDown(handover)}.`,
  reorderCopy: (names: string[]) =>
    `Reorder a copy of ${few(names)}, with toSorted() or toReversed(), so that other importers keep the order.`,
  listEntries: (names: string[]) =>
    `What ${few(names)} holds depends on which files have run. List the entries in one module that imports them, and hand that list to its readers.`,
  oneWriter: (names: string[], file: string, writers: string[], factory: string, handover: Handover) =>
    `Let only ${file} change ${few(names)}: export functions for the changes that ${few(writers)} ${writers.length === 1 ? 'makes' : 'make'}, or call a factory, ${factory}(), ${handedDown(handover)}.`,
  passValues: (names: string[], factory: string, handover: Handover) =>
    `Readers of ${few(names)} get whatever was set last. Pass the ${names.length > 1 ? 'values' : 'value'} to the code that reads ${it(names)}, or move ${it(names)} into a factory: call ${factory}() ${handedDown(handover)}.`,
} satisfies Messages;

const NOUNS: Readonly<Record<PlainKind, string>> = {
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

const noun = ({ kind, library }: Shared): string => (library ? `${NOUNS.store} (${library})` : NOUNS[kind]);
const changed = ({ kind }: Shared): string => (kind === 'lazy-instance' ? 'set' : 'changed');
const few = (items: string[]): string => listOf(items, 3);
const it = (names: string[]): string => (names.length > 1 ? 'them' : 'it');
const inside = (name?: string): string => (name ? ` in ${name}()` : '');
