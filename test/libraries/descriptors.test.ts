// Each descriptor, held against the real function.
//
// No sample gives an object where a number, a key or a name is expected, or an array with a getter for an item.
// The language would run that code, but types forbid the first and ordinary programs do not write the second.
import { Console } from 'node:console';
import os from 'node:os';
import { Writable } from 'node:stream';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { BROWSER_FUNCTIONS, GLOBAL_FUNCTIONS, METHODS, NODE_FUNCTIONS } from '../../src/libraries/calls/built-ins.js';
import { below, type Descriptor } from '../../src/libraries/calls/descriptor.js';
import { changesReceiver, describeExport, describeGlobal } from '../../src/libraries/calls/look-up.js';
import { PACKAGE_FUNCTIONS } from '../../src/libraries/calls/packages.js';
import { launchChromium } from '../support/chromium.js';
import { BROWSER_SAMPLES, BUILT_IN_SAMPLES, NODE_SAMPLES } from './built-in-samples.js';
import { checkRuns, VARIANTS } from './check.js';
import { fn, functionAt, observe, type Sample, type SampleRow } from './observe.js';
import { PACKAGE_SAMPLES, useResult } from './package-samples.js';

/** It is written in Flow and needs the native half of an app. It returns its argument, frozen in development. */
const NOT_RUN = 'react-native.StyleSheet.create';
const NEWER_THAN_NODE_20 = ['Object.groupBy', 'Map.groupBy', 'Promise.withResolvers'];
/** Says once that it is deprecated, which no order of calls can make harmful. */
const WARNS = 'jotai/utils.atomFamily';
/** Later versions have no default export. */
const OLDER_VERSIONS = { zustand: 'zustand3', 'zustand/vanilla': 'zustand3/vanilla' };

const rowsOf = (table: Record<string, SampleRow[]>) =>
  Object.entries(table).flatMap(([owners, rows]) =>
    rows.flatMap(([names, ...samples]) => below(owners, [[names, {}]]).map(([name]) => ({ name, samples }))),
  );
const SAMPLES = [BUILT_IN_SAMPLES, NODE_SAMPLES, BROWSER_SAMPLES, PACKAGE_SAMPLES].flatMap(rowsOf);
const samplesOf = (name: string) => SAMPLES.flatMap((row) => (row.name === name ? row.samples : []));
/** wildcards.test.ts has the rest. */
const NAMED_EXPORTS = PACKAGE_FUNCTIONS.filter(([name]) => !name.endsWith('*') && name !== NOT_RUN);

async function exported(name: string) {
  const [specifier, ...steps] = name.split('.');
  const module = await import(OLDER_VERSIONS[name] ?? specifier);
  const roots = [module, module.default, module.default?.default];
  return roots.map((root) => functionAt(root, steps)).find(Boolean);
}

/** Returns a function that tells whether anything was printed, put on a timer or made global since. */
function watchOutside() {
  const write = vi.fn((_chunk, _encoding, done) => done());
  vi.stubGlobal('console', new Console(new Writable({ write })));
  const timers = (['setTimeout', 'setInterval', 'setImmediate'] as const).map((name) => vi.spyOn(globalThis, name));
  const globals = Reflect.ownKeys(globalThis).length;
  onTestFinished(() => void vi.unstubAllGlobals().restoreAllMocks());
  return () =>
    [write, ...timers].some(({ mock }) => mock.calls.length > 0) || Reflect.ownKeys(globalThis).length > globals;
}

/** Whether the result is another at a later time, in another folder and time zone. */
function dependsOnOutside(call: () => unknown) {
  const home = process.cwd();
  const [first, second] = [
    [home, 'UTC'],
    [os.tmpdir(), 'America/Lima'],
  ].map(([folder, zone]) => {
    for (const start = Date.now(); Date.now() === start;);
    vi.stubEnv('TZ', zone);
    process.chdir(folder);
    try {
      const result = call();
      if (result instanceof Intl.DateTimeFormat) return result.resolvedOptions().timeZone;
      return Object(result) !== result || result instanceof URL ? String(result) : undefined;
    } finally {
      process.chdir(home);
      vi.unstubAllEnvs();
    }
  });
  return first !== second;
}

function check(name: string, descriptor: Descriptor, find: () => unknown, samples: Sample[], isPackage = false) {
  const hasChangedOutside = watchOutside();
  const callee = find();
  const options = {
    isMethod: name.includes('.prototype.'),
    use: descriptor.callback?.runs === 'by-result' ? useResult : undefined,
  };
  const runs = samples.flatMap((sample) =>
    VARIANTS.map((variant) => ({ ...variant, ...observe(callee, sample, { ...options, ...variant }) })),
  );
  checkRuns(descriptor, runs, isPackage);
  if (isPackage && descriptor.changes === 'outside') return;
  if (name !== WARNS) expect(hasChangedOutside(), 'changes outside').toBe(descriptor.changes === 'outside');
  const readsOutside = samples.some((sample) => dependsOnOutside(() => observe(callee, sample, options).result));
  expect(readsOutside, 'reads outside').toBe(Boolean(descriptor.readsOutside));
}

test('each descriptor has a sample, and each sample a descriptor', () => {
  const names = [METHODS, GLOBAL_FUNCTIONS, NODE_FUNCTIONS, BROWSER_FUNCTIONS, NAMED_EXPORTS]
    .flat()
    .map(([name]) => name);
  expect([...new Set(SAMPLES.map(({ name }) => name))].sort()).toEqual(names.sort());
});

test.for([...METHODS, ...GLOBAL_FUNCTIONS])('%s', ([name, descriptor], { skip }) => {
  const find = () => functionAt(globalThis, name.split('.'));
  skip(!find() && NEWER_THAN_NODE_20.includes(name), `Node ${process.version} lacks it`);
  check(name, descriptor, find, samplesOf(name));
});

test.for(NODE_FUNCTIONS)('node:%s', async ([name, descriptor]) => {
  // `EventEmitter` does not insist on `new`, but needs it.
  const { EventEmitter } = await import('node:events');
  const callee = name.startsWith('events') ? (...args) => new EventEmitter(...args) : await exported(`node:${name}`);
  check(name, descriptor, () => callee, samplesOf(name));
});

test.for(NAMED_EXPORTS)('package %s', async ([name, descriptor]) => {
  const callee = await exported(name);
  check(name, descriptor, () => callee, samplesOf(name), true);
});

test('the functions of browsers', async (context) => {
  const browser = await launchChromium(context);
  context.onTestFinished(() => browser.close());
  const page = await browser.newPage({ offline: true });
  const contents = "export * from './observe.js'; export * from './built-in-samples.js';";
  const stdin = { contents, resolveDir: import.meta.dirname };
  const [script] = buildSync({ stdin, bundle: true, write: false, globalName: 'tools', logLevel: 'error' }).outputFiles;
  await page.addScriptTag({ content: script.text });
  for (const [name, descriptor] of BROWSER_FUNCTIONS) {
    const { runs, changesPage } = await page.evaluate(
      ([name, variants]) => {
        const { BROWSER_SAMPLES, observe, functionAt } = globalThis.tools;
        const [owner, key] = name.startsWith('document.') ? name.split('.') : ['', name];
        const [, ...samples] = BROWSER_SAMPLES[owner].find(([names]) => names.split(' ').includes(key));
        const watcher = new MutationObserver(() => {});
        watcher.observe(document, { subtree: true, childList: true, attributes: true });
        const callee = functionAt(globalThis, name.split('.'));
        const runs = samples.flatMap((sample) =>
          variants.map((variant) => ({ ...variant, ...observe(callee, sample, variant), result: undefined })),
        );
        return { runs, changesPage: watcher.takeRecords().length > 0 };
      },
      [name, VARIANTS] as const,
    );
    expect.soft(() => checkRuns(descriptor, runs, false), name).not.toThrow();
    expect.soft(changesPage, name).toBe(descriptor.changes === 'outside');
  }
});

describe.for([
  ['Array', () => [2, 1, 3]],
  ['Map', () => new Map([[1, 1]])],
  ['Set', () => new Set([1])],
] as const)('%s.prototype', ([kind, make]) => {
  const { prototype } = globalThis[kind];
  const methods = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(
    ([key, { value }]) => typeof value === 'function' && key !== 'constructor',
  );

  test('each method that changes its receiver or calls back is described so', () => {
    const tries = [() => [], () => [1], () => [0, 1], () => [fn(() => -1)], () => [7, fn()]];
    for (const [key, { value }] of methods) {
      const runs = tries.map((args) => observe(value, () => [make(), ...args()], { isMethod: true }));
      const descriptor = describeGlobal(`${kind}.prototype.${key}`);
      const changes = runs.some(({ changed }) => changed.includes('receiver'));
      expect.soft([descriptor?.changes === 'receiver', changesReceiver(key)], key).toEqual([changes, changes]);
      expect.soft(Boolean(descriptor?.callback), key).toBe(runs.some(({ called }) => called.length > 0));
    }
  });
});

// A descriptor has no words for these rare forms, and to allow for them would blur each ordinary call.
describe('forms that do more than their descriptor says', () => {
  test.for<[string, Sample, RegExp]>([
    ['reselect.createSelector', () => [fn(), fn(), { memoize: fn((inner) => inner) }], /other functions/],
    ['lodash.mergeWith', () => [{}, { a: 1 }, { b: 1 }, fn()], /other functions/],
    ['uuid.v4', () => [undefined, new Uint8Array(16)], /returns/],
    ['String.prototype.match', () => ['a', /a/y], /changes/],
    ['String.prototype.replace', () => ['a', /a/y, 'b'], /changes/],
    ['structuredClone', () => ((bytes) => [bytes, { transfer: [bytes.buffer] }])(new Uint8Array(1)), /changes/],
    ['Reflect.set', () => [{}, 'a', 1, {}], /changes/],
  ])('%s', async ([name, sample, fault]) => {
    const callee = describeGlobal(name) ? functionAt(globalThis, name.split('.')) : await exported(name);
    const descriptor = describeGlobal(name) ?? describeExport(name)!;
    expect(() => check(name, descriptor, () => callee, [sample])).toThrow(fault);
  });
});
