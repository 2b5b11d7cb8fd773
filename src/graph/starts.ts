// What the project really loads first: the files that its configuration, manifests, tools and runners name.
import { globMatcher } from '../base/globs.js';
import { folderOf, isWithin, join } from '../base/paths.js';
import type { Mention } from '../model/facts.js';
import { offersOf } from '../project/package-targets.js';
import type { Package } from '../project/packages.js';
import type { Project } from '../project/project.js';
import { NODE, type Build } from '../toolchain/behaviour.js';
import type { Recognised, Toolchain } from '../toolchain/toolchain.js';
import { fileOf } from './builds.js';
import type { Locator, Resolution } from './resolve/locator.js';
import type { Resolver } from './resolve/resolver.js';
import type { Module, ProgramStart } from './types.js';

export interface StartContext {
  project: Project;
  toolchain: Toolchain;
  resolver: Resolver;
  byFile: ReadonlyMap<string, Module>;
  builds: readonly (Build | undefined)[];
  /** What files other than tests import. */
  shipped: ReadonlySet<Module | undefined>;
  /** Globs from archlint's configuration. */
  entries: readonly string[];
}

/** Tests aside. Needs the imports resolved, but not their kinds. */
export function namedStarts(context: StartContext): ProgramStart[] {
  const isConfigured = globMatcher(context.entries);
  const configured = [...context.byFile.values()].filter(({ file }) => isConfigured(file));
  return [
    ...configured.map((module) => plainStart(module, 'named in "entries"', context)),
    ...context.toolchain.setups.flatMap((setup) => toolStarts(setup, context)),
    ...context.project.packages.all.flatMap((owner) => manifestStarts(owner, context)),
    ...workerStarts(context),
  ];
}

/** Where a package names no start, any file that nothing imports may be it. */
export function guessedStarts(named: readonly ProgramStart[], context: StartContext): ProgramStart[] {
  const { toolchain, project } = context;
  const homeOf = ({ file }: Module): string => toolchain.packageFolderOf(folderOf(file));

  const started = new Set(
    named
      .filter(({ isToolingScript, isTest }) => !isToolingScript && !isTest)
      .map(({ sequence }) => homeOf(sequence.at(-1)!)),
  );
  // Without a package.json, nothing says what runs in Node.
  const isOpen = (module: Module): boolean =>
    !started.has(homeOf(module)) ||
    (!project.packages.at(homeOf(module)) &&
      folderOf(module.file) === '' &&
      !project.projectFiles.some((file) => folderOf(file) === ''));
  return [...context.byFile.values()]
    .filter((module) => module.entry === 'unimported' && !module.isTest && isOpen(module) && !module.isVariant)
    .map((module) => ({
      ...plainStart(module, 'imported by nothing, in a package that names no start', context),
      isToolingScript: true,
    }));
}

export function plainStart(module: Module, why: string, { toolchain }: StartContext): ProgramStart {
  const folder = folderOf(module.file);
  const usual = toolchain.usualFor(folder);

  return {
    sequence: [module],
    whyOf: () => why,
    loader: module.facts.isEsSyntax || module.loader.inlines ? module.loader : NODE,
    compiler: usual?.compiler,
    isBrowserOnly: module.facts.isEsSyntax && hasNoServer(toolchain.buildsOf(folder)),
    isTest: false,
    mocked: new Set(),
    partlyMocked: [],
  };
}

/** It completes paths as a manifest in the folder would. */
export function locatorIn(folder: string, build: Build | undefined, { resolver }: StartContext): Locator {
  return resolver.contexts.of({ file: join(folder, 'package.json'), syntax: 'import', build }).locator;
}

function moduleOf(resolution: Resolution | undefined, { byFile }: StartContext): Module | undefined {
  return byFile.get(fileOf(resolution) ?? '');
}

/** For a path from the root, which may lack its extension or name a build's output. */
export function moduleAt(
  path: string,
  folder: string,
  build: Build | undefined,
  context: StartContext,
): Module | undefined {
  return moduleOf(locatorIn(folder, build, context).locateSource(path), context);
}

function toolStarts(setup: Recognised, context: StartContext): ProgramStart[] {
  const { starts = [], builds: own, folder, loader = NODE, compiler, confinedTo } = setup;
  const builds = context.builds.filter(
    (build) => own?.some(({ name }) => name === (build ?? context.toolchain.buildsOf(folder)[0])?.name) ?? true,
  );
  const isVisible = ({ file }: Module): boolean => confinedTo!.some((top) => isWithin(top, file));
  const mocked = new Set(confinedTo ? [...context.byFile.values()].filter((module) => !isVisible(module)) : []);
  return starts.flatMap(
    ({
      path,
      why,
      after = [],
      isExport,
      isGuess,
      isToolingScript,
      isOfPackage,
      hasClientGraph,
      isBrowserOnly = hasNoServer(own),
    }) => {
      const entry = isExport ? 'published' : setup.startsAreRoutes ? undefined : 'executable';
      const isCopied = loader.links === 'bindings' && context.project.isGenerated(path);
      const byModule = new Map(builds.map((build) => [moduleAt(path, folder, build, context), build]));
      return [...byModule].flatMap(([module, build]): ProgramStart | [] => {
        if (!module || (isGuess && context.shipped.has(module))) return [];
        const before = after
          .flatMap((other) => moduleAt(other, folder, build, context) ?? [])
          .filter((other) => other !== module);
        const whyOf = (first: Module): string => (first === module ? why : `loaded before ${module.file}, ${why}`);
        return {
          sequence: [...before, module],
          whyOf,
          loader,
          compiler,
          isTest: false,
          setup,
          entry,
          isCopied,
          isToolingScript,
          isOfPackage,
          hasClientGraph,
          isBrowserOnly,
          mocked,
          partlyMocked: [],
        };
      });
    },
  );
}

function manifestStarts(owner: Package, context: StartContext): ProgramStart[] {
  const offers = offersOf(owner).filter(({ target, isForTypes }) => !isForTypes && !target.includes('*'));
  const manifest = join(owner.folder, 'package.json');
  const found = offers.map(({ target, field }) => [offeredModule(owner, target, context), field] as const);
  return [...new Map(found.toReversed())]
    .reverse()
    .flatMap(([module, field]) =>
      module ? { ...plainStart(module, `named by "${field}" in ${manifest}`, context), isOfPackage: true } : [],
    );
}

export function offeredModule(owner: Package, target: string, context: StartContext): Module | undefined {
  return moduleOf(locatorIn(owner.folder, context.builds[0], context).locateOffered(target, owner), context);
}

function workerStarts(context: StartContext): ProgramStart[] {
  const mayStartOne = ({ facts, imports, isTest }: Module): boolean =>
    !isTest && (facts.mentions.length > 0 || imports.some(({ isWorker }) => isWorker));
  return [...context.byFile.values()].filter(mayStartOne).flatMap((module) => {
    const workers = [
      ...module.imports.flatMap(({ to, isWorker }) => (isWorker && to) || []),
      ...module.facts.mentions.flatMap((one) => (one.role === 'worker' && mentioned(module, one, context)) || []),
    ];
    const why = `a worker of ${module.file}`;
    return workers.map((worker) => ({ ...plainStart(worker, why, context), isToolingScript: true }));
  });
}

export function mentioned({ file }: Module, { specifier }: Mention, context: StartContext): Module | undefined {
  return moduleOf(context.resolver.resolve(specifier, { file, syntax: 'import', build: context.builds[0] }), context);
}

function hasNoServer(builds: readonly Build[] = []): boolean {
  return builds.length > 0 && builds.every(({ conditions }) => !conditions.includes('node'));
}
