import * as v from 'valibot';
import { isRedirectable, mayTakeFrom } from '../../src/analysis/plans/redirects.js';
import { uniqueBy } from '../../src/base/collections.js';
import { described, strict } from '../../src/base/validation.js';
import { count, listOf } from '../../src/base/wording.js';
import { namesCarried } from '../../src/graph/edge-wording.js';
import type { Edge, Module } from '../../src/graph/types.js';
import {
  evidence,
  locate,
  manual,
  sentences,
  type Messages,
  type Rule,
  type RuleContext,
  type RuleFinding,
} from '../rule.js';
import { bypassesOf } from './bypasses.js';
import { savingsOf } from './savings.js';

const MESSAGES = {
  finding: ({ file }: Module, importers: number, most: number) =>
    `Through ${file}, ${count(importers, 'file')} ${importers === 1 ? 'loads' : 'load'} ${importers === 1 ? '' : 'up to '}${count(most, 'other')} that ${importers === 1 ? 'it does' : 'they do'} not use.`,
  tests: (tests: number, most: number) =>
    `Without it, ${count(tests, 'test')} would load ${tests === 1 ? '' : 'up to '}${count(most, 'file')} fewer.`,
  importer: (names: string[], files: number) => `takes ${listOf(names)}, and would load ${count(files, 'file')} fewer`,
  starter: (files: number) => `would load ${count(files, 'file')} fewer`,
  bypass: (imports: number) => `Point ${count(imports, 'import')} at the files that declare the names.`,
  offerSubpaths: (name: string) => `Offer the parts of ${name} under subpaths of its "exports", and import those.`,
} satisfies Messages;

export interface BarrelData {
  /** `saves` is the number of files that would no longer load. The greatest come first. */
  importers: { file: string; line: number; saves: number; fix: 'safe' | 'manual' }[];
  tests: { file: string; saves: number }[];
  starts: { file: string; saves: number }[];
}

export const MIN_FILES = 50;
const TOP = { line: 1, column: 1 };
const SHOWN = 3;

export const heavyBarrel: Rule<{ minFiles: number }> = {
  name: 'heavy-barrel',
  description: 'A barrel through which an importer loads many files that it does not use.',
  defaultLevel: 'off',
  options: strict({
    minFiles: v.optional(
      described(v.pipe(v.number(), v.integer(), v.minValue(1)), 'How many unused files an importer has to load.'),
      MIN_FILES,
    ),
  }),
  check: (context) => context.graph.modules.flatMap((module) => judge(module, context) ?? []),
};

function judge(
  barrel: Module,
  { graph, options, mayImport }: RuleContext<{ minFiles: number }>,
): RuleFinding | undefined {
  const bypasses = bypassesOf(graph, barrel, mayImport);
  const savings = bypasses.size > 0 ? savingsOf(barrel, bypasses, options.minFiles, graph.starts) : undefined;
  if (!savings) return undefined;
  const ranked = <Item>(items: readonly Item[], rootsOf: (item: Item) => Module[]): [Item, number][] =>
    items
      .map((item): [Item, number] => [item, savings(rootsOf(item))])
      .filter(([, saves]) => saves > 0)
      .sort(([, a], [, b]) => b - a);
  const importers = ranked([...bypasses.keys()], ({ from }) => [from]);
  const heavy = importers.filter(([, saves]) => saves >= options.minFiles);
  if (heavy.length === 0) return undefined;

  const startsOf = (ofTests: boolean): BarrelData['starts'] => {
    const own = graph.starts.filter(({ isTest, mocked }) => isTest === ofTests && !mocked.has(barrel));
    const all = ranked(own, ({ sequence }) => sequence).map(([{ sequence }, saves]) => ({
      file: sequence.at(-1)!.file,
      saves,
    }));
    return uniqueBy(all, ({ file }) => file);
  };
  const isAutomatic = (edge: Edge): boolean =>
    isRedirectable(edge) &&
    bypasses.get(edge)!.every((source) => source !== edge.from && mayTakeFrom(edge, source, mayImport));
  const [tests, starts] = [startsOf(true), startsOf(false)];
  const data: BarrelData = {
    importers: importers.map(([edge, saves]) => ({
      file: edge.from.file,
      line: edge.fact.line,
      saves,
      fix: isAutomatic(edge) ? 'safe' : 'manual',
    })),
    tests,
    starts,
  };
  const automatic = data.importers.filter(({ fix }) => fix === 'safe').length;
  const isShared = importers.some(([edge]) => edge.from.home !== barrel.home && !isAutomatic(edge));
  const files = uniqueBy(heavy, ([{ from }]) => from);
  const total = [...tests, ...starts].reduce((sum, { saves }) => sum + saves, 0);
  return {
    ...locate(barrel, TOP),
    // It costs nothing as long as every test and start loads those files anyway.
    priority: [...tests, ...starts].some(({ saves }) => saves >= options.minFiles) ? 'normal' : 'low',
    rank: 1 / (2 + total),
    message: sentences(
      MESSAGES.finding(barrel, files.length, heavy[0]![1]),
      tests.length > 0 && MESSAGES.tests(tests.length, tests[0]!.saves),
    ),
    related: [
      ...files
        .slice(0, SHOWN)
        .map(([edge, saves]) => evidence(edge.from, edge.fact, MESSAGES.importer(namesCarried(edge), saves))),
      ...[...tests.slice(0, 1), ...starts.slice(0, 1)]
        .filter(({ file }) => !files.slice(0, SHOWN).some(([{ from }]) => from.file === file))
        .map(({ file, saves }) => ({ file, ...TOP, message: MESSAGES.starter(saves) })),
    ],
    suggestions: [
      ...(automatic > 0 ? [{ title: MESSAGES.bypass(automatic), fix: 'safe' as const }] : []),
      ...(isShared ? [manual(MESSAGES.offerSubpaths(barrel.home!.name))] : []),
      ...(automatic === 0 && !isShared ? [manual(MESSAGES.bypass(importers.length))] : []),
    ],
    data: { ...data },
  };
}
