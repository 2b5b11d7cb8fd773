// What the language itself offers, by whether using it can be noticed.

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** Globals that no code is expected to change, and whose functions change nothing but their arguments. */
export const LANGUAGE_GLOBALS = words(
  `Array ArrayBuffer BigInt BigInt64Array BigUint64Array Boolean Buffer DataView Date Error Float32Array Float64Array
  Function Infinity Int16Array Int32Array Int8Array Intl JSON Map Math NaN Number Object Promise Proxy RangeError Reflect
  RegExp Set String Symbol SyntaxError TextDecoder TextEncoder TypeError URL URLSearchParams Uint16Array Uint32Array
  Uint8Array Uint8ClampedArray WeakMap WeakRef WeakSet __dirname __filename arguments decodeURI decodeURIComponent
  encodeURI encodeURIComponent exports isFinite isNaN module parseFloat parseInt require structuredClone undefined`,
);

export const ARRAY_MAKERS = /^(Array(\.from|\.of)?|Object\.(keys|values|entries)|Buffer\.alloc(Unsafe)?)$/;

export const OBJECT_MAKERS = /^Object\.(create|assign|fromEntries)$/;

export const TYPED_ARRAY = /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

export const ARRAY_METHODS: ReadonlySet<string> = new Set([
  'split',
  'map',
  'flatMap',
  'filter',
  'fill',
  'sort',
  'toSorted',
]);

export const PROPERTY_WRITER_NAMES = /^(assign|de(fine|lete)Propert)/;

export const PROPERTY_WRITERS =
  /^(Object\.(assign|defineProperty|defineProperties)|Reflect\.(set|defineProperty|deleteProperty))$/;

export const FACTORY_NAME = /^(create|make)[^a-z]/;
