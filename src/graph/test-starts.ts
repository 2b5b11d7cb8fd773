// Each test starts under its runner's loader, after the set-up files and with its mocks.
import { firstFound, groupBy, memoize } from '../base/collections.js';
import { filesBelow, folderOf } from '../base/paths.js';
import { NAMED_AS_TEST } from '../libraries/path-hints.js';
import { NODE } from '../toolchain/behaviour.js';
import type { Recognised } from '../toolchain/toolchain.js';
import { mentioned, moduleAt, plainStart, type StartContext } from './starts.js';
import { isEdge, type Edge, type Mock, type Module, type ProgramStart } from './types.js';

/** Marks what the runners take for tests, and the files that only they load. */
export function markTests(context: StartContext): void {
  const { byFile, toolchain, shipped } = context;
  const modules = [...byFile.values()];
  for (const module of modules) module.isTest ||= toolchain.runnerOf(module.file) !== undefined;
  const helpers = toolchain.setups.flatMap(({ tests, folder }) =>
    [...(tests?.setUp ?? []), ...(tests?.helpers ?? [])].flatMap(
      (path) => moduleAt(path, folder, undefined, context) ?? [],
    ),
  );
  for (const helper of helpers) helper.isTest ||= !shipped.has(helper);
}

export function testStarts(context: StartContext): ProgramStart[] {
  const { byFile, toolchain } = context;
  const tests = [...byFile.values()].filter(({ isTest }) => isTest);
  return [...groupBy(tests, ({ file }) => toolchain.runnerOf(file))].flatMap(([runner, modules]) => {
    if (runner) return startsOfRunner(runner, modules, context);
    const hasRunner = ({ file }: Module): boolean => toolchain.around(folderOf(file)).some((setup) => setup.tests);
    return modules
      .filter((module) => NAMED_AS_TEST.test(module.file) && module.entry === 'unimported' && !hasRunner(module))
      .map((module) => withMocks({ ...plainStart(module, 'a test', context), isTest: true }, context));
  });
}

function startsOfRunner(setup: Recognised, modules: Module[], context: StartContext): ProgramStart[] {
  const { tests, folder, tool, loader = NODE } = setup;
  if (!tests!.setUp) return [];
  const setUp = tests!.setUp.flatMap((path) => moduleAt(path, folder, undefined, context) ?? []);
  const whyOf = (module: Module): string =>
    setUp.includes(module) ? `a set-up file of ${tool}` : `a ${tests!.noun ?? 'test'} that ${tool} runs`;
  const { rankOf = (): number => 0 } = tests!;
  const mapped = mappedAway(setup, context);
  return (
    tests!.shareModules
      ? [modules.toSorted((a, b) => rankOf(a.file) - rankOf(b.file))]
      : modules.map((module) => [module])
  ).map((files) =>
    withMocks(
      {
        sequence: [...setUp, ...files],
        whyOf,
        loader,
        isTest: true,
        isBrowserOnly: false,
        setup,
        mocked: mapped,
        partlyMocked: [],
      },
      context,
    ),
  );
}

/** The files that the runner's aliases take the place of, where other code imports them. */
function mappedAway({ aliases = [], folder }: Recognised, context: StartContext): Set<Module> {
  const links =
    aliases.length === 0
      ? []
      : filesBelow(context.resolver.files, folder).flatMap((file) => context.byFile.get(file)!.imports.filter(isEdge));
  const targetsOf = memoize((specifier: string) => firstFound(aliases, (alias) => alias.apply(specifier)));
  const isRedirected = ({ fact, to }: Edge): boolean => {
    const targets = targetsOf(fact.specifier);
    const files = Array.isArray(targets)
      ? targets.flatMap((target) => ('path' in target && moduleAt(target.path, folder, undefined, context)) || [])
      : [];
    return files.length > 0 && !files.includes(to);
  };
  return new Set(links.filter(isRedirected).map(({ to }) => to));
}

/** Helpers that a test imports can mock for it too. */
function withMocks(start: ProgramStart, context: StartContext): ProgramStart {
  const helpers = start.sequence.flatMap(({ imports }) => imports.flatMap(({ to }) => (to?.isTest ? to : [])));
  const mocks = [...start.sequence, ...helpers].flatMap((by) =>
    by.facts.mentions.flatMap((mention) => {
      const of = mention.role === 'worker' || mention.role === 'entry' ? undefined : mentioned(by, mention, context);
      return of ? { ...mention, by, of } : [];
    }),
  );
  const mockedAs = (wanted: Mock['role']): Module[] => mocks.filter(({ role }) => role === wanted).map(({ of }) => of);
  return {
    ...start,
    mocked: new Set([...start.mocked, ...mockedAs('mock')]),
    partlyMocked: mockedAs('partial-mock'),
    mocks,
  };
}
