// What each file is for: by what loads it first, and by its path second.
import { folderOf, join } from '../base/paths.js';
import { hasHint, NAMED_AS_TEST, PATH_HINTS, type PathHint } from '../libraries/path-hints.js';
import { loadedFrom } from './reach.js';
import type { StartContext } from './starts.js';
import type { Import, Module, ProgramStart, Role } from './types.js';

const HINTS = Object.values(PATH_HINTS);

export function roleByPath(path: string): Role | undefined {
  return HINTS.find((hint) => hint.path.test(path))?.role;
}

/** Whether the path has one of the hints, and the product does not load the file. */
export function servesAs({ file, role }: Module, ...hints: PathHint[]): boolean {
  return role !== 'product' && hasHint(file, ...hints);
}

/** Sets `role`, and takes `isTest` back from what the product loads. Needs the kinds of the imports. */
export function assignRoles(named: readonly ProgramStart[], context: StartContext): void {
  const modules = [...context.byFile.values()];
  const likelyOutput = new Set(context.project.likelyOutput);
  for (const module of modules) {
    const hinted = likelyOutput.has(module.file)
      ? 'output'
      : module.facts.isBundle
        ? 'vendored'
        : roleByPath(module.file);
    module.role = module.isTest && hinted !== 'sample' ? 'test' : (hinted ?? 'product');
  }
  const configuration = loadedOnlyByTools(modules, named, context);
  for (const module of configuration) if (module.role === 'product') module.role = 'tooling';
  const starts = named.filter(({ sequence }) => !configuration.has(sequence.at(-1)!));
  const loaded = loadedFrom(productRoots(modules, starts, context), isMeant);
  for (const module of modules) {
    if (loaded.has(module)) [module.role, module.isTest] = ['product', false];
    else if (module.role === 'product' && module.facts.isForeign) module.role = 'output';
  }
}

/** Someone else's built code, which no source imports. The rules have nothing to say about it. */
export function isStrayBundle({ role, facts, importers }: Module): boolean {
  return role === 'vendored' && !!facts.isBundle && importers.every(({ from }) => from.facts.isBundle);
}

/** What the configuration files of tools load, and nothing else does but tests. */
function loadedOnlyByTools(
  modules: readonly Module[],
  named: readonly ProgramStart[],
  context: StartContext,
): Set<Module> {
  const files = new Set(modules.filter((module) => servesAs(module, 'configuration')));
  const reached = loadedFrom([...files]);
  const packageOf = ({ file }: Module): string => context.toolchain.packageFolderOf(folderOf(file));
  // What a private package offers to others can have no users but those in the project.
  const isOnlyOffered = (module: Module): boolean =>
    context.project.packages.at(packageOf(module))?.manifest.private === true &&
    module.importers.some(({ from }) => packageOf(from) !== packageOf(module));
  const starts = named.flatMap(({ sequence, setup, isOfPackage }) =>
    sequence.filter((module) => (isOfPackage ? setup || !isOnlyOffered(module) : !files.has(module))),
  );
  const used = loadedFrom([...starts, ...modules.filter((module) => !reached.has(module) && !module.isTest)]);
  return new Set(reached.modules.filter((module) => !used.has(module) && !files.has(module)));
}

/** The product's starts. In a package that names none, the files with no hint that nothing else accounts for. */
function productRoots(modules: readonly Module[], named: readonly ProgramStart[], context: StartContext): Module[] {
  const packageOf = ({ file }: Module): string => context.toolchain.packageFolderOf(folderOf(file));
  const isOfProduct = ({ sequence, setup, isOfPackage, isToolingScript }: ProgramStart): boolean => {
    const module = sequence.at(-1)!;
    // Below a framework's folder, `docs` or `test` is only a part of a URL.
    if (!isOfPackage && !setup?.startsAreRoutes) return !isToolingScript && module.role === 'product';
    return !NAMED_AS_TEST.test(module.file) && roleByPath(join(setup?.folder ?? packageOf(module), '-')) === undefined;
  };
  const roots = named.filter(isOfProduct).flatMap(({ sequence }) => sequence);
  const started = new Set(roots.map(packageOf));
  const open = modules.filter((module) => module.role === 'product' && !started.has(packageOf(module)));
  // What no start is seen to reach may still be the product's, and its templates are then not a generator's.
  const templates = modules.filter(
    ({ file, isTest, importers }) =>
      !isTest && hasHint(file, 'template') && importers.some(({ from }) => from.role === 'product'),
  );
  const others = [
    ...named.flatMap(({ sequence }) => sequence),
    ...modules.filter(({ role, importers }) => role !== 'product' && importers.length === 0),
  ];
  const accountedFor = loadedFrom(others);
  return [...roots, ...templates, ...open.filter((module) => !accountedFor.has(module))];
}

/** A pattern that takes in tests, or a runner's computed path to migrations, does not make them the product's. */
function isMeant({ to, glob, fact }: Import): boolean {
  return glob === undefined || !(to!.isTest || (fact.isConditional && hasHint(to!.file, 'migration')));
}
