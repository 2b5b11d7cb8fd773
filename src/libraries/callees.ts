// Functions of utility libraries and bundlers.
import { memoize } from '../base/collections.js';

/** They fill their first argument. */
export const LODASH_WRITERS = /^lodash(-es)?[./](merge|mergeWith|set|assign|extend|defaults|defaultsDeep)(\.js)?$/;

/** esbuild and Rolldown wrap the top level of each bundled module in one of these. */
export const MODULE_WRAPPERS: readonly string[] = ['__esm', '__esmMin'];

/** What a library's function does with a callback before it returns. */
export interface CallbackHabit {
  /** `visits`: calls it for each item of the first argument. `returns`: wraps it for one that calls it. */
  does: 'calls' | 'visits' | 'returns';
  argument: number;
  /** The property of that argument which holds the callback. */
  key?: string;
}

/** By package and export. */
const CALLBACK_HABITS: readonly (readonly [name: RegExp, habit: CallbackHabit])[] = [
  [/^zustand(\/vanilla|\/traditional)?(\.(create|createStore|createWithEqualityFn))?$/, { does: 'calls', argument: 0 }],
  [/^zustand\/middleware(\/immer)?\.(persist|devtools|immer|subscribeWithSelector)$/, { does: 'returns', argument: 0 }],
  [/^zustand\/middleware\.combine$/, { does: 'returns', argument: 1 }],
  [/^redux\.(legacy_)?createStore$/, { does: 'calls', argument: 0 }],
  [/^@reduxjs\/toolkit\.configureStore$/, { does: 'calls', argument: 0, key: 'middleware' }],
  [/^@reduxjs\/toolkit\/query(\/react)?\.createApi$/, { does: 'calls', argument: 0, key: 'endpoints' }],
  [/^mobx\.runInAction$|^solid-js\.(createRoot|createMemo|untrack|batch)$/, { does: 'calls', argument: 0 }],
  [
    /^(vue\.watch(Sync)?Effect|@vue\/reactivity\.effect|@preact\/signals(-core|-react)?\.(effect|batch))$/,
    { does: 'calls', argument: 0 },
  ],
  [/^immer\.produce$/, { does: 'calls', argument: 1 }],
  [
    /^(lodash(-es)?|underscore)[./](each|forEach|map|flatMap|mapValues|forOwn|filter|groupBy|keyBy)(\.js)?$/,
    { does: 'visits', argument: 1 },
  ],
];

export const callbackHabitOf = memoize(
  (name: string): CallbackHabit | undefined => CALLBACK_HABITS.find(([pattern]) => pattern.test(name))?.[1],
);

/** Calls, as `package.path`, that only make a value, so that their order does not matter. */
export const PURE_CALLS = new RegExp(
  `^(${[
    /debug|nanoid(\.nanoid)?|uuid\.v[47]|crypto\.randomUUID|util\.(debuglog|promisify|deprecate|callbackify)/,
    /(react|preact(\/compat)?)\.(createContext|createElement|createRef|forwardRef|lazy|memo)/,
    /(styled-components(\/native)?|@emotion\/styled)(\.\w+)*|@emotion\/react\.(css|keyframes)|react-native\.StyleSheet\.create|mobx-react(-lite)?\.observer/,
    /vue\.(computed|defineAsyncComponent|defineComponent|markRaw|reactive|readonly|ref|shallowRef)/,
    /jotai([/-]\w+)?\.(atom|atomFamily|createIsolation|createStore)|svelte\/store\.(derived|readable|writable)|pinia\.defineStore/,
    /(zod|valibot|yup)(\..*)?|reselect\.createSelector|@reduxjs\/toolkit\.create(Action|AsyncThunk|Selector|Slice)/,
    /lodash(-es)?[./](debounce|memoize|once|throttle)|memoize-one|clsx(\.clsx)?|classnames|class-variance-authority\.cva/,
  ]
    .map(({ source }) => source)
    .join('|')})$`,
);

export const DOM_MAKERS = /^document\.create(Element(NS)?|DocumentFragment|TextNode)$/;

/** They hold on to a function that they are given, and do not call it yet. */
export const KEEPS_ARGUMENTS =
  /^((react|preact(\/compat)?)\.(createContext|forwardRef|lazy|memo)|vue\.define(Async)?Component|lodash(-es)?[./](debounce|memoize|once|throttle))$/;

/** Functions of the platform that answer a question and change nothing. */
export const PLATFORM_QUERIES = /^((window|globalThis)\??\.)?(matchMedia|getComputedStyle|CSS\.supports|process\.cwd)$/;
