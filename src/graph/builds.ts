// Resolves every import in each build that the project has, and keeps the builds apart that differ.
import { memoize } from '../base/collections.js';
import { baseName, withoutExtension } from '../base/paths.js';
import { INERT_QUERY, WORKER_QUERY } from '../libraries/build-tools.js';
import type { ModuleFacts } from '../model/facts.js';
import type { ModuleFormat } from '../project/compiler-options.js';
import { conditionsIn } from '../project/package-targets.js';
import type { Project } from '../project/project.js';
import type { TsConfig } from '../project/tsconfig.js';
import { BROWSER_BUILD, NATIVE_BUILDS, type Build } from '../toolchain/behaviour.js';
import type { Toolchain } from '../toolchain/toolchain.js';
import type { Resolution } from './resolve/locator.js';
import type { Resolver } from './resolve/resolver.js';
import type { Importer } from './resolve/resolution-context.js';

export interface ParsedFile {
  file: string;
  tsconfig: TsConfig | undefined;
  facts: ModuleFacts;
  format: ModuleFormat;
}

export interface ResolvedBuild {
  /** Those that come to the same. Undefined stands for the usual one of each package. */
  builds: (Build | undefined)[];
  /** By file, then by import. */
  resolutions: Resolution[][];
}

/** Has `resolve` run only for the files whose resolutions in that build it does not know. */
export interface KnownResolutions {
  of(build: string, parsed: readonly ParsedFile[], resolve: (file: ParsedFile) => Resolution[]): Resolution[][];
}

/** The first is the usual one. */
export function resolveBuilds(
  parsed: readonly ParsedFile[],
  resolver: Resolver,
  project: Project,
  toolchain: Toolchain,
  known?: KnownResolutions,
): ResolvedBuild[] {
  const distinct: ResolvedBuild[] = [];
  for (const build of [undefined, ...buildsIn(project, toolchain)]) {
    const resolve = (from: ParsedFile): Resolution[] => resolveImports(from, build, resolver);
    const resolutions = known ? known.of(build?.name ?? '', parsed, resolve) : parsed.map(resolve);
    const twin = distinct.find((other) =>
      other.resolutions.every((row, id) =>
        row.every((resolution, index) => fileOf(resolution) === fileOf(resolutions[id]![index])),
      ),
    );
    if (twin) twin.builds.push(build);
    else distinct.push({ builds: [build], resolutions });
  }
  return distinct;
}

export function fileOf(resolution: Resolution | undefined): string | undefined {
  return resolution?.kind === 'module' ? resolution.file : undefined;
}

/** Without the loaders that webpack puts in front of it, and the query behind it. */
export function pathIn(specifier: string): string {
  return /[!?]/.test(specifier) ? specifier.replace(/^.*!(?=.)/, '').replace(/\?.*/, '') : specifier;
}

function resolveImports(
  { file, format, facts }: ParsedFile,
  build: Build | undefined,
  resolver: Resolver,
): Resolution[] {
  const viewFor = memoize((syntax: Importer['syntax']) => resolver.contexts.of({ file, syntax, build }));
  return facts.imports.map((fact) => {
    const isRequired = fact.syntax === 'require' || (fact.syntax !== 'dynamic' && format === 'commonjs');
    const context = viewFor(isRequired ? 'require' : 'import');
    // Only to webpack does "!" end the name of a loader.
    const whole = fact.specifier.includes('!') ? resolver.resolveFrom(context, fact.specifier) : undefined;
    const found = whole?.kind === 'module' ? whole : resolver.resolveFrom(context, pathIn(fact.specifier));
    // `esbuild.mjs` means the package, although `baseUrl` would lead the name back to the file.
    if (fileOf(found) === file && withoutExtension(baseName(file)) === fact.specifier) return { kind: 'external' };
    const isInert = fact.isInert || (INERT_QUERY.test(fact.specifier) && !WORKER_QUERY.test(fact.specifier));
    return isInert ? { kind: 'other', file: 'file' in found ? found.file : undefined } : found;
  });
}

/** Those of the tools, and those that a package offers files of its own for. */
function buildsIn({ packages }: Project, { setups }: Toolchain): Build[] {
  const offered = [BROWSER_BUILD, ...NATIVE_BUILDS].filter(({ conditions: [name] }) =>
    packages.all.some(
      ({ manifest }) =>
        manifest[name!] !== undefined || conditionsIn([manifest.imports, manifest.exports]).includes(name!),
    ),
  );
  const all = [...setups.flatMap(({ builds = [], extraBuild = [] }) => [builds, extraBuild].flat()), ...offered];
  return [...new Map(all.map((build) => [build.name, build])).values()];
}
