import { count, listOf } from '../../src/base/wording.js';
import type { Messages } from '../rule.js';
import type { StateKind } from './kinds.js';

type Shared = { name: string; kind: StateKind; library?: string };

export const MESSAGES = {
  sharedInstance: (name: string, type: string, methods: string[]) =>
    `${name} is one ${type} shared by every importer, and ${few(methods)} can change it.`,
  changesInstance: (name: string, maker: string) =>
    `${name} changes the state of one ${maker}(), which the whole process shares.`,
  requestState: (name: string) =>
    `${name} holds data of one request, but all requests share it: one user's data can reach another.`,
  sharedConnection: (name: string) =>
    `${name} is set while a request is served, but all requests share it: concurrent ones will use each other's connection or transaction.`,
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
  keyByArguments: (names: string[]) =>
    `Keep one ${few(names)} for each set of arguments in a Map, or make it once at start-up and take no arguments afterwards.`,
  callFactory: (factory: string, users: string[], file: string) =>
    `Call ${factory}() at start-up, pass its result to ${receivers(users)}, and drop the instance that ${file} makes.`,
  keepStore: "This can stay, as long as no server puts a user's data into it.",
  keepCache: 'This can stay, as long as it is bounded, forgets failures, and its results depend only on their keys.',
  keepCounter: 'This can stay, as long as nothing relies on where it starts.',
  keepLazy: 'This can stay: every caller gets the same value.',
  keepEncapsulated: 'This can stay: it is encapsulated in its module.',
  factoryIfNeeded: (names: string[]) =>
    `If a test or a second user ever needs its own, move ${few(names)} into a factory.`,
  factoryForTests: (names: string[], factory: string) =>
    `Move ${few(names)} into a factory, ${factory}(), so that each test can make its own and none has to reset ${it(names)}.`,
  makeInstance: (names: string[], users: string[]) =>
    `Make ${few(names)} part of an instance that is created once at start-up, and pass that to ${receivers(users)}.`,
  reorderCopy: (names: string[]) =>
    `Reorder a copy of ${few(names)}, with toSorted() or toReversed(), so that other importers keep the order.`,
  listEntries: (names: string[]) =>
    `What ${few(names)} holds depends on which files have run. List the entries in one module that imports them, and hand that list to its readers.`,
  oneWriter: (names: string[], file: string, writers: string[], factory: string) =>
    `Let only ${file} change ${few(names)}: export functions for the changes that ${few(writers)} ${writers.length === 1 ? 'makes' : 'make'}, or hand them one object from a factory, ${factory}().`,
  passValues: (names: string[], factory: string) =>
    `Readers of ${few(names)} get whatever was set last. Pass the ${names.length > 1 ? 'values' : 'value'} to the code that reads ${it(names)}, or keep ${it(names)} in an object that a factory, ${factory}(), makes at start-up.`,
} satisfies Messages;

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

const noun = ({ kind, library }: Shared): string => (library ? `${NOUNS.store} (${library})` : NOUNS[kind]);
const changed = ({ kind }: Shared): string => (kind === 'lazy-instance' ? 'set' : 'changed');
const few = (items: string[]): string => listOf(items, 3);
const it = (names: string[]): string => (names.length > 1 ? 'them' : 'it');
const receivers = (files: string[]): string => few(files) || 'the code that needs it';
const inside = (name?: string): string => (name ? ` in ${name}()` : '');
