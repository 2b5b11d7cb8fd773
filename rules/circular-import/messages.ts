import type { EarlyRead } from '../../src/analysis/load-order/early-read.js';
import { unique } from '../../src/base/collections.js';
import { baseName } from '../../src/base/paths.js';
import { count, listOf } from '../../src/base/wording.js';
import type { Edge, Mock, Module } from '../../src/graph/types.js';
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
  deferred: 'Risk: deferred; nothing was found that is read too early at load.',
  stale: ({ file }: Module) => `${file} is left with stale exports.`,
  unchecked: (files: number) => `To bound the work, ${count(files, 'file was', 'files were')} not tried as the first.`,
  dissolves: (steps: number) => `${steps} steps dissolve the group.`,
  shrinks: (steps: number, freed: number) => `${steps} steps take ${count(freed, 'file')} off it.`,
  bounded: 'The search for short cycles and few steps was bounded.',

  reads: (read: EarlyRead) => `${read.isImport ? 'imports' : 'reads'} ${read.name} at load: ${outcomeOf(read)}`,
  mayRead: (name: string) => `may read ${name} at load`,
  keepsStale: ({ file }: Module) =>
    `keeps an exports object that ${file} replaces afterwards, so later uses of it fail`,

  frees: (files: number) => `Frees ${count(files, 'file')}.`,
  prepares: 'Prepares the next step.',
  endsNewCycle: 'The import then closes no cycle.',
  recursive: (edge: Edge, isRest: boolean) =>
    `${isRest ? 'The files that are left' : 'These files'} need each other's code, so no move parts them. If that is meant, accept it with "// archlint-disable-next-line circular-import -- reason" above ${at(edge)}.`,
  requireLater: (edge: Edge) =>
    `These files need each other's code, so no move parts them. Put the require of ${edge.to.file} at ${at(edge)} into the functions that use it.`,
  invert: (edge: Edge) =>
    `These files need each other's code, so no move parts them. Do without the import of ${edge.to.file} at ${at(edge)}: have that file, or an entry, hand in what it takes.`,
  forwardReferences: (edge: Edge) =>
    `forwardRef says that these files are meant to name each other. Accept the cycle with "// archlint-disable-next-line circular-import -- reason" above ${at(edge)}.`,
  dropNewImport: (edge: Edge) =>
    `Do without the new import of ${edge.to.file} at ${at(edge)}: let the caller hand in what it takes. If the cycle is meant, accept it with "// archlint-disable-next-line circular-import -- reason" above that line.`,
  nameRelation: (edge: Edge) =>
    `Relations may name each other. To be rid of the cycle, name the entity by a string at ${at(edge)}, and import only the type from ${edge.to.file}.`,

  typeOnly: (edges: Edge[]) => `Make ${importsAt(edges)} type-only: no value of ${edges[0]!.to.file} is used.`,
  removeUnused: (edges: Edge[]) => `Remove ${importsAt(edges)}: no code uses ${edges[0]!.to.file}.`,
  removeSelfImport: (edge: Edge) => `Remove the import at ${at(edge)}: the file can use its own declarations directly.`,
  removeBare: (edge: Edge) =>
    `Remove the import of ${edge.to.file} at ${at(edge)}, and load that file from the entry if its side effects are needed.`,
  stopReExport: (edge: Edge) => `Stop re-exporting ${edge.to.file} at ${at(edge)}.`,
  bypassOne: (edge: Edge, names: string[], files: string[]) =>
    `At ${at(edge)}, import ${used(names)} from ${listOf(files, 3)} instead of ${edge.to.file}.`,
  bypassMany: (edges: Edge[]) =>
    `In ${listOf(unique(edges.map(({ from }) => from.file)), 3)}, import each name from the file that declares it instead of ${edges[0]!.to.file}.`,
  carriesMocks: (title: string, mocks: Mock[]) =>
    `${title.slice(0, -1)}, and mock the new target in ${listOf(unique(mocks.map(({ by }) => by.file)), 3)}.`,
  move: (names: string[], from: string, to: string) =>
    `Move ${listOf(names)} from ${from} to a new ${baseName(to)} beside it.`,
  extract: (names: string[], from: string, to: string) =>
    `Take ${listOf(names)} out of ${from}, into a new ${baseName(to)} beside it.`,
  moveTaken: (edge: Edge, names: string[]) =>
    `Move ${used(names)} from ${edge.to.file} to a new file that ${edge.from.file} imports instead.`,
  passAsParameter: (edge: Edge, names: string[], receivers: string[]) =>
    `Pass ${used(names)} to ${listOf(receivers)} as ${names.length === 1 ? 'a parameter' : 'parameters'}, so that ${edge.from.file} need not import ${edge.to.file}.`,
  loadLazily: (edges: Edge[], names: string[]) =>
    `Load ${used(names)} from ${edges[0]!.to.file} lazily in ${listOf(unique(edges.map(({ from }) => from.file)), 3)}.`,
  merge: ({ from, to }: Edge) => `Merge ${from.file} into ${to.file}, at its end: each needs the other's code.`,

  changesApi: (members: string[], names: string[]) =>
    `${listOf(members)} ${members.length === 1 ? 'becomes the export' : 'become the exports'} ${listOf(names)}; code that lists or replaces the members of the owner, or reads a function's name, would notice.`,
  shifts: ({ file }: Module) =>
    `Files will load in another order, and ${file} may have a side effect at load; it is assumed that nothing depends on the old order.`,
  missesMock: ({ by, of }: Mock) =>
    `${by.file} mocks ${of.file}, and the mock will not apply to the changed imports; it is assumed that nothing depends on that, or on which files load.`,

  deleteImport: (edge: Edge) => `${at(edge)}: delete the import.`,
  keepTypes: (edge: Edge) => `${at(edge)}: make it "import type" if a type is still needed, and else delete it.`,
  replaceImport: (edge: Edge, code: string) => `${at(edge)}: replace the import with ${code}`,
  replaceTarget: (edge: Edge, file: string) => `${at(edge)}: import from ${file} instead.`,
  importFrom: (place: string, names: string[], file: string) => `${place}: import ${used(names)} from ${file}.`,
  dropPrefix: ({ from }: Edge, prefix: string, names: string[]) =>
    `${from.file}: write ${listOf(names)} for ${listOf(names.map((name) => `${prefix}.${name}`))}.`,
  awaitImport: (place: string, code: string) => `${place}: put ${code} before this use.`,
  awaitInEach: (place: string, code: string, user: string) =>
    `${place}: put ${code} before this use, and into every other function of ${user} that needs it.`,
  routeImport: (place: string, code: string) => `${place}: write component: ${code}`,
  wrapInSuspense: (place: string, name: string) => `${place}: wrap <${name}> in <Suspense>, unless a parent has one.`,
  wrapInAwait: ({ from }: Edge, name: string, code: string) => `${from.file}: wrap each <${name}> in ${code}`,
  addParameter: (place: string, receiver: string, names: string[]) =>
    `${place}: give ${receiver} ${names.length === 1 ? 'the parameter' : 'the parameters'} ${used(names)}.`,
  passArgument: (place: string, receiver: string, names: string[]) => `${place}: pass ${used(names)} to ${receiver}.`,
  passImported: (place: string, receiver: string, names: string[], file: string) =>
    `${place}: pass ${used(names)}, imported from ${file}, to ${receiver}.`,
  moveCode: (place: string, name: string, file: string) => `${place}: move ${name} to ${file}.`,
  moveAll: ({ from, to }: Edge) => `${from.file}: move its code into ${to.file}, and delete the file.`,
} satisfies Messages;

export const at = ({ from, fact }: Edge): string => `${from.file}:${fact.line}`;
const importsAt = (edges: Edge[]): string =>
  `the ${edges.length === 1 ? 'import' : 'imports'} at ${listOf(edges.map(at), 3)}`;
const used = (names: string[]): string => (names.includes('*') ? 'what it uses' : listOf(names));
const anyOf = (files: string[]): string => listOf(files, 3).replace(/ and (?!.* and )/, ' or ');
