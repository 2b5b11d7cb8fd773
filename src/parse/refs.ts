import type { Ref } from './facts.js';

export const COMPUTED_KEY = '*';

/** The step from a function or class to what it returns. */
export const RESULT = '()';

/** A dot inside a property name would read as a separator, so it is swapped for a look-alike. */
export function keyOf(name: string): string {
  return name.includes('.') ? name.replaceAll('.', '\u2024') : name;
}

export function memberRef(ref: Ref, name: string): Ref {
  return `${ref}.${keyOf(name)}`;
}

export function importRef(index: number): Ref {
  return `#${index}`;
}

export function rootOf(ref: Ref): string {
  const dot = ref.indexOf('.');
  return dot < 0 ? ref : ref.slice(0, dot);
}

/** `window.fetch` is `fetch`. */
export function withoutGlobalObject(ref: Ref): Ref {
  return ref.replace(/^(globalThis|global|window|self)\./, '');
}

/** The import that a ref starts at, if it starts at one. */
export function importIndexOf(ref: Ref): number | undefined {
  return ref.startsWith('#') ? parseInt(ref.slice(1), 10) : undefined;
}

/** A binding or function name as its author would write it. */
export function displayName(name: Ref): string {
  return name
    .replace(/@\d+/, '')
    .replace(/^exports\./, '')
    .replace('.prototype.', '.');
}

/** Methods that change an array, a map or a set. Whether the receiver is one is decided where its shape is known. */
export const COLLECTION_MUTATORS: ReadonlySet<string> = new Set(
  'push pop shift unshift splice sort reverse fill copyWithin set add delete clear'.split(' '),
);

/** The root of refs that start at an instance. Such refs never leave src/parse. */
export const INSTANCE = 'this';

/** Refs that start at a parameter begin with this and its index. They never leave src/parse either. */
export const PARAMETER = '@';

export function isModuleRef(ref: Ref): boolean {
  return !ref.startsWith(PARAMETER) && ref !== INSTANCE && !ref.startsWith(`${INSTANCE}.`);
}
