// From a path as imports and manifests write it, to a file.
import { firstFound, memoize } from '../../base/collections.js';
import { extensionOf, folderOf, isWithin, join, withoutExtension } from '../../base/paths.js';
import { PLATFORM_SUFFIXES } from '../../libraries/build-tools.js';
import { FORMAT_FOLDER, OUTPUT_PREFIX } from '../../libraries/path-hints.js';
import { compiledFrom, SOURCE_EXTENSIONS } from '../../project/file-kinds.js';
import { kindAt } from '../../project/file-source.js';
import { stringOr } from '../../project/json.js';
import { platformFieldsOf, subpathTargets, type Demand } from '../../project/package-targets.js';
import type { Package } from '../../project/packages.js';
import type { Project } from '../../project/project.js';

/** A file of the graph, or one that exists but is not analysed: data, a declaration, ignored or excluded code. */
export type Located = { kind: 'module'; file: string } | { kind: 'other'; file?: string; isData?: boolean };

/** How a tool completes a path. */
export interface ResolveOptions extends Demand {
  /** Tried first, in order. Any other source file is still better than none. */
  extensions: readonly string[];
  suffixes: readonly string[];
  /** The compiler also puts a suffix before an extension that is written. No bundler does. */
  isCompiler: boolean;
}

const DATA_EXTENSIONS = ['json', 'node'];
const DECLARATION_EXTENSIONS = ['d.ts', 'd.mts', 'd.cts'];

export class Locator {
  constructor(
    private readonly project: Project,
    private readonly files: ReadonlySet<string>,
    readonly options: ResolveOptions,
    /** The entry that a bundler makes each file from, by the file's path without its extension. */
    private readonly entries: ReadonlyMap<string, string>,
  ) {}

  /** Tries extensions, a folder's `main` and its index. A path that ends in a slash is a folder. */
  readonly locate = memoize((path: string): Located | undefined => {
    const { extensions } = this.options;
    const folder = path.replace(/\/$/, '');
    const asFile = folder === path && path !== '';
    const direct = asFile ? (this.spelledOut(path) ?? this.completed(path, extensions)) : undefined;
    const bases = [...(asFile ? [path] : []), join(folder, 'index')];
    return (
      direct ??
      this.mainOf(folder) ??
      this.completed(join(folder, 'index'), extensions) ??
      firstFound(bases, (base) => this.completed(base, SOURCE_EXTENSIONS)) ??
      firstFound(bases.flatMap(unanalysedCandidates), (candidate) => this.onDisk(candidate))
    );
  });

  /** Only as a file of another platform, such as `button.ios.ts`. */
  existsElsewhere(path: string): boolean {
    return [path, join(path, 'index')].flatMap(platformCandidates).some((candidate) => this.files.has(candidate));
  }

  /** Like `locate`, but takes a package's build output for the source that it is made from. */
  locateSource(path: string, owner = this.project.packages.around(folderOf(path))[0]): Located | undefined {
    const direct = this.locate(path);
    if (direct?.kind === 'module' || direct?.isData) return direct;
    const [stem, ...others] = this.sourcePathsOf(path, owner ?? { folder: '', manifest: {} });
    const mapped = [
      stem === undefined ? undefined : this.completed(stem, SOURCE_EXTENSIONS),
      ...others.map(this.locate),
    ];
    return mapped.find((found) => found?.kind === 'module') ?? direct;
  }

  /** For a path in a manifest. Some packages are published from their output folder, so that it lacks `src/`. */
  locateOffered(target: string, owner: Package): Located | undefined {
    return this.locateSource(join(owner.folder, target), owner) ?? this.locate(join(owner.folder, `src/${target}`));
  }

  locateSubpath(owner: Package, subpath: string): Located | undefined {
    let other: Located | undefined;
    for (const target of subpathTargets(owner, subpath, this.options)) {
      const path = join(owner.folder, target);
      if (path === owner.folder || !target.startsWith('.')) continue;
      const found = this.locateOffered(target, owner);
      if (found?.kind === 'module') return found;
      other ??= found;
    }
    return other;
  }

  /** Where the source of an output file may be, without an extension: beside it, then elsewhere. */
  sourcePathsOf(path: string, owner: Package): string[] {
    const stem = path.replace(/(\.d)?\.[cm]?[jt]sx?$/, '');
    if (stem === path && extensionOf(path) !== '' && !/^(vue|svelte)$/.test(extensionOf(path))) return [];
    const configured = this.outputsOf(owner.folder)
      .filter(({ outDir }) => isWithin(outDir, stem))
      .flatMap(({ outDir, sourceDirs }) => sourceDirs.map((folder) => join(folder, `.${stem.slice(outDir.length)}`)));
    const local = stem.slice(owner.folder ? owner.folder.length + 1 : 0);
    const inner = `${local}/`.replace(OUTPUT_PREFIX, '').replace(/\/$/, '');
    if (this.entries.has(stem)) configured.unshift(this.entries.get(stem)!);
    if (inner === local) return [stem, ...configured];
    // Bundlers add the format to the name, or a folder for it: index.esm.js, text/esm/index.js.
    const names = [inner, inner.replace(/\.(esm?|cjs|umd|module|modern)$/, ''), inner.replace(FORMAT_FOLDER, '')];
    const guessed = ['src', 'src/lib', 'source', '.'].flatMap((folder) =>
      names.map((name) => join(owner.folder, `${folder}/${name}`)),
    );
    return [stem, ...configured, ...guessed.filter((guess) => guess !== owner.folder)];
  }

  private readonly outputsOf = memoize((folder: string) => this.project.tsconfigs.outputsIn(folder));

  /** The file as it is written, or the source that it is compiled from. */
  private spelledOut(path: string): Located | undefined {
    const extension = extensionOf(path);
    if (!SOURCE_EXTENSIONS.includes(extension)) return this.onDisk(path);
    const sources = [extension, ...compiledFrom(extension), ...(extension === 'js' ? ['jsx'] : [])];
    const stem = withoutExtension(path);
    const exact = this.options.isCompiler ? undefined : this.completed(stem, sources, ['']);
    return exact ?? this.completed(stem, sources) ?? this.onDisk(path);
  }

  private completed(
    base: string,
    extensions: readonly string[],
    suffixes = this.options.suffixes,
  ): Located | undefined {
    for (const extension of extensions) {
      for (const suffix of suffixes) {
        const file = `${base}${suffix}.${extension}`;
        if (this.files.has(file)) return { kind: 'module', file };
        if (DATA_EXTENSIONS.includes(extension) && kindAt(this.project.source, file) === 'file')
          return { kind: 'other', file, isData: true };
      }
    }
    return undefined;
  }

  /** `main` is followed once, as in Node: it leads to a file or an index, never to another `main`. */
  private mainOf(folder: string): Located | undefined {
    const owner = this.project.packages.at(folder);
    if (!owner) return undefined;
    const { extensions, conditions } = this.options;
    const plain = (path: string, types: readonly string[]): Located | undefined =>
      this.spelledOut(path) ?? this.completed(path, types) ?? this.completed(join(path, 'index'), types);
    const isForPlatform = platformFieldsOf(conditions).some((name) => typeof owner.manifest[name] === 'string');
    const main = isForPlatform ? undefined : stringOr(owner.manifest.main);
    const strict =
      main === undefined
        ? undefined
        : (plain(join(folder, main), extensions) ?? this.completed(join(folder, 'index'), extensions));
    if (strict?.kind === 'module' || strict?.isData) return strict;
    const targets = subpathTargets({ folder, manifest: { ...owner.manifest, exports: undefined } }, '.', this.options);
    const found = targets
      .map((target) => join(folder, target))
      .flatMap((path) => [path, ...this.sourcePathsOf(path, owner)])
      .map((path) => plain(path, SOURCE_EXTENSIONS));
    return found.find((one) => one?.kind === 'module') ?? strict ?? found.find(Boolean);
  }

  /** A link leads to its target, and a compiled twin to its source. */
  private onDisk(path: string): Located | undefined {
    const { source } = this.project;
    if (kindAt(source, path) !== 'file') return undefined;
    const real = source.realPath(path) ?? path;
    const twins = compiledFrom(extensionOf(real)).map((extension) => `${withoutExtension(real)}.${extension}`);
    const file = [real, ...twins].find((candidate) => this.files.has(candidate));
    return file === undefined ? { kind: 'other', file: real } : { kind: 'module', file };
  }
}

/** Files behind links, ignored files, data and declarations. */
function unanalysedCandidates(base: string): string[] {
  const stem = base.replace(/\.[cm]?js$/, '');
  return [...SOURCE_EXTENSIONS, ...DATA_EXTENSIONS, ...DECLARATION_EXTENSIONS].map(
    (extension) => `${stem}.${extension}`,
  );
}

/** Files for a platform that this build is not for. */
function platformCandidates(base: string): string[] {
  return PLATFORM_SUFFIXES.flatMap((suffix) => ['tsx', 'ts', 'js', 'jsx'].map((type) => `${base}${suffix}.${type}`));
}

/** `isBuilt`: it names a package's build output, whose source is not known. */
type Unresolved = { kind: 'unresolved'; cause: string; isBuilt?: boolean };

/** `isMapped`: an alias or a tool supplies the name, so that it need be no package's. */
export type Resolution = (Located | { kind: 'external' } | Unresolved) & { isMapped?: boolean };
