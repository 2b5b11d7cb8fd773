// Bounds what a run holds. Sizes are in cells of about 32 bytes, and a run may make as many cells as it may take steps.
import type { Machine } from './machine.js';

/** An object, array, function or scope, without its contents. */
export const CELLS_PER_OBJECT = 10;
export const CELLS_PER_PROPERTY = 2;

/** A list or text that grows past these is unknown from there on, and the run goes on. */
export const MAX_ITEMS = 10_000;
const MAX_CHARACTERS = 1000;

/** Copying takes time as well as room. */
export function countCopies(machine: Machine, count: number, cellsEach = 1): void {
  machine.steps += count;
  machine.cells += count * cellsEach;
}

/** Undefined if the text would be too long. */
export function joinTexts(machine: Machine, left: string, right: string): string | undefined {
  const length = left.length + right.length;
  if (length > MAX_CHARACTERS) return undefined;
  machine.cells += length >> 4;
  return left + right;
}
