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

/** Functions of the globals that change their first argument. */
export const CHANGES_ARGUMENT = words(
  'assign defineProperties defineProperty deleteProperty freeze preventExtensions seal set setPrototypeOf',
);

export const ONLY_READS = words(
  `at bind charAt charCodeAt codePointAt concat endsWith entries every filter find findIndex findLast flat flatMap forEach
  has hasOwnProperty includes indexOf join keys lastIndexOf map match padEnd padStart reduce repeat replace replaceAll
  slice some split startsWith substr substring test toFixed toLowerCase toSorted toString toUpperCase trim trimEnd
  trimStart values`,
);

/** Those that take a plain value or a function as their second argument, and call it if it is a function. */
export const MAY_CALL_BACK = words('parse replace replaceAll stringify');

/** Those of the methods above, and of the globals' functions, that call what they are given. */
export const CALLS_BACK = words(
  'Promise apply construct every filter find findIndex findLast flatMap forEach from groupBy map reduce some sort toSorted',
);

/** Methods that change an array, a map or a set. Whether the receiver is one is decided where its shape is known. */
export const COLLECTION_MUTATORS = words(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear',
);

/** Methods that call their callback before they return. */
export const SYNCHRONOUS_METHODS = words(
  'forEach map flatMap filter reduce reduceRight some every find findIndex findLast findLastIndex sort toSorted from replace replaceAll',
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

/** Methods that conversions and `await` call. */
export const CALLED_IMPLICITLY = words('then toJSON toString valueOf');
