// From an import's specifier to what it names. It asks a FileSource, never the disk, so that it can resolve within
// git's index or a planned refactor as well.
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { matchStar } from '../../base/globs.js';
import { extensionOf, folderOf, isWithin, join, relativeToRoot } from '../../base/paths.js';
import { stringOr, stringsOf } from '../../project/json.js';
import { installedFolder, splitSpecifier, subpathTargets } from '../../project/packages.js';
import type { Project } from '../../project/project.js';
import type { TsConfig } from '../../project/tsconfig.js';
import type { Located, Locator } from './file-lookup.js';

export type Resolution = Located | { kind: 'external' } | { kind: 'unresolved'; hint?: string };

export interface Importer {
  file: string;
  tsconfig: TsConfig | undefined;
  loader: 'import' | 'require';
}

const ASSET_EXTENSIONS: ReadonlySet<string> = new Set(
  `css scss sass less styl stylus pcss postcss png jpg jpeg gif svg webp avif ico bmp woff woff2 ttf otf eot mp3 mp4 webm wav
  ogg pdf txt md mdx html htm wasm node graphql gql yaml yml toml csv xml glsl vert frag wgsl glb gltf hbs ejs pug`.split(
    /\s+/,
  ),
);
/** Modules that frameworks generate. */
const VIRTUAL = /^(\$(app|env)\/|\$service-worker$|~(icons|pages|react-pages)|(\.\.?\/)+(\$types|\+types\/))/;
const NOT_A_PACKAGE_NAME = /^(@\/|[~$#]|@$)/;

export class Resolver {
  private readonly aliases: TsConfig['paths'];

  constructor(
    private readonly project: Project,
    private readonly locator: Locator,
    alias: Readonly<Record<string, string | string[]>>,
  ) {
    this.aliases = Object.entries(alias).flatMap(([name, value]) => {
      const targets = stringsOf(value).map((target) =>
        path.isAbsolute(target) ? relativeToRoot(project.source.root, target) : join('', target),
      );
      if (name.includes('*')) return [{ pattern: name, targets }];
      const pattern = name.replace(/\/$/, '');
      return [
        { pattern, targets },
        { pattern: `${pattern}/*`, targets: targets.map((target) => join(target, '*')) },
      ];
    });
  }

  /** The specifier has no query. */
  resolve(specifier: string, importer: Importer): Resolution {
    const resolution = /^(\.\.?(\/|$)|\/)/.test(specifier)
      ? this.resolvePath(specifier, importer)
      : this.resolveBare(specifier, importer);
    const isHarmless =
      resolution.kind === 'unresolved' &&
      (ASSET_EXTENSIONS.has(extensionOf(specifier).toLowerCase()) || VIRTUAL.test(specifier));
    return isHarmless ? { kind: 'other' } : resolution;
  }

  private resolvePath(specifier: string, { file, tsconfig }: Importer): Resolution {
    const { packages, source } = this.project;
    const folder = folderOf(file);
    const exact =
      specifier.startsWith('.') && !specifier.endsWith('/') && !specifier.endsWith('.')
        ? this.locator.exactly(join(folder, specifier))
        : undefined;
    if (exact) return exact;
    const slash = /(^|\/)\.{0,2}$/.test(specifier) ? '/' : '';
    const paths = specifier.startsWith('/')
      ? [relativeToRoot(source.root, specifier), join(packages.around(folder)[0]?.folder ?? '', `.${specifier}`)]
      : [join(folder, specifier)];
    const rootDirs = stringsOf(tsconfig?.options.rootDirs);
    const rootDir = rootDirs.find((candidate) => isWithin(candidate, paths[0]!));
    if (rootDir !== undefined)
      paths.push(...rootDirs.map((other) => join(other, `./${paths[0]!.slice(rootDir.length)}`)));
    if (specifier.includes('%')) paths.push(join(folder, decodeUrlPath(specifier)));
    return this.firstOf(paths.map((candidate) => candidate + slash)) ?? { kind: 'unresolved' };
  }

  private resolveBare(specifier: string, importer: Importer): Resolution {
    const { packages, source } = this.project;
    const { tsconfig, loader } = importer;
    const folder = folderOf(importer.file);
    const mappings = [bestMapping(this.aliases, specifier), bestMapping(tsconfig?.paths ?? [], specifier)];
    const mapped = this.firstOf(mappings.flatMap((mapping) => mapping?.targets ?? []));
    if (mapped) return mapped;
    if (isBuiltin(specifier) || /^[a-z][\w+-]*:/i.test(specifier)) return { kind: 'external' };
    const baseUrl = stringOr(tsconfig?.options.baseUrl);
    const fromBase = baseUrl === undefined ? undefined : this.locator.locate(join(baseUrl, specifier));
    if (fromBase?.kind === 'module') return fromBase;
    if (specifier.startsWith('#')) return this.resolveSubpathImport(specifier, importer);

    const [name, subpath] = splitSpecifier(specifier);
    const local = packages.local(name, folder);
    if (local) {
      const hint = `No source file of the package in ${local.folder || 'the root'} matches it.`;
      return this.locator.locateSubpath(local, subpath ? `./${subpath}` : '.', loader) ?? { kind: 'unresolved', hint };
    }
    if (name === '$lib') {
      // SvelteKit declares this alias in a tsconfig that exists only after a build.
      const found = this.locator.locate(join(packages.around(folder)[0]?.folder ?? '', `src/lib/${subpath}`));
      if (found) return found;
    }
    if (packages.dependency(name, folder)) return { kind: 'external' };
    const pattern = mappings.find((mapping) => mapping && !mapping.pattern.startsWith('*'))?.pattern;
    const isUnderBase = baseUrl !== undefined && subpath !== '' && source.list(baseUrl).get(name) === 'folder';
    if (pattern === undefined && !isUnderBase && !NOT_A_PACKAGE_NAME.test(specifier)) return { kind: 'external' };
    if (fromBase || installedFolder(source, name, folder, true) !== undefined) return fromBase ?? { kind: 'external' };
    if (pattern !== undefined)
      return { kind: 'unresolved', hint: `It matches the alias "${pattern}", but no file is there.` };
    return {
      kind: 'unresolved',
      hint: isUnderBase
        ? undefined
        : 'If it is an alias, add it to "paths" in tsconfig.json or to "alias" in archlint\'s configuration.',
    };
  }

  private resolveSubpathImport(specifier: string, importer: Importer): Resolution {
    const { packages } = this.project;
    const folder = folderOf(importer.file);
    const [owner] = packages.around(folder);
    const found = owner && this.locator.locateSubpath(owner, specifier, importer.loader);
    if (found) return found;
    const bare = owner && subpathTargets(owner, specifier, importer.loader).find((target) => !/^[.#]/.test(target));
    if (bare) return this.resolveBare(bare, importer);
    // Nuxt generates #app, #imports and more.
    return packages.dependency('nuxt', folder) ? { kind: 'other' } : { kind: 'unresolved' };
  }

  private firstOf(paths: string[]): Located | undefined {
    for (const candidate of paths) {
      if (/(^|\/)node_modules\//.test(candidate) && !this.locator.locate(candidate)) continue;
      const found = this.locator.locateSource(candidate, this.project.packages.around(folderOf(candidate))[0]);
      if (found) return found;
    }
    return undefined;
  }
}

/** As in the compiler: an exact pattern wins, then the longest prefix. */
function bestMapping(mappings: TsConfig['paths'], specifier: string): TsConfig['paths'][number] | undefined {
  const prefixLength = (pattern: string): number =>
    pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER;
  const [best] = mappings
    .filter(({ pattern }) => matchStar(pattern, specifier) !== undefined)
    .sort((a, b) => prefixLength(b.pattern) - prefixLength(a.pattern));
  if (!best) return undefined;
  const star = matchStar(best.pattern, specifier)!;
  return {
    pattern: best.pattern,
    targets: best.targets.map((target) =>
      join(
        '',
        target.replace('*', () => star),
      ),
    ),
  };
}

/** Node reads an ES module's specifier as a URL. */
function decodeUrlPath(specifier: string): string {
  try {
    return decodeURIComponent(specifier);
  } catch {
    return specifier;
  }
}
