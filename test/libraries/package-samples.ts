import { Component } from 'react';
import { createStore } from 'zustand/vanilla';
import { writable } from 'svelte/store';
import { fn, like, type SampleRow } from './observe.js';

const state = () => fn(() => ({ count: 0 }));
const nested = () => [{ a: { b: 1 } }, { a: { c: fn() }, d: like() }];
const collections = [() => [['b', 'c', 'a'], fn()], () => [{ x: 'b', y: 'c' }, fn()]];

export const PACKAGE_SAMPLES: Record<string, SampleRow[]> = {
  'react preact preact/compat': [
    ['createContext', () => [like()], () => [fn()]],
    ['createElement', () => [fn(), { onClick: fn() }, fn()]],
    ['createRef', () => []],
  ],
  'react preact/compat': [
    ['forwardRef lazy', () => [fn()]],
    ['memo', () => [fn(), fn()]],
  ],
  vue: [
    ['computed', () => [fn()], () => [{ get: fn(), set: fn() }]],
    ['defineAsyncComponent', () => [fn()], () => [{ loader: fn() }]],
    ['defineComponent', () => [{ setup: fn(), data: fn() }], () => [fn(), { props: ['a'] }]],
    ['reactive readonly ref shallowRef markRaw', () => [{ a: like(), b: fn() }]],
    ['watchEffect watchSyncEffect', () => [fn()]],
    ['watch', () => [fn(), fn()]],
  ],
  'solid-js': [['batch createMemo createRoot untrack', () => [fn()]]],
  '@preact/signals @preact/signals-core @preact/signals-react': [['batch effect', () => [fn()]]],
  zustand: [['. create createStore', () => [state()]]],
  'zustand/vanilla': [['. createStore', () => [state()]]],
  'zustand/middleware': [
    ['devtools persist', () => [state(), { name: 'a', storage: { getItem: () => null, setItem() {} } }]],
    ['subscribeWithSelector', () => [state()]],
    ['combine', () => [{ a: fn() }, state()]],
  ],
  redux: [['createStore legacy_createStore', () => [state()], () => [state(), fn((next) => next)]]],
  '@reduxjs/toolkit': [
    ['configureStore', () => [{ reducer: state(), middleware: fn(() => []) }]],
    ['createAction', () => ['a', fn()]],
    ['createAsyncThunk', () => ['a', fn(), { condition: fn() }]],
    [
      'createSlice',
      () => [
        { name: 'a', initialState: { b: [] }, reducers: { c: fn() }, extraReducers: fn(), selectors: { d: fn() } },
      ],
      () => [{ name: 'a', initialState: state(), reducers: fn(() => ({})) }],
    ],
  ],
  '@reduxjs/toolkit reselect': [['createSelector', () => [fn(), fn()], () => [[fn()], fn(), { devModeChecks: {} }]]],
  '@reduxjs/toolkit/query @reduxjs/toolkit/query/react': [
    ['createApi', () => [{ baseQuery: fn(), endpoints: fn(() => ({})) }]],
  ],
  'jotai jotai/vanilla': [
    ['atom', () => [like()], () => [fn(), fn()]],
    ['createStore', () => []],
  ],
  'svelte/store': [
    ['readable writable', () => [like(), fn()]],
    ['derived', () => [{ subscribe: fn(writable(1).subscribe) }, fn()]],
  ],
  '': [
    ['@vue/reactivity.effect mobx.runInAction', () => [fn()]],
    ['zustand/traditional.createWithEqualityFn', () => [state(), fn()]],
    ['zustand/middleware/immer.immer', () => [state()]],
    ['immer.produce', () => [{ a: {} }, fn(() => {})]],
    ['jotai/utils.atomFamily memoize-one', () => [fn(), fn()]],
    ['jotai-scope.createIsolation nanoid.nanoid', () => []],
    ['uuid.v4 uuid.v7', () => []],
    ['pinia.defineStore', () => ['a', fn()], () => ['a', { state: fn(), getters: { b: fn() }, actions: { c: fn() } }]],
    ['mobx-react.observer mobx-react-lite.observer', () => [fn()]],
    [
      'mobx-react.observer',
      () => [
        class extends Component {
          render() {}
        },
      ],
    ],
    ['debug', () => ['a']],
    ['classnames clsx clsx.clsx', () => ['a', { b: true }, [fn()]]],
    ['class-variance-authority.cva', () => ['a', { variants: { b: { c: 'd' } } }]],
    ['styled-components @emotion/styled', () => [fn()], () => ['div', { shouldForwardProp: fn() }]],
    ['@emotion/react.css @emotion/react.keyframes', () => [{ color: 'red' }]],
  ],
  'lodash underscore': [
    ['each filter forEach groupBy map', ...collections],
    ['debounce throttle', () => [fn(), 1, { leading: true }]],
    ['memoize once', () => [fn(), fn()]],
    ['assign defaults extend', nested],
  ],
  lodash: [
    ['flatMap forOwn keyBy mapValues', ...collections],
    ['defaultsDeep merge', nested],
    ['set', () => [{ a: {} }, 'a.b', fn()]],
    ['mergeWith', () => [...nested(), fn(() => {})], () => [{}, {}, fn()]],
  ],
};

/** Uses the function that a `by-result` call returns. All of them are zustand's middleware. */
export const useResult = (creator) => createStore(creator);
