// The functions of the language, of Node and of browsers.
import { below, calls, CONVERSION, INSPECTION, PURE, QUERY, type Descriptor } from './descriptor.js';

const NEW_ARRAY: Descriptor = { returns: 'array' };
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
  ...below('Number.prototype', [['toExponential toFixed toPrecision', CONVERSION]]),
  ...below('RegExp.prototype', [
    // With the flag `g` or `y`, they move `lastIndex`.
    ['exec', { ...INSPECTION, changes: 'receiver' }],
    ['test', { ...CONVERSION, changes: 'receiver' }],
  ]),
  ...below('Promise.prototype', [['catch finally then', { returns: 'promise' }]]),
  ...below('Function.prototype', [['bind', PURE]]),
  ...below('Object.prototype', [
    ['hasOwnProperty isPrototypeOf propertyIsEnumerable', QUERY],
    ['toString', CONVERSION],
  ]),
];

/** Called with `new` or without. */
export const GLOBAL_FUNCTIONS = [
  ...below('', [
    ['Boolean Array.isArray ArrayBuffer.isView Buffer.isBuffer', QUERY],
    [
      `BigInt Number String Symbol Symbol.for decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
      parseFloat parseInt String.fromCharCode String.fromCodePoint String.raw Date.UTC atob btoa URL.canParse`,
      CONVERSION,
    ],
    ['Array Array.of', NEW_ARRAY],
    ['Array.from', calls(1, 'for-each', { ...NEW_ARRAY, inspects: true })],
    ['Object.groupBy Map.groupBy', calls(1, 'for-each', INSPECTION)],
    ['WeakRef Proxy AbortController EventTarget TextEncoder Promise.withResolvers', PURE],
    ['AggregateError Error EvalError RangeError ReferenceError SyntaxError TypeError URIError', INSPECTION],
    [
      `Map Set WeakMap WeakSet RegExp URL URLSearchParams TextDecoder structuredClone ArrayBuffer DataView Int8Array
      Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array BigInt64Array
      BigUint64Array Buffer.alloc Buffer.from Intl.Collator Intl.ListFormat Intl.NumberFormat Intl.PluralRules
      Intl.RelativeTimeFormat Intl.Segmenter`,
      INSPECTION,
    ],
    ['Date Intl.DateTimeFormat', { readsOutside: true, inspects: true }],
    ['Date.parse', { ...CONVERSION, readsOutside: true }],
    ['Date.now Math.random performance.now process.cwd crypto.randomUUID', { ...QUERY, readsOutside: true }],
    ['JSON.parse', calls(1, 'once', INSPECTION)],
    ['JSON.stringify', calls(1, 'once', CONVERSION)],
    ['Promise', calls(0, 'once', { returns: 'promise' })],
    ['Reflect.apply Reflect.construct', calls(0, 'once', INSPECTION)],
  ]),
  ...below('Math', [
    [
      `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot imul log log10
      log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc`,
      CONVERSION,
    ],
  ]),
  ...below('Number', [
    ['isFinite isInteger isNaN isSafeInteger', QUERY],
    ['parseFloat parseInt', CONVERSION],
  ]),
  ...below('Promise', [
    ['all allSettled any race resolve', { returns: 'promise', inspects: true }],
    ['reject', { returns: 'promise' }],
  ]),
  ...below('Object', [
    ['hasOwn is isExtensible isFrozen isSealed', QUERY],
    ['getOwnPropertyDescriptor getOwnPropertyDescriptors getPrototypeOf', PURE],
    ['create fromEntries', INSPECTION],
    ['getOwnPropertyNames getOwnPropertySymbols keys', NEW_ARRAY],
    ['entries values', { ...NEW_ARRAY, inspects: true }],
    ['assign defineProperties defineProperty', { changes: 'argument', returns: 'argument', inspects: true }],
    ['freeze preventExtensions seal setPrototypeOf', { changes: 'argument', returns: 'argument' }],
  ]),
  ...below('Reflect', [
    ['has', QUERY],
    ['get', INSPECTION],
    ['getOwnPropertyDescriptor getPrototypeOf', PURE],
    ['ownKeys', NEW_ARRAY],
    ['defineProperty set', { ...CONVERSION, changes: 'argument' }],
    ['deleteProperty setPrototypeOf', { changes: 'argument', returns: 'primitive' }],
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
    ['parse', PURE],
    ['relative resolve', { ...QUERY, readsOutside: true }],
  ]),
  ...below('url', [
    ['fileURLToPath', INSPECTION],
    ['pathToFileURL', { readsOutside: true, inspects: true }],
  ]),
  ...below('util', [['callbackify debuglog deprecate promisify', PURE]]),
  ...below('', [
    ['async_hooks.AsyncLocalStorage module.createRequire', PURE],
    ['events events.EventEmitter', INSPECTION],
  ]),
];
