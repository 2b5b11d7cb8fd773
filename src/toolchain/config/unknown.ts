// A configuration is read into plain data. What cannot be known is an object that remembers where it came from, and
// keeps what the configuration then does to it.
import { isObject, objectOr, stringsOf, type JsonObject } from '../../project/json.js';

const ORIGIN = Symbol('origin');

/** The key that marks an object into which something unknown was spread or merged. */
export const HAS_UNKNOWN_PART = '...';

export interface Origin {
  /** Dotted, from a package or a global: `path.resolve`, `html-webpack-plugin`. */
  name: string;
  /** The arguments, if it is the result of a call. */
  args: unknown[];
  /** What was pushed onto it. */
  added: unknown[];
}

export type Callable = (...args: unknown[]) => unknown;

/** Has no prototype, so that no key of a configuration reaches anything of ours. */
export function record(...parts: object[]): JsonObject {
  return Object.assign(Object.create(null) as JsonObject, ...parts) as JsonObject;
}

export function unknownValue(name = '', args: unknown[] = []): JsonObject {
  return Object.defineProperty(record(), ORIGIN, { value: { name, args, added: [] } });
}

export function originOf(value: unknown): Origin | undefined {
  return isObject(value) ? (value as { [ORIGIN]?: Origin })[ORIGIN] : undefined;
}

/** An object that the configuration wrote, or filled at least. */
export function isWritten(value: unknown): value is JsonObject {
  return isObject(value) && !(value instanceof RegExp) && (!originOf(value) || Object.keys(value).length > 0);
}

export function isCallable(value: unknown): value is Callable {
  return typeof value === 'function';
}

/** A list flattened, or the one value. An unknown list yields itself and what was added to it. */
export function itemsIn(value: unknown, depth = 0): unknown[] {
  if (value === undefined || value === null || value === false || depth > 4) return [];
  const items: unknown[] | undefined = Array.isArray(value) ? value : undefined;
  return items ? items.flatMap((item) => itemsIn(item, depth + 1)) : [value, ...(originOf(value)?.added ?? [])];
}

/** The value at a dotted path. */
export function valueAt(value: unknown, path: string): unknown {
  return path.split('.').reduce((holder, key) => objectOr(holder)[key], value);
}

/** Like `valueAt`, but goes through each item of a list on the way, and through each key for a `*`. */
export function valuesAt(value: unknown, path: string): unknown[] {
  const take = (holder: JsonObject, key: string): unknown[] => (key === '*' ? Object.values(holder) : [holder[key]]);
  return path
    .split('.')
    .reduce((holders, key) => itemsIn(holders).flatMap((holder) => take(objectOr(holder), key)), [value])
    .filter((found) => found !== undefined);
}

export function stringsAt(value: unknown, path: string): string[] {
  return stringsOf(itemsIn(valueAt(value, path)));
}

/** As webpack-merge and Vite's `mergeConfig` do it: objects key by key, lists one after the other. */
export function deepMerge(base: unknown, next: unknown, depth = 0): unknown {
  if (next === undefined || (originOf(next) && !isWritten(next) && base !== undefined)) return base;
  if (Array.isArray(next) && (Array.isArray(base) || originOf(base))) return [base, next].flat();
  if (!isWritten(base) || !isWritten(next) || depth > 8) return next;
  const merged = record(base);
  for (const [key, value] of Object.entries(next)) merged[key] = deepMerge(merged[key], value, depth + 1);
  return merged;
}
