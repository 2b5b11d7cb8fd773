import type { Breakage } from '../../src/analysis/load-order/breakages.js';
import type { EarlyRead } from '../../src/analysis/load-order/early-read.js';
import { count } from '../../src/base/wording.js';
import type { Edge, Module } from '../../src/graph/types.js';
import type { Messages } from '../rule.js';

export const MESSAGES = {
  earlyRead: ({ name, owner }: EarlyRead, breakage: Breakage) =>
    `Starting from ${startOf(breakage)}, ${name} is read before ${owner.file} has initialised it.`,
  earlyImport: ({ name, owner, module }: EarlyRead, breakage: Breakage) =>
    `Starting from ${startOf(breakage)}, ${module.file} loads "${name}", which needs ${owner.file} before that has finished.`,
  outcome: (read: EarlyRead, loader: string) => `Under ${loader}: ${outcomeOf(read)}.`,
  whyStart: ({ file }: Module, why: string) => `${file} is ${why}.`,

  loads: ({ file }: Module) => `loads ${file}`,
  loadsAndMore: ({ file }: Module, more: number) => `loads ${file}, and after ${count(more, 'more import')}`,
  runs: (call: string) => `runs ${call} at load`,
  stillLoading: 'this file has not finished loading',
  lineNotRun: (name: string) => `${name} is not ready: this line has not run yet`,
  fileNotFinished: (name: string) => `${name} is not ready: this file has not finished`,

  importLater: ({ name, owner }: EarlyRead) =>
    `Load "${name}" in a function that runs after load, or remove the import that leads from it back to ${owner.file}.`,
  removeImport: ({ name }: EarlyRead, { from, to, fact }: Edge) =>
    `Remove the import of ${to.file} at ${from.file}:${fact.line}, or move ${name} to a module that imports nothing from this cycle.`,
  importDirectly: ({ name, owner, module }: EarlyRead) =>
    `Import ${name} straight from ${owner.file}, so that it loads before ${module.file}.`,
  keepExports: ({ name, owner }: EarlyRead) =>
    `Or keep the whole result of require() and read ${name} from it when it is needed; ${owner.file} must then add to its exports, not replace them.`,
  readLater: ({ name }: EarlyRead) => `Read ${name} later, in a function that runs after load.`,
  orReadLater: ({ name }: EarlyRead) => `Or read ${name} later, in a function that runs after load.`,
  stopgap: ({ file }: Module) => `As a stopgap, import ${file} first in the entry: that order loads safely.`,
} satisfies Messages;

function startOf({ entries, gate }: Breakage): string {
  const others = entries.length > 1 ? ` (and ${count(entries.length - 1, 'other start')})` : '';
  return `${entries[0]!.file}${others}${gate ? `, once ${gate.from.file} loads ${gate.to.file}` : ''}`;
}

/** The error that the user will see, or what happens in its place. */
export function outcomeOf({ error, name, isUnfinishedObject }: EarlyRead): string {
  if (error) return error;
  return isUnfinishedObject
    ? `${name} is an unfinished exports object, not the real export`
    : `${name} is undefined, with no error at load`;
}
