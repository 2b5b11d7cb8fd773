import { fn, iterable, like, type SampleRow } from './observe.js';

/** Its items are out of order, and one notices a conversion. */
const list = () => ['b', like('c'), 'a'];
const map = () => new Map(list().map((item, index) => [index, item]));
const set = () => new Set(list());
const key = {};

export const BUILT_IN_SAMPLES: Record<string, SampleRow[]> = {
  'Array.prototype': [
    ['includes indexOf lastIndexOf push unshift fill', () => [list(), like()], () => [list(), fn()]],
    ['join toString toLocaleString entries keys values pop shift reverse toReversed flat', () => [[...list(), [fn()]]]],
    ['at slice copyWithin', () => [list(), 1]],
    ['concat', () => [list(), list(), like(), fn()]],
    ['splice toSpliced', () => [list(), 1, 1, like(), fn()]],
    ['with', () => [list(), 1, like()]],
    ['forEach filter flatMap map every some find findIndex findLast findLastIndex', () => [list(), fn(), fn()]],
    ['reduce reduceRight', () => [list(), fn(() => ({})), fn()]],
    ['sort toSorted', () => [list(), fn(() => -1)], () => [list()]],
  ],
  'Map.prototype': [
    ['has get delete', () => [map(), 1], () => [map(), like()]],
    ['entries keys values clear', () => [map()]],
    ['forEach', () => [map(), fn(), fn()]],
    ['set', () => [map(), like(), fn()]],
  ],
  'Set.prototype': [
    ['has add delete', () => [set(), 'a'], () => [set(), like()], () => [set(), fn()]],
    ['entries keys values clear', () => [set()]],
    ['forEach', () => [set(), fn(), fn()]],
  ],
  'String.prototype': [
    [
      `at charAt charCodeAt codePointAt concat endsWith includes indexOf lastIndexOf localeCompare padEnd padStart repeat
      search slice startsWith substr substring split match matchAll`,
      () => ['a1b', like()],
      () => ['a1b', fn()],
    ],
    ['normalize toLocaleLowerCase toLocaleUpperCase toLowerCase toUpperCase trim trimEnd trimStart', () => [like('a')]],
    ['toString valueOf', () => ['a']],
    ['replace replaceAll', () => ['aba', /a/g, fn()], () => ['b', /a/g, fn()], () => ['a', like('a'), like()]],
  ],
  'Number.prototype': [['toFixed toPrecision toExponential', () => [1.5, like()]]],
  'RegExp.prototype': [['exec test', () => [/a/, like('a')], () => [/a/g, 'a']]],
  'Promise.prototype': [
    ['catch finally then', () => [Promise.resolve(), fn(), fn()], () => [Promise.reject(new Error()), fn(), fn()]],
  ],
  'Function.prototype': [['bind', () => [fn(), like(), fn()]]],
  'Object.prototype': [
    ['hasOwnProperty propertyIsEnumerable', () => [like(), 'part']],
    ['isPrototypeOf', () => [like(), like()]],
    ['toString', () => [{ [Symbol.toStringTag]: 'Tag' }]],
  ],
  '': [
    ['Boolean Array.isArray Array Array.of WeakRef Buffer.isBuffer ArrayBuffer.isView', () => [like()], () => [fn()]],
    [
      `BigInt Number String Symbol Symbol.for decodeURI decodeURIComponent encodeURI encodeURIComponent isFinite isNaN
      parseFloat parseInt String.fromCharCode String.fromCodePoint Date.UTC atob btoa RegExp ArrayBuffer`,
      () => [like('1234')],
    ],
    ['String.raw', () => [{ raw: ['a', 'b'] }, like()]],
    ['Date.parse', () => [like('2020-01-01T00:00')]],
    ['Date', () => [], () => [like()]],
    ['Array.from Object.groupBy Map.groupBy', () => [list(), fn(), fn()], () => [iterable(1, 2), fn()]],
    ['Map WeakMap Object.fromEntries', () => [iterable([key, fn()])]],
    ['Set WeakSet', () => [iterable(like(), fn())]],
    ['Proxy', () => [like(), { get: fn(), ownKeys: fn() }]],
    ['AbortController EventTarget TextEncoder Date.now Math.random performance.now process.cwd', () => []],
    ['crypto.randomUUID', () => []],
    ['TextDecoder', () => ['utf-8', { fatal: true }]],
    ['Error EvalError RangeError ReferenceError SyntaxError TypeError URIError', () => [like(), { cause: fn() }]],
    ['AggregateError', () => [iterable(fn()), like()]],
    ['URL URL.canParse', () => [like('file:///a')]],
    ['URLSearchParams structuredClone', () => [{ a: 'b' }]],
    ['DataView', () => [new ArrayBuffer(2), like()]],
    [
      `Int8Array Int16Array Int32Array Uint8Array Uint8ClampedArray Uint16Array Uint32Array Float32Array Float64Array
      BigInt64Array BigUint64Array Buffer.from`,
      () => [[like('1')]],
    ],
    ['Buffer.alloc', () => [2, like()]],
    [
      `Intl.Collator Intl.DateTimeFormat Intl.ListFormat Intl.NumberFormat Intl.PluralRules Intl.RelativeTimeFormat
      Intl.Segmenter`,
      () => ['en', { localeMatcher: 'lookup' }],
    ],
    ['JSON.parse', () => [like('1'), fn()], () => ['[1]']],
    ['JSON.stringify', () => [like(), fn()], () => [{ a: fn() }]],
    ['Promise', () => [fn()]],
    ['Reflect.apply', () => [fn(), like(), { length: 1, 0: fn() }]],
    ['Reflect.construct', () => [fn(), { length: 1, 0: fn() }]],
  ],
  Math: [
    [
      `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot imul log log10
      log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc`,
      () => [like(), like()],
    ],
  ],
  Number: [['isFinite isInteger isNaN isSafeInteger parseFloat parseInt', () => [like()]]],
  Promise: [
    ['all allSettled any race', () => [iterable(fn(), { then: fn() })]],
    ['reject resolve', () => [fn()], () => [{ then: fn() }]],
    ['withResolvers', () => []],
  ],
  Object: [
    ['hasOwn is getOwnPropertyDescriptor', () => [like(), 'part']],
    [
      `isExtensible isFrozen isSealed getPrototypeOf getOwnPropertyDescriptors getOwnPropertyNames getOwnPropertySymbols
      entries keys values freeze preventExtensions seal`,
      () => [{ a: like(), b: fn() }],
    ],
    ['create defineProperties', () => [like(), { a: { get: fn() } }]],
    ['defineProperty', () => [like(), 'a', { get: fn() }]],
    ['assign setPrototypeOf', () => [{}, { a: like(), b: fn() }]],
  ],
  Reflect: [
    ['has get deleteProperty getOwnPropertyDescriptor', () => [like(), 'part']],
    ['ownKeys getPrototypeOf', () => [like()]],
    ['defineProperty', () => [like(), 'a', { get: fn() }]],
    ['set', () => [{}, 'a', fn()], () => [Object.create(like(), { a: { set: like().toString } }), 'a', 1]],
    ['setPrototypeOf', () => [{}, like()]],
  ],
  console: [['debug error info log warn', () => ['%s', like(), fn()]]],
};

export const NODE_SAMPLES: Record<string, SampleRow[]> = {
  'path path.posix': [
    ['basename dirname extname isAbsolute join normalize parse resolve', () => ['a/b.c']],
    ['relative', () => ['/', 'a']],
  ],
  url: [
    ['fileURLToPath', () => [{ href: 'file:///C:/a', protocol: 'file:', hostname: '', pathname: '/C:/a' }]],
    ['pathToFileURL', () => ['a', { windows: undefined }]],
  ],
  util: [
    ['callbackify promisify', () => [fn()]],
    ['deprecate', () => [fn(), 'Old']],
    ['debuglog', () => ['section', fn()]],
  ],
  '': [
    ['async_hooks.AsyncLocalStorage', () => []],
    ['events events.EventEmitter', () => [{ captureRejections: true }]],
    ['module.createRequire', () => [import.meta.url]],
  ],
};

export const BROWSER_SAMPLES: Record<string, SampleRow[]> = {
  document: [
    ['createDocumentFragment', () => []],
    ['createElement createTextNode', () => [like('p')]],
    ['createElementNS', () => [null, like('p')]],
  ],
  '': [
    ['CSS.supports matchMedia', () => [like('(width: 1px)')]],
    ['getComputedStyle', () => [document.body, like('::before')]],
  ],
};
