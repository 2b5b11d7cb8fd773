// Calls a function and notes what it does to what it is given. It imports nothing, so that it also runs in a page.

/** Makes the arguments anew for each call. A method's receiver comes first. */
export type Sample = () => unknown[];
/** Names as in the descriptors' tables, and the samples for each of them. */
export type SampleRow = [names: string, ...samples: Sample[]];
export type Observation = ReturnType<typeof observe>;

let calls: { spy: object; args: unknown[]; result: unknown }[] = [];
let isInspected = false;
let answer: unknown;

/** A function whose calls are noted. Without a body, it returns the answer that the test chooses. */
export function fn(body: (...args) => unknown = () => answer) {
  function spy(...args: unknown[]) {
    const result = body(...args);
    calls.push({ spy, args, result });
    return result;
  }
  return spy;
}

function inspected<T>(value: T) {
  isInspected = true;
  return value;
}

/** An object that notices being looked through, and converts to the value. */
export const like = (value: unknown = 1) => ({
  get part() {
    return inspected(value);
  },
  toString: () => inspected(value),
  valueOf: () => inspected(value),
  toJSON: () => inspected(value),
  [Symbol.iterator]: () => inspected([].values()),
});

export const iterable = (...items: unknown[]) => ({ [Symbol.iterator]: () => inspected(items.values()) });

const isObject = (value: unknown): value is object => Object(value) === value;
const isPlain = (value: unknown) => isObject(value) && Object.getPrototypeOf(value) === Object.prototype;

/** The objects in a value, each with its path. Instances of a package's classes are that package's business. */
function partsOf(value: unknown, path = '', found = new Map<object, string>()) {
  const isData = isPlain(value) || [Array, Map, Set, RegExp, Uint8Array].some((kind) => value instanceof kind);
  if (!isObject(value) || found.has(value) || !(isData || typeof value === 'function')) return found;
  found.set(value, path);
  for (const key of Object.getOwnPropertyNames(value)) {
    const part = Object.getOwnPropertyDescriptor(value, key)!.value;
    if (key === 'prototype' && isObject(part)) found.set(part, `${path}.${key}`);
    else partsOf(part, `${path}.${key}`, found);
  }
  return found;
}

function stateOf(object: object) {
  const properties = Reflect.ownKeys(object).flatMap((key) => [
    key,
    ...Object.values(Object.getOwnPropertyDescriptor(object, key)!),
  ]);
  const entries = object instanceof Map || object instanceof Set ? [...object.entries()].flat() : [];
  return [Object.getPrototypeOf(object), Object.isExtensible(object), ...properties, ...entries];
}

/** Turns each property of the plain objects into a getter, so that no sample has to. */
function addGetters(objects: object[]) {
  for (const object of objects.filter(isPlain))
    for (const key of Reflect.ownKeys(object)) {
      const property = Object.getOwnPropertyDescriptor(object, key)!;
      if (!property.writable || !property.configurable) continue;
      let { value } = property;
      Object.defineProperty(object, key, { get: () => inspected(value), set: (next) => (value = next) });
    }
}

function itemsOf(source: unknown) {
  if (source instanceof Map) return [...source.values()];
  return isObject(source) && !(Symbol.iterator in source) ? Object.values(source) : Array.from(source ?? []);
}

export interface Options {
  isMethod?: boolean;
  answer?: unknown;
  withGetters?: boolean;
  /** Uses the result after the call. */
  use?: (result) => unknown;
}

export function observe(callee, sample: Sample, options: Options = {}) {
  const values = sample();
  const [receiver, args] = options.isMethod ? [values[0], values.slice(1)] : [undefined, values];
  const parts = partsOf(receiver, 'receiver');
  args.forEach((argument, index) => partsOf(argument, String(index), parts));
  const items = itemsOf(values[0]);
  if (options.withGetters) addGetters([...parts.keys()]);
  const before = new Map([...parts.keys()].map((object) => [object, stateOf(object)]));
  const takeCalls = () => calls.splice(0).map(({ spy, ...call }) => ({ at: parts.get(spy) ?? 'within', ...call }));

  [calls, isInspected, answer] = [[], false, options.answer];
  let result: unknown, error: string | undefined;
  try {
    result = Reflect.apply(callee, receiver, args);
  } catch (thrown) {
    error = String(thrown);
  }
  const [inspects, called] = [isInspected, takeCalls()];
  const changed = [...parts].filter(([object]) => {
    const [old, now] = [before.get(object)!, stateOf(object)];
    return old.length !== now.length || old.some((value, index) => !Object.is(value, now[index]));
  });
  if (result instanceof Promise) result.catch(() => {});
  options.use?.(result);
  const isNew = !parts.has(result as object);
  return {
    error,
    result,
    items,
    functions: [...parts].filter(([part]) => typeof part === 'function').map(([, path]) => path),
    inspects,
    called,
    calledLater: takeCalls().map(({ at }) => at),
    /** `receiver`, or the position of an argument. */
    changed: [...new Set(changed.map(([, path]) => path.split('.')[0]))],
    returns: {
      primitive: !isObject(result),
      array: isNew && Array.isArray(result),
      promise: isNew && result instanceof Promise,
      receiver: result === receiver,
      argument: result === args[0],
    },
  };
}

/** A constructor is called with `new` if it insists. */
export function withNewIfNeeded(callee, owner?: unknown) {
  return (...args: unknown[]) => {
    try {
      return Reflect.apply(callee, owner, args);
    } catch (error) {
      if (!/\bnew\b/.test(String(error))) throw error;
      return Reflect.construct(callee, args);
    }
  };
}

/** The function at a path such as `Object.keys`, if there is one. */
export function functionAt(root: unknown, steps: string[]) {
  const owner = steps.slice(0, -1).reduce((holder, key) => holder?.[key], root);
  const callee = steps.length > 0 ? owner?.[steps.at(-1)!] : root;
  if (typeof callee !== 'function') return undefined;
  return steps.includes('prototype') ? callee : withNewIfNeeded(callee, owner);
}
