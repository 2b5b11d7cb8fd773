// The functions of well-known packages, as `package.export`.
import { below, calls, PURE, type Descriptor } from './descriptor.js';

/** Its callback is known, and the rest is not. */
const ACTS: Descriptor = { changes: 'outside' };
const INSPECTION: Descriptor = { inspects: true };
const RANDOM: Descriptor = { returns: 'primitive', readsOutside: true };

export const PACKAGE_FUNCTIONS = [
  ...below('react preact/compat', [['createContext createElement createRef forwardRef lazy memo', PURE]]),
  ...below('preact', [['createContext createElement createRef', PURE]]),
  ...below('vue', [
    ['computed defineAsyncComponent defineComponent reactive readonly ref shallowRef', PURE],
    ['markRaw', { changes: 'argument', returns: 'argument' }],
    ['watchEffect watchSyncEffect', calls(0, 'once', ACTS)],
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
    ['configureStore', { ...ACTS, callback: { argument: 0, key: 'middleware', runs: 'once' } }],
    ['createAction createAsyncThunk createSelector createSlice', PURE],
  ]),
  ...below('@reduxjs/toolkit/query @reduxjs/toolkit/query/react', [
    ['createApi', { ...ACTS, callback: { argument: 0, key: 'endpoints', runs: 'once' } }],
  ]),
  ...below('jotai jotai/vanilla', [['atom createStore', PURE]]),
  ...below('svelte/store', [['derived readable writable', PURE]]),
  ...below('mobx', [['runInAction', calls(0, 'once', ACTS)]]),
  ...below('immer', [['produce', calls(1, 'once', ACTS)]]),
  ...below('', [
    ['jotai/utils.atomFamily jotai-scope.createIsolation pinia.defineStore reselect.createSelector', PURE],
    ['mobx-react.observer mobx-react-lite.observer memoize-one debug', PURE],
    ['classnames clsx clsx.clsx', { returns: 'primitive', inspects: true }],
    ['class-variance-authority.cva react-native.StyleSheet.create', PURE],
    ['nanoid.nanoid uuid.v4 uuid.v7', RANDOM],
  ]),

  ...below('styled-components @emotion/styled zod valibot yup', [['. *', PURE]]),
  ...below('@emotion/react', [['css keyframes', INSPECTION]]),

  ...below('lodash underscore', [
    ['each filter forEach groupBy map', calls(1, 'for-each')],
    ['debounce memoize once throttle', PURE],
    ['assign defaults extend', { changes: 'argument', returns: 'argument', inspects: true }],
  ]),
  ...below('lodash', [
    ['flatMap forOwn keyBy mapValues', calls(1, 'for-each')],
    ['defaultsDeep merge set', { changes: 'argument', returns: 'argument', inspects: true }],
    ['mergeWith', calls(2, 'maybe', { changes: 'argument', returns: 'argument', inspects: true })],
  ]),
];

/** Below a `*`, these run a schema and the functions that it was given, or change the package's settings. */
export const IMPURE_MEMBER =
  /^((assert|is|isValid|(safe)?[pP]arse|validate|cast|(safe)?([dD]e|[eE]n)code)(At)?(Async|Sync)?|config|set[A-Z]\w+|addMethod|register)$/;
