import type { ParseOptions } from '../model/facts.js';
import { extractFacts } from './module-facts.js';
import { extractProgram } from './program/extract.js';

export interface ParseTask {
  product: 'facts' | 'program';
  bytes: Uint8Array;
  options: ParseOptions;
}

/** JSON is what threads pass on most cheaply and what the cache keeps, so every result takes the same road. */
export function runTask({ product, bytes, options }: ParseTask): string {
  return JSON.stringify(product === 'facts' ? extractFacts(bytes, options) : extractProgram(bytes, options));
}
