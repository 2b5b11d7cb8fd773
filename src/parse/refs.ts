import type { Ref } from './facts.js';

export const COMPUTED_KEY = '*';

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
