// From a path as imports and manifests write it, to a file.
import { memoize } from '../../base/collections.js';
import { extensionOf, isWithin, join, withoutExtension } from '../../base/paths.js';
import { compiledFrom, SOURCE_EXTENSIONS } from '../../project/file-kinds.js';
import { kindAt } from '../../project/file-source.js';
import { subpathTargets, type Package } from '../../project/packages.js';
import type { Project } from '../../project/project.js';

/** A file of the graph, or one that exists but is not analysed: data, a declaration, ignored or excluded code. */
export type Located = { kind: 'module'; file: string } | { kind: 'other' };

const OTHER_EXTENSIONS = ['json', 'node', 'd.ts', 'd.mts', 'd.cts'];
const PLATFORM_SUFFIXES = ['native', 'web', 'ios', 'android'];
const OUTPUT_PREFIX = /^(dist|build|lib|out|es|esm|cjs|types)\/((es|esm|cjs|mjs|commonjs|types|node|browser)\/)?/;

export class Locator {
  private readonly files: Set<string>;

  constructor(
    private readonly project: Project,
    files: readonly string[],
  ) {
    this.files = new Set(files);
  }

  /** The quick way, for imports that spell out their file. */
  exactly(path: string): Located | undefined {
    return this.files.has(path) ? { kind: 'module', file: path } : undefined;
  }

  /** Tries extensions and the folder's index. A path that ends in a slash is a folder. */
  readonly locate = memoize((path: string): Located | undefined => {
    const { source, packages } = this.project;
    const folder = path.replace(/\/$/, '');
    const bases = folder === path && path !== '' ? [path] : [];
    const direct = bases.flatMap(sourceCandidates).find((candidate) => this.files.has(candidate));
    if (direct !== undefined) return { kind: 'module', file: direct };
    if (bases.length > 0 && kindAt(source, path) === 'file') return this.existing(path);

    const nested = packages.at(folder);
    const main =
      nested && this.locateSubpath({ folder, manifest: { ...nested.manifest, exports: undefined } }, '.', 'require');
    if (main) return main;
    bases.push(join(folder, 'index'));
    const candidates = [...bases.flatMap(sourceCandidates), ...bases.flatMap(otherCandidates)];
    const found = candidates.find((candidate) => this.files.has(candidate) || kindAt(source, candidate) === 'file');
    return found === undefined ? undefined : this.existing(found);
  });

  /** Like `locate`, but takes a package's build output for the source that it is made from. */
  locateSource(path: string, owner: Package | undefined): Located | undefined {
    const direct = this.locate(path);
    if (direct?.kind === 'module' || !owner) return direct;
    const mapped = this.sourcePathsOf(path, owner).map(this.locate);
    return mapped.find((found) => found?.kind === 'module') ?? direct;
  }

  locateSubpath(owner: Package, subpath: string, loader: 'import' | 'require'): Located | undefined {
    let other: Located | undefined;
    for (const target of subpathTargets(owner, subpath, loader)) {
      const path = join(owner.folder, target);
      if (path === owner.folder || !target.startsWith('.')) continue;
      const found = this.locateSource(path, owner);
      if (found?.kind === 'module') return found;
      other ??= found;
    }
    const isDeepImport = subpath.startsWith('./') && owner.manifest.exports === undefined;
    return other ?? (isDeepImport ? this.locate(join(owner.folder, `src/${subpath}`)) : undefined);
  }

  /** Where the source of an output file may be, without an extension. */
  sourcePathsOf(path: string, owner: Package): string[] {
    const stem = path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
    if (stem === path && extensionOf(path) !== '' && !/^(vue|svelte)$/.test(extensionOf(path))) return [];
    const configured = this.outputsOf(owner.folder)
      .filter(({ outDir }) => isWithin(outDir, stem))
      .flatMap(({ outDir, sourceDirs }) => sourceDirs.map((folder) => join(folder, `.${stem.slice(outDir.length)}`)));
    const local = stem.slice(owner.folder ? owner.folder.length + 1 : 0);
    const inner = `${local}/`.replace(OUTPUT_PREFIX, '').replace(/\/$/, '');
    if (inner === local) return [stem, ...configured];
    // Bundlers add the format to the name: index.esm.js.
    const names = [inner, inner.replace(/\.(esm?|cjs|umd|module|modern)$/, '')];
    const guessed = ['src', 'src/lib', 'source', '.'].flatMap((folder) =>
      names.map((name) => join(owner.folder, `${folder}/${name}`)),
    );
    return [stem, ...configured, ...guessed.filter((guess) => guess !== owner.folder)];
  }

  private readonly outputsOf = memoize((folder: string) => this.project.tsconfigs.outputsIn(folder));

  private existing(path: string): Located {
    const real = this.files.has(path) ? path : (this.project.source.realPath(path) ?? path);
    const file = sourceCandidates(real).find((candidate) => this.files.has(candidate));
    return file === undefined ? { kind: 'other' } : { kind: 'module', file };
  }
}

function sourceCandidates(path: string): string[] {
  const extension = extensionOf(path);
  const compiled = [...compiledFrom(extension), ...(extension === 'js' ? ['jsx'] : [])];
  return [
    path,
    ...compiled.map((source) => `${withoutExtension(path)}.${source}`),
    ...SOURCE_EXTENSIONS.map((source) => `${path}.${source}`),
  ];
}

/** Declarations, data, and React Native's files for one platform each. */
function otherCandidates(path: string): string[] {
  const stem = path.replace(/\.[cm]?js$/, '');
  const platforms = PLATFORM_SUFFIXES.flatMap((platform) =>
    ['tsx', 'ts', 'js', 'jsx'].map((type) => `${platform}.${type}`),
  );
  return [...OTHER_EXTENSIONS, ...platforms].map((extension) => `${stem}.${extension}`);
}
