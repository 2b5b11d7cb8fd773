// Libraries whose values exist to be changed, recognised by where their maker was imported from.

export interface StoreKind {
  library: string;
  /** The methods that write. */
  methods: readonly string[];
}

const EMITTER_METHODS = 'on once off addListener prependListener removeListener removeAllListeners';

/** packages, makers, writing methods. Assignments to a store's properties count for every one. */
const STORES: readonly (readonly [packages: RegExp, makers: RegExp, methods: string])[] = [
  [/^svelte\/store$/, /^writable$/, 'set update'],
  [/^svelte\/reactivity$/, /^Svelte(Map|Set)$/, 'set add delete clear'],
  [
    /^(vue|@vue\/reactivity)$/,
    /^(ref|shallowRef|reactive|shallowReactive)$/,
    'push pop shift unshift splice set add delete clear',
  ],
  [/^zustand(\/vanilla|\/traditional)?$/, /^(create|createStore|createWithEqualityFn|default)$/, 'setState'],
  [/^(redux|@reduxjs\/toolkit)$/, /^(createStore|legacy_createStore|configureStore)$/, 'dispatch replaceReducer'],
  [/^vuex$/, /^(createStore|Store)$/, 'commit dispatch replaceState'],
  [
    /^mobx$/,
    /^(observable|makeAutoObservable|box|map|set|array|object)$/,
    'set add delete clear replace push pop splice remove',
  ],
  [/^valtio(\/vanilla)?$/, /^proxy$/, 'push pop shift unshift splice'],
  [/^jotai(\/vanilla)?$/, /^createStore$/, 'set'],
  [/^nanostores$/, /^(atom|map|deepMap)$/, 'set setKey'],
  [/^(@preact\/signals(-core|-react)?|@angular\/core)$/, /^signal$/, 'set update'],
  [/^@tanstack\/(react-)?store$/, /^Store$/, 'setState'],
  [/^rxjs$/, /^(Behavior|Replay|Async)?Subject$/, 'next'],
  [/^(events|eventemitter3|mitt)$/, /^(EventEmitter|default|)$/, EMITTER_METHODS],
  [/^(lru-cache|quick-lru|node-cache)$/, /^(LRUCache|default|)$/, 'set delete del clear'],
];

/** `specifier` is absent for a global. `path` leads from it to the function or class that is called. */
export function storeMadeBy(specifier: string | undefined, path: readonly string[]): StoreKind | undefined {
  // Svelte's rune needs no import.
  if (specifier === undefined) {
    return path[0] === '$state'
      ? { library: 'svelte', methods: ['push', 'pop', 'shift', 'unshift', 'splice'] }
      : undefined;
  }
  const row = STORES.find(([packages, makers]) => packages.test(specifier) && makers.test(path.at(-1) ?? ''));
  return row && { library: specifier, methods: row[2].split(' ') };
}

/** `store.getState().rename(name)` runs an action. */
export const STATE_GETTER = 'getState';
/** The methods of stores that take a new value, as opposed to a listener or a key. */
export const STORING_METHODS = /^(set|setState|dispatch|commit|replace|replaceState|setKey|update)$/;

/** These keep the very object that they are given, and write into it. */
export const MAKES_REACTIVE = /^(reactive|shallowReactive|ref)$/;
/** So do the stores of Pinia and Vuex with what their option `state` returns, and Nuxt's `useState` with its second argument. */
export const STATE_OWNERS = /^(defineStore|createStore|Store|useState)$/;
export const STATE_OPTION = 'state';
/** An object with one of these beside its state is a module of a Vuex store. */
export const STORE_MODULE_KEYS = /^(mutations|namespaced)$/;
export const VUE_SERVER_RENDERER = /^@?vue[-/]server-renderer$/;
/** VueUse keeps their second argument as the value, until something is stored. */
export const STORED_REFS = /^use(Local|Session)?Storage(Async)?$/;
/** The name of a function that is meant to change something. */
export const SETTER_NAME =
  /(^|\.)_?(set|update|change|config|init|patch|register|add(?![a-z])|use$|apply|reset|override|extend|load|save)[^.]*$/;

/** Called without arguments, these suggest that an object writes itself to a file or a database. */
export const SAVING_METHODS = /^(save|persist|write|update)([A-Z]|$)/;

/** Stores whose getters fail until an instance of the library is installed. */
export const INSTALLED_STORES = [
  {
    library: 'pinia',
    definer: 'defineStore',
    maker: 'createPinia',
    /** The imports with which a file can install it. */
    installers: /^(pinia setActivePinia|@pinia\/testing \w+|vue (createApp|createSSRApp|default))$/,
    error: '"getActivePinia()" was called but there was no active Pinia',
  },
] as const;
