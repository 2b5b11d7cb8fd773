import type { EarlyRead } from '../../src/analysis/load-order/early-read.js';
import { count, listOf, lowerFirst } from '../../src/base/wording.js';
import type { Edge, Module } from '../../src/graph/types.js';
import { outcomeOf } from '../load-order/messages.js';
import type { Messages } from '../rule.js';

export const MESSAGES = {
  selfImport: ({ file }: Module) => `${file} imports itself.`,
  group: (files: number) => `${files} files load each other.`,
  readBreaks: ({ file }: Module, name: string) => `Risk: breaks; starting from ${file}, ${name} is read too early.`,
  importBreaks: ({ file }: Module, name: string) =>
    `Risk: breaks; starting from ${file}, the import of "${name}" fails.`,
  readIsFragile: (files: string[], name = 'a binding') =>
    `Risk: fragile; if ${anyOf(files)} is loaded first, ${name} is read too early.`,
  importIsFragile: (files: string[], name: string) =>
    `Risk: fragile; if ${anyOf(files)} is loaded first, the import of "${name}" fails.`,
  undecided: (name: string) =>
    `Risk: deferred; nothing is sure to be read too early, but ${name} is under a condition that cannot be decided.`,
  noneFound: 'Risk: deferred; nothing was found that is read too early at load.',
  deferred: 'Risk: deferred; nothing is read too early at load.',
  stale: ({ file }: Module) => `${file} is left with stale exports.`,
  unchecked: (files: number) => `To bound the work, ${count(files, 'file was', 'files were')} not tried as the first.`,
  firstCuts: (cuts: number, freed: number) =>
    `${count(cuts, 'cut takes', 'cuts take')} ${count(freed, 'file')} off it.`,
  allCuts: (cuts: number, imports: number) => `Cutting ${cuts} of their ${imports} imports dissolves the group.`,
  bounded: 'The search for short cycles and few cuts was bounded.',

  reads: (read: EarlyRead) => `${read.isImport ? 'imports' : 'reads'} ${read.name} at load: ${outcomeOf(read)}`,
  mayRead: (name: string) => `may read ${name} at load`,
  keepsStale: ({ file }: Module) =>
    `keeps an exports object that ${file} replaces afterwards, so later uses of it fail`,

  frees: (files: number, advice: string) => `Frees ${count(files, 'file')}: ${lowerFirst(advice)}`,
  freesMore: (files: number, advice: string) => `Frees ${count(files, 'more file')}: ${lowerFirst(advice)}`,
  alternative: (advice: string) => `Or, in place of the manual steps: ${advice}`,
  freeEntry: ({ from }: Edge) =>
    `Move what other files import from ${from.file} to a module of its own, so that nothing imports this entry.`,
  typeOnly: (edge: Edge) =>
    `Make the ${edge.fact.syntax === 're-export' ? 'export' : 'import'} at ${at(edge)} type-only: it uses no value of ${edge.to.file}.`,
  removeSelfImport: (edge: Edge) => `Remove the import at ${at(edge)}: the file can use its own declarations directly.`,
  removeUnused: (edge: Edge) => `Remove the import of ${edge.to.file} at ${at(edge)}: no code uses it.`,
  removeBare: (edge: Edge) =>
    `Remove the import of ${edge.to.file} at ${at(edge)}, and load that file from the entry if its side effects are needed.`,
  bypassBarrel: (edge: Edge, names: string[], files: string[]) =>
    `At ${at(edge)}, import ${used(names)} from ${listOf(files, 3)} instead of ${edge.to.file}.`,
  stopReExport: (edge: Edge) =>
    `Stop passing on ${edge.to.file} at ${at(edge)}, and import it directly where it is used.`,
  moveUser: ({ from, fact }: Edge, names: string[]) =>
    `Move the code in ${from.file} that uses ${used(names)} to a file that may import both, and drop the import at line ${fact.line}.`,
  moveUsed: (edge: Edge) => `Move what ${at(edge)} takes from ${edge.to.file} to a new module that both files import.`,
  moveSome: (edge: Edge, names: string[]) =>
    `Move ${listOf(names)} from ${edge.to.file} to a new module, and at ${at(edge)} import each name from the file that declares it.`,
  move: (edge: Edge, names: string[], files: string[]) =>
    `Move ${listOf(names)} from ${listOf(files, 3)} to a new module, and import ${names.length === 1 ? 'it' : 'them'} from there at ${at(edge)}.`,
  passAsParameter: ({ from, to, fact }: Edge, names: string[]) =>
    `Pass ${used(names)} to the code in ${from.file} as ${names.length === 1 ? 'a parameter' : 'parameters'}, and drop the import of ${to.file} at line ${fact.line}.`,
  loadLazily: (edge: Edge) =>
    `Load ${edge.to.file} lazily: replace the import at ${at(edge)} with ${edge.fact.syntax === 'require' ? 'a require()' : 'an import()'} in the functions that use it.`,
  merge: (edge: Edge, names: string[]) =>
    `Merge ${edge.from.file} and ${edge.to.file}: each needs the other, and ${at(edge)} needs ${used(names)} at load.`,
  nameRelation: (edge: Edge) =>
    `Relations may name each other. To be rid of the cycle, name the entity by a string at ${at(edge)}, and import only the type from ${edge.to.file}.`,
} satisfies Messages;

const at = ({ from, fact }: Edge): string => `${from.file}:${fact.line}`;
const used = (names: string[]): string => (names.includes('*') ? 'what it uses' : listOf(names));
const anyOf = (files: string[]): string => listOf(files, 3).replace(/ and (?!.* and )/, ' or ');
