// The functions of well-known packages, as `package.export`.
import { below, calls, callsOption, INSPECTION, PURE, type Descriptor } from './descriptor.js';

/** Its callback is known, and the rest is not. */
const ACTS: Descriptor = { changes: 'outside' };
const RANDOM: Descriptor = { returns: 'primitive', readsOutside: true };

export const PACKAGE_FUNCTIONS = [
  ...below('react preact preact/compat', [
    ['createContext createRef', PURE],
    ['createElement', INSPECTION],
  ]),
  ...below('react preact/compat', [['forwardRef lazy memo', PURE]]),
  ...below('vue', [
    ['computed defineAsyncComponent defineComponent', INSPECTION],
    ['reactive readonly ref shallowRef', PURE],
    ['markRaw', { changes: 'argument', returns: 'argument' }],
    ['watch watchEffect watchSyncEffect', calls(0, 'once', ACTS)],
  ]),
  ...below('@vue/reactivity', [['effect', calls(0, 'once', ACTS)]]),
  ...below('solid-js', [['batch createMemo createRoot untrack', calls(0, 'once', ACTS)]]),
  ...below('@preact/signals @preact/signals-core @preact/signals-react', [['batch effect', calls(0, 'once', ACTS)]]),

  ...below('zustand', [['. create createStore', calls(0, 'once')]]),
  ...below('zustand/vanilla', [['. createStore', calls(0, 'once')]]),
  ...below('zustand/traditional', [['createWithEqualityFn', calls(0, 'once')]]),
  ...below('zustand/middleware', [
    ['devtools persist', calls(0, 'by-result', ACTS)],
    ['subscribeWithSelector', calls(0, 'by-result')],
    ['combine', calls(1, 'by-result')],
  ]),
  ...below('zustand/middleware/immer', [['immer', calls(0, 'by-result')]]),
  ...below('redux', [['createStore legacy_createStore', calls(0, 'once', ACTS)]]),
  ...below('@reduxjs/toolkit', [
    ['configureStore', callsOption(0, 'middleware', ACTS)],
    ['createAction createAsyncThunk', PURE],
    ['createSelector', INSPECTION],
    ['createSlice', callsOption(0, 'reducers')],
  ]),
  ...below('@reduxjs/toolkit/query @reduxjs/toolkit/query/react', [['createApi', callsOption(0, 'endpoints', ACTS)]]),
  ...below('jotai jotai/vanilla', [['atom createStore', PURE]]),
  ...below('svelte/store', [['derived readable writable', PURE]]),
  ...below('mobx', [['runInAction', calls(0, 'once', ACTS)]]),
  ...below('immer', [['produce', calls(1, 'once', ACTS)]]),
  ...below('', [
    ['jotai/utils.atomFamily jotai-scope.createIsolation pinia.defineStore', PURE],
    ['reselect.createSelector', INSPECTION],
    // It patches a class.
    ['mobx-react.observer', { changes: 'argument' }],
    ['mobx-react-lite.observer memoize-one debug', PURE],
    ['classnames clsx clsx.clsx', { returns: 'primitive', inspects: true }],
    ['class-variance-authority.cva react-native.StyleSheet.create', PURE],
    ['nanoid.nanoid uuid.v4 uuid.v7', RANDOM],
  ]),

  ...below('styled-components zod valibot yup', [['*', INSPECTION]]),
  ...below('', [
    ['styled-components', INSPECTION],
    ['@emotion/styled', callsOption(1, 'shouldForwardProp')],
    ['@emotion/styled.*', PURE],
  ]),
  ...below('@emotion/react', [['css keyframes', INSPECTION]]),

  ...below('lodash underscore', [
    ['filter groupBy map', calls(1, 'for-each', INSPECTION)],
    ['debounce throttle', INSPECTION],
    ['memoize once', PURE],
    ['assign defaults extend', { changes: 'argument', returns: 'argument', inspects: true }],
  ]),
  ...below('underscore', [['each forEach', calls(1, 'for-each', INSPECTION)]]),
  ...below('lodash', [
    ['each forEach forOwn', calls(1, 'until-exactly-false', INSPECTION)],
    ['flatMap keyBy mapValues', calls(1, 'for-each', INSPECTION)],
    ['defaultsDeep merge set', { changes: 'argument', returns: 'argument', inspects: true }],
    ['mergeWith', calls(2, 'maybe', { changes: 'argument', returns: 'argument', inspects: true })],
  ]),
];

/** Below a `*`, these run a schema and the functions that it was given, or reach the package's settings. */
export const IMPURE_MEMBERS: ReadonlyMap<string, RegExp> = new Map([
  [
    'zod',
    /^((safe)?([pP]arse|([dD]e|[eE]n)code)|validate|implement)(Async)?$|^(spa|is[A-Z]\w+|unwrap|apply|clone|compile|withParser|(from|to)JSONSchema|\w+Error|setErrorMap|config|register|globalRegistry)$/,
  ],
  ['valibot', /^(assert|is|(safe)?[pP]arser?(Async)?|(get|set|delete)[A-Z]\w+)$/],
  [
    'yup',
    /^((isValid|validate)(Sync)?(At)?|cast|isType|describe|resolve|reach|builder|getDefault|withMutation|setLocale|addMethod)$/,
  ],
]);
