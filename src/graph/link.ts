// Facts of single files -> the linked graph of each build.
import { groupBy, memoize, weakMemo } from '../base/collections.js';
import { globMatcher, globsFrom } from '../base/globs.js';
import { folderOf, foldersUpFrom, withoutExtension } from '../base/paths.js';
import { PLATFORM_SUFFIXES, WORKER_QUERY } from '../libraries/build-tools.js';
import { hasHint } from '../libraries/path-hints.js';
import type { ImportFact } from '../model/facts.js';
import type { Notice, Problem } from '../model/report.js';
import type { Scopes } from '../model/settings.js';
import { emittedFormat, preservesConstEnums, type ModuleFormat } from '../project/compiler-options.js';
import type { Project } from '../project/project.js';
import { NODE } from '../toolchain/behaviour.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import { fileOf, pathIn, resolveBuilds, type KnownResolutions, type ParsedFile, type ResolvedBuild } from './builds.js';
import { markDeferredImports } from './deferred-imports.js';
import { markEntries } from './entries.js';
import { settleKinds } from './erasure.js';
import { Graph } from './graph.js';
import { Names } from './names/names.js';
import { globTargets } from './resolve/glob-targets.js';
import { Resolver } from './resolve/resolver.js';
import { assignRoles, servesAs } from './roles.js';
import { markSkippedBarrels } from './skipped-barrels.js';
import { guessedStarts, namedStarts, type StartContext } from './starts.js';
import { markTests, testStarts } from './test-starts.js';
import { isEdge, type Import, type Module } from './types.js';

export interface Linked {
  /** The usual build's comes first. Modules have the same ids in all. */
  graphs: Graph[];
  resolver: Resolver;
  notices: Notice[];
}

/** Adds a problem for each import that leads nowhere. */
export function link(
  project: Project,
  toolchain: Toolchain,
  files: readonly Omit<ParsedFile, 'format'>[],
  scopes: Scopes,
  problems: Problem[],
  known?: KnownResolutions,
): Linked {
  const entries = scopes.flatMap(({ folder, entries = [] }) => globsFrom(folder, entries));
  const parsed = files.map((file) => ({ ...file, format: formatOf(file, project) }));
  const resolver = new Resolver(
    project,
    toolchain,
    parsed.map(({ file }) => file),
    scopes,
  );
  const resolved = resolveBuilds(parsed, resolver, project, toolchain, known);
  const graphs: Graph[] = [];
  for (const own of resolved)
    graphs.push(linkBuild(parsed, own, resolved, graphs[0], { project, toolchain, resolver, entries }));
  const notices: Notice[] = [];
  for (const { isBuilt, cause, ...found } of unresolvedImports(graphs[0]!, resolved)) {
    if (isBuilt) notices.push({ ...found, kind: 'unmapped-output' });
    else problems.push({ ...found, cause });
  }
  for (const pattern of entries) {
    if (pattern.startsWith('!') || project.sourceFiles.some(globMatcher([pattern]))) continue;
    problems.push({
      kind: 'unreadable',
      file: pattern,
      line: 1,
      message: 'Named in "entries", but it matches no source file.',
    });
  }
  return { graphs, resolver, notices };
}

function linkBuild(
  parsed: readonly ParsedFile[],
  { builds, resolutions }: ResolvedBuild,
  all: readonly ResolvedBuild[],
  usual: Graph | undefined,
  shared: Omit<StartContext, 'byFile' | 'builds' | 'shipped'>,
): Graph {
  const modules = parsed.map((file, id) => createModule(file, id, shared));
  const byFile = new Map(modules.map((module) => [module.file, module]));
  const shipped = new Set<Module | undefined>();
  const context: StartContext = { ...shared, byFile, builds, shipped };
  const ofOtherBuilds = new Set<string | undefined>();
  for (const from of modules) {
    from.imports = from.facts.imports.map((fact, index): Import => {
      const resolution = resolutions[from.id]![index]!;
      const targets = all.length > 1 ? all.map((other) => fileOf(other.resolutions[from.id]![index])) : undefined;
      const varies = targets?.some((target) => target !== fileOf(resolution)) ?? false;
      if (varies) for (const target of targets!) ofOtherBuilds.add(target);
      const external = resolution.kind === 'external' ? pathIn(fact.specifier).replace(/^node:/, '') : undefined;
      const to = resolution.kind === 'module' ? byFile.get(resolution.file) : undefined;
      const asset = resolution.kind === 'other' ? resolution.file : undefined;
      const { isMapped } = resolution;
      const isWorker = WORKER_QUERY.test(fact.specifier);
      return { from, fact, kind: 'load', to, external, isMapped, asset, varies, isWorker };
    });
    from.facts.globs.forEach((_, index) => addGlobImports(from, index, context));
  }
  const twins = platformTwinsIn(modules);
  for (const module of modules) module.isVariant = ofOtherBuilds.has(module.file) || twins.has(module);

  for (const { isTest, imports } of modules)
    for (const { to, fact } of isTest ? [] : imports) if (!fact.isTypeOnly) shipped.add(to);
  markTests(context);
  const named = namedStarts(context);
  const names = new Names();
  const usualCompilers = parsed.map(({ file, tsconfig }) =>
    tsconfig ? undefined : shared.toolchain.compilerIn(folderOf(file)),
  );
  settleKinds(modules, named, names, usualCompilers, ({ id }) =>
    preservesConstEnums(parsed[id]!.tsconfig?.options ?? {}),
  );
  markDeferredImports(modules, names, shared.project.source);
  for (const { imports } of modules) for (const link of imports) if (isEdge(link)) link.to.importers.push(link);
  if (named.some(({ loader }) => loader.skipsBarrels)) markSkippedBarrels(modules, names);
  assignRoles(named, context);
  markEntries(named, context);

  const isDenied = globMatcher(shared.entries.flatMap((pattern) => (pattern.startsWith('!') ? pattern.slice(1) : [])));
  const starts = [
    ...named,
    ...guessedStarts([...named, ...(usual?.starts ?? [])], context),
    ...(builds.includes(undefined) ? testStarts(context) : []),
  ];
  const buildNames = builds.flatMap((build) => build?.name ?? []);
  return new Graph(
    modules,
    byFile,
    names,
    starts.filter(({ sequence }) => !isDenied(sequence.at(-1)!.file)),
    buildNames.length > 0 ? buildNames : ['default'],
  );
}

function formatOf({ file, tsconfig, facts }: Omit<ParsedFile, 'format'>, { packages }: Project): ModuleFormat {
  const packageType = packages.around(folderOf(file))[0]?.manifest.type;
  const isBare = facts.imports.every(({ syntax }) => syntax === 'dynamic') && facts.exports.length === 0;
  const mayBeEsm =
    facts.isEsSyntax || facts.awaitsAtLoad || ((packageType === 'module' || file.endsWith('.mjs')) && isBare);
  return mayBeEsm ? emittedFormat(file, tsconfig?.options, packageType) : 'commonjs';
}

function createModule(
  { file, facts, format }: ParsedFile,
  id: number,
  { project, toolchain }: Pick<StartContext, 'project' | 'toolchain'>,
): Module {
  const folder = folderOf(file);
  const manifests = project.packages.around(folder);
  const [owner] = manifests;
  const isInModulePackage = owner?.manifest.type === 'module';
  return {
    id,
    file,
    facts,
    home: undefined,
    manifests,
    nxProject: nxProjectsOf(project)(folder),
    format,
    loader: toolchain.usualFor(folder)?.loader ?? NODE,
    isNativeEsm: format === 'esm' && (isInModulePackage || /\.m[jt]s$/.test(file)),
    isFreeOfEffects: owner !== undefined && project.packages.freeOfEffectsIn(owner)(file),
    compilers: [],
    role: 'product',
    isTest: hasHint(file, 'test'),
    isVariant: false,
    entry: undefined,
    imports: [],
    importers: [],
  };
}

const nxProjectsOf = weakMemo(({ projectFiles }: Project) => {
  const folders = new Set(projectFiles.filter((file) => file.endsWith('/project.json')).map(folderOf));
  return memoize((folder: string) => foldersUpFrom(folder).find((at) => folders.has(at)));
});

function addGlobImports(from: Module, index: number, { resolver, byFile, builds }: StartContext): void {
  const glob = from.facts.globs[index]!;
  const { line, column, patterns, isEager } = glob;
  const isRequired = glob.syntax === 'require' || glob.syntax === 'context';
  const files = globTargets(
    glob,
    { file: from.file, syntax: isRequired ? 'require' : 'import', build: builds[0] },
    resolver,
  );
  for (const file of files) {
    const fact: ImportFact = {
      line,
      column,
      specifier: patterns[0]!,
      syntax: isRequired ? 'require' : glob.syntax === 'glob' && isEager ? 'import' : 'dynamic',
      loads: isEager ? 'always' : 'later',
      names: [{ name: '*', use: isEager ? 'load' : 'later' }],
    };
    // A computed path loads one of its files, and which one is not known.
    if (glob.syntax === 'require' || glob.syntax === 'dynamic') fact.isConditional = true;
    from.imports.push({ from, fact, kind: 'load', to: byFile.get(file), glob: index });
  }
}

type Unresolved = Problem & { isBuilt?: boolean };

/** Those that lead nowhere in any build, and could hide a finding. */
function unresolvedImports({ modules, starts }: Graph, resolved: readonly ResolvedBuild[]): Unresolved[] {
  const copied = new Set(starts.flatMap(({ isCopied, sequence }) => (isCopied ? sequence.at(-1)!.file : [])));
  const hasUnresolved = ({ id }: Module): boolean =>
    resolved[0]!.resolutions[id]!.some(({ kind }) => kind === 'unresolved');
  return modules.filter(hasUnresolved).flatMap(({ id, file, facts, importers }) =>
    facts.imports.flatMap((fact, index): Unresolved | [] => {
      const [first, ...others] = resolved.map(({ resolutions }) => resolutions[id]![index]!);
      if (first!.kind !== 'unresolved' || fact.optional || others.some(({ kind }) => kind !== 'unresolved')) return [];
      if ([modules[id]!, ...importers.map(({ from }) => from)].every((one) => servesAs(one, 'fixture', 'template')))
        return [];
      if (copied.has(file) && fact.specifier.startsWith('../')) return [];
      const { cause, isBuilt } = first!;
      const message = `Cannot find "${fact.specifier}". ${cause}`;
      return { kind: 'unresolved-import', file, line: fact.line, message, cause, isBuilt };
    }),
  );
}

/** `button.ts` beside `button.ios.ts`: some build may take one for the other, also one that is not known. */
function platformTwinsIn(modules: readonly Module[]): Set<Module> {
  const byStem = groupBy(modules, ({ file }) => withoutExtension(file));
  const twins = new Set<Module>();
  for (const [stem, own] of byStem) {
    const suffix = PLATFORM_SUFFIXES.find((one) => stem.endsWith(one));
    const plain = suffix === undefined ? undefined : byStem.get(stem.slice(0, -suffix.length));
    if (plain) for (const module of [...own, ...plain]) twins.add(module);
  }
  return twins;
}
