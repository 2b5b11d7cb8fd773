// What the project really loads first: the files that its configuration, manifests, tools and runners name.
import { globMatcher } from '../base/globs.js';
import { folderOf, isWithin, join } from '../base/paths.js';
import { PROGRAM_FILE } from '../libraries/path-hints.js';
import type { Mention } from '../model/facts.js';
import { offersOf } from '../project/package-targets.js';
import type { Package } from '../project/packages.js';
import type { Project } from '../project/project.js';
import { ESBUILD, ESBUILD_BUNDLE, NODE, type Build } from '../toolchain/behaviour.js';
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
  const ofTools = context.toolchain.setups.flatMap((setup) => toolStarts(setup, context));
  return [
    ...configured.map((module) => plainStart(module, 'named in "entries"', context)),
    ...ofTools,
    ...context.project.packages.all.flatMap((owner) => manifestStarts(owner, ofTools, context)),
    ...mentionedStarts(context),
  ];
}

/** A script that nothing imports is run by hand. Where a package names no start, any such file may be it. */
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
    .filter((module) => module.entry === 'unimported' && !module.isTest && !module.isVariant)
    .flatMap((module): ProgramStart | [] => {
      if (isOpen(module))
        return {
          ...plainStart(module, 'imported by nothing, in a package that names no start', context),
          isToolingScript: true,
        };
      if (!isScript(module)) return [];
      const start = plainStart(module, 'a script that nothing imports', context);
      return {
        ...start,
        loader: start.loader.hasNoDeadZone ? NODE : start.loader,
        isBrowserOnly: false,
        isToolingScript: true,
      };
    });
}

/** Not if its first line preloads something, after which the order is another. */
function isScript({ file, facts: { shebang }, role }: Module): boolean {
  if (role !== 'product' && role !== 'tooling') return false;
  return shebang === undefined ? PROGRAM_FILE.test(file) : !/ (-r|--require|--import|--preload)[ =]+[./]/.test(shebang);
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
      const entry = isExport ? 'published' : setup.startsAreRoutes || setup.outputs ? undefined : 'executable';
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

function manifestStarts(owner: Package, ofTools: readonly ProgramStart[], context: StartContext): ProgramStart[] {
  const offers = offersOf(owner).filter(({ target, isForTypes }) => !isForTypes && !target.includes('*'));
  const manifest = join(owner.folder, 'package.json');
  const found = offers.map(({ target, field }) => [offeredModule(owner, target, context), field] as const);
  return [...new Map(found.toReversed())].reverse().flatMap(([module, field]) => {
    if (!module) return [];
    const start = { ...plainStart(module, `named by "${field}" in ${manifest}`, context), isOfPackage: true };
    const own = ofTools.filter(({ sequence }) => sequence.at(-1) === module);
    const bundled = own.find(({ loader, isToolingScript }) => loader.links === 'bindings' && !isToolingScript);
    // What is offered is the bundler's output, so it loads as that does.
    if (bundled) return { ...start, sequence: bundled.sequence };
    // The package's usual bundler may be for another part of it, such as the pages of a server.
    const run = own.find(({ isOfPackage }) => isOfPackage);
    if (!run && (field !== 'bin' || start.loader.links !== 'bindings')) return start;
    return { ...start, loader: run?.loader ?? NODE, compiler: run?.compiler, isBrowserOnly: false };
  });
}

export function offeredModule(owner: Package, target: string, context: StartContext): Module | undefined {
  return moduleOf(locatorIn(owner.folder, context.builds[0], context).locateOffered(target, owner), context);
}

/** Workers, and what a file hands to esbuild or to the CDK. */
function mentionedStarts(context: StartContext): ProgramStart[] {
  const mayStartOne = ({ facts, imports, isTest }: Module): boolean =>
    !isTest && (facts.mentions.length > 0 || imports.some(({ isWorker }) => isWorker));
  return [...context.byFile.values()].filter(mayStartOne).flatMap((module) => {
    const workers = [
      ...module.imports.flatMap(({ to, isWorker }) => (isWorker && to) || []),
      ...module.facts.mentions.flatMap((one) => (one.role === 'worker' && mentioned(module, one, context)) || []),
    ];
    const why = `a worker of ${module.file}`;
    const entries = module.facts.mentions.flatMap(
      (one) => (one.role === 'entry' && mentioned(module, one, context)) || [],
    );
    return [
      ...workers.map((worker) => ({ ...plainStart(worker, why, context), isToolingScript: true })),
      ...entries.map((entry) => ({
        ...plainStart(entry, `an entry that ${module.file} has bundled`, context),
        loader: ESBUILD_BUNDLE,
        compiler: ESBUILD,
        isBrowserOnly: false,
      })),
    ];
  });
}

export function mentioned({ file }: Module, { specifier }: Mention, context: StartContext): Module | undefined {
  return moduleOf(context.resolver.resolve(specifier, { file, syntax: 'import', build: context.builds[0] }), context);
}

function hasNoServer(builds: readonly Build[] = []): boolean {
  return (
    builds.length > 0 &&
    builds.every(({ conditions }) => !conditions.includes('node') && !conditions.includes('worker'))
  );
}
