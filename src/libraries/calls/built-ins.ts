// The functions of the language, of Node and of browsers.
import { below, calls, CONVERSION, PURE, QUERY, type Descriptor } from './descriptor.js';

const NEW_ARRAY: Descriptor = { returns: 'array' };
const INSPECTION: Descriptor = { inspects: true };
const CHANGES_RECEIVER: Descriptor = { changes: 'receiver' };
const backwards = (descriptor: Descriptor): Descriptor => ({
  ...descriptor,
  callback: { ...descriptor.callback!, isBackwards: true },
});

/** As `Array.prototype.map`. */
export const METHODS = [
  ...below('Array.prototype', [
    ['includes indexOf lastIndexOf', QUERY],
    ['join toString toLocaleString', CONVERSION],
    ['at entries keys values', PURE],
    ['concat flat slice toReversed toSpliced with', NEW_ARRAY],
    ['forEach', calls(0, 'for-each', QUERY)],
    ['filter flatMap map', calls(0, 'for-each', NEW_ARRAY)],
    ['every', calls(0, 'until-false', QUERY)],
    ['some findIndex', calls(0, 'until-true', QUERY)],
    ['find', calls(0, 'until-true')],
    ['findLastIndex', backwards(calls(0, 'until-true', QUERY))],
    ['findLast', backwards(calls(0, 'until-true'))],
    ['reduce', calls(0, 'folds')],
    ['reduceRight', backwards(calls(0, 'folds'))],
    ['toSorted', calls(0, 'compares', { returns: 'array', inspects: true })],
    ['sort', calls(0, 'compares', { changes: 'receiver', returns: 'receiver', inspects: true })],
    ['push unshift', { changes: 'receiver', returns: 'primitive' }],
    ['pop shift', CHANGES_RECEIVER],
    ['splice', { changes: 'receiver', returns: 'array' }],
    ['copyWithin fill reverse', { changes: 'receiver', returns: 'receiver' }],
  ]),
  ...below('Map.prototype Set.prototype', [
    ['has', QUERY],
    ['entries keys values', PURE],
    ['forEach', calls(0, 'for-each', QUERY)],
    ['clear delete', { changes: 'receiver', returns: 'primitive' }],
  ]),
  ...below('Map.prototype', [
    ['get', PURE],
    ['set', { changes: 'receiver', returns: 'receiver' }],
  ]),
  ...below('Set.prototype', [['add', { changes: 'receiver', returns: 'receiver' }]]),
  ...below('String.prototype', [
    [
      `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare normalize padEnd padStart
      repeat search slice startsWith substr substring toLocaleLowerCase toLocaleUpperCase toLowerCase toString toUpperCase
      trim trimEnd trimStart valueOf`,
      CONVERSION,
    ],
    ['split', { returns: 'array', inspects: true }],
    ['match matchAll', INSPECTION],
    ['replace replaceAll', calls(1, 'for-matches', CONVERSION)],
  ]),
  ...below('Number.prototype', [['toFixed toPrecision', CONVERSION]]),
  ...below('RegExp.prototype', [
    ['exec', INSPECTION],
    ['test', CONVERSION],
  ]),
  ...below('Promise.prototype', [['catch finally then', { returns: 'promise' }]]),
  ...below('Function.prototype', [['bind', PURE]]),
  ...below('Object.prototype', [['hasOwnProperty isPrototypeOf propertyIsEnumerable toString', QUERY]]),
];

/** Called with `new` or without. */
export const GLOBAL_FUNCTIONS = [
  ...below('', [
    ['Boolean Array.isArray', QUERY],
    [
      `BigInt Number String Symbol Symbol.for decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
      parseFloat parseInt String.fromCharCode String.fromCodePoint String.raw Date.UTC Date.parse`,
      CONVERSION,
    ],
    ['Array Array.of', NEW_ARRAY],
    ['Array.from', calls(1, 'for-each', NEW_ARRAY)],
    ['Object.groupBy Map.groupBy', calls(1, 'for-each')],
    ['Map Set WeakMap WeakSet WeakRef Proxy AbortController EventTarget TextDecoder TextEncoder', PURE],
    [
      `Error RangeError SyntaxError TypeError RegExp URL URLSearchParams structuredClone ArrayBuffer DataView Int8Array
      Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array Buffer.alloc
      Buffer.from Intl.Collator Intl.ListFormat Intl.NumberFormat Intl.PluralRules Intl.Segmenter`,
      INSPECTION,
    ],
    ['Date Intl.DateTimeFormat', { readsOutside: true, inspects: true }],
    ['Date.now Math.random performance.now process.cwd crypto.randomUUID', { ...QUERY, readsOutside: true }],
    ['JSON.parse', calls(1, 'once', INSPECTION)],
    ['JSON.stringify', calls(1, 'once', CONVERSION)],
    ['Promise', calls(0, 'once', { returns: 'promise' })],
    ['Reflect.apply Reflect.construct', calls(0, 'once')],
  ]),
  ...below('Math', [
    ['abs atan atan2 ceil cos exp floor hypot log log10 log2 max min pow round sign sin sqrt tan trunc', CONVERSION],
  ]),
  ...below('Number', [
    ['isFinite isInteger isNaN isSafeInteger', QUERY],
    ['parseFloat parseInt', CONVERSION],
  ]),
  ...below('Promise', [['all allSettled any race reject resolve', { returns: 'promise' }]]),
  ...below('Object', [
    ['hasOwn is isFrozen', QUERY],
    ['create fromEntries getOwnPropertyDescriptor getPrototypeOf', PURE],
    ['entries getOwnPropertyNames keys values', NEW_ARRAY],
    [
      'assign defineProperties defineProperty freeze preventExtensions seal setPrototypeOf',
      { changes: 'argument', returns: 'argument' },
    ],
  ]),
  ...below('Reflect', [
    ['has', QUERY],
    ['get', INSPECTION],
    ['ownKeys', NEW_ARRAY],
    ['defineProperty deleteProperty set setPrototypeOf', { changes: 'argument', returns: 'primitive' }],
  ]),
  ...below('console', [['debug error info log warn', { ...CONVERSION, changes: 'outside' }]]),
];

export const BROWSER_FUNCTIONS = [
  ...below('document', [['createDocumentFragment createElement createElementNS createTextNode', INSPECTION]]),
  ...below('', [['CSS.supports getComputedStyle matchMedia', { readsOutside: true, inspects: true }]]),
];

/** As `module.export`, without `node:`. */
export const NODE_FUNCTIONS = [
  ...below('path path.posix', [
    ['basename dirname extname isAbsolute join normalize', QUERY],
    ['relative resolve', { ...QUERY, readsOutside: true }],
  ]),
  ...below('url', [['fileURLToPath pathToFileURL', INSPECTION]]),
  ...below('util', [['callbackify debuglog deprecate promisify', PURE]]),
  ...below('', [['async_hooks.AsyncLocalStorage events events.EventEmitter module.createRequire', PURE]]),
];
