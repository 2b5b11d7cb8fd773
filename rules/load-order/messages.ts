import type { Breakage } from '../../src/analysis/load-order/breakages.js';
import type { EarlyRead } from '../../src/analysis/load-order/early-read.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Edge, Module } from '../../src/graph/types.js';
import type { Messages } from '../rule.js';

export const MESSAGES = {
  earlyRead: ({ name, owner }: EarlyRead, breakage: Breakage) =>
    `Starting from ${startOf(breakage)}, ${name} is read before ${owner.file} has initialised it.`,
  earlyImport: ({ name, owner, module }: EarlyRead, breakage: Breakage) =>
    `Starting from ${startOf(breakage)}, ${module.file} loads "${name}", which needs ${owner.file} before that has finished.`,
  staysEmpty: ({ name, owner }: EarlyRead, breakage: Breakage, line: number) =>
    `Starting from ${startOf(breakage)}, ${name} keeps the empty object that ${owner.file} has before it replaces its exports, and line ${line} uses it later.`,
  unset: ({ name, running }: EarlyRead, breakage: Breakage, setters: string[]) =>
    `Starting from ${startOf(breakage)}, ${name} is used while ${running.file} loads, before ${listOf(setters)} has run.`,
  chunks: ({ name, owner }: EarlyRead, reading: string, declaring: string) =>
    `In the build, the chunks "${reading}" and "${declaring}" import each other, so that ${name} is read before ${owner.file} has initialised it.`,
  clientOf: ({ file }: Module, why: string) => `a client component of ${file}, ${why}`,
  outcome: (read: EarlyRead, loader: string) => `Under ${loader}: ${outcomeOf(read)}.`,
  whyStart: ({ file }: Module, why: string) => `${file} is ${why}.`,

  loads: ({ file }: Module) => `loads ${file}`,
  loadsAndMore: ({ file }: Module, more: number) => `loads ${file}, and after ${count(more, 'more import')}`,
  runs: (call: string) => `runs ${call} at load`,
  stillLoading: 'this file has not finished loading',
  notSet: 'nothing has set this yet',
  usesLater: (name: string) => `uses ${name}, which is still empty`,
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
  addToExports: ({ owner }: EarlyRead) =>
    `Have ${owner.file} add to its exports, as Object.assign(module.exports, …) does, or assign them above its requires.`,
  orRequireLater: ({ owner }: EarlyRead) => `Or require ${owner.file} in the function that uses it.`,
  useLater: ({ name, running }: EarlyRead) =>
    `In ${running.file}, ask for ${name} in the functions that need it, and not at the top level.`,
  setFirst: (setters: string[], { file }: Module) =>
    `Or run ${listOf(setters)} in a file of its own, which ${file} imports first.`,
  ownChunk: ({ owner }: EarlyRead, chunk: string) =>
    `In manualChunks, take ${owner.file} out of "${chunk}" and give it a chunk of its own, or join the two chunks.`,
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
