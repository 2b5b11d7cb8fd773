// Finds the tsconfig that governs a file. In a monorepo every configuration may lead to all the others through
// `references`, so they are indexed by what they include, and references are followed only as far as needed.
import { firstFound, getOrCreate, memoize } from '../base/collections.js';
import { globMatcher, type PathMatcher } from '../base/globs.js';
import { folderOf, foldersUpFrom, join } from '../base/paths.js';
import { kindAt, type FileSource } from './file-source.js';

/** The part of a tsconfig that says which files are its own. Paths and globs are relative to the root. */
export interface Membership {
  file: string;
  references: string[];
  files?: string[];
  include?: string[];
  exclude?: string[];
}

const MAIN_NAMES = ['tsconfig.json', 'jsconfig.json'];

export class Governors<Config extends Membership> {
  private readonly indexed = new Set<string>();
  private readonly byFolder = new Map<string, Config[]>();
  /** By each listed file, and by the part of each glob that has no wildcard. */
  private readonly byIncludedPath = new Map<string, Config[]>();
  private readonly matcherOf = memoize(matcherOf);

  constructor(
    private readonly source: FileSource,
    private readonly load: (file: string) => Config,
  ) {}

  /** The nearest configuration that includes the file, else the nearest one. */
  of(file: string): Config | undefined {
    const walks = this.walksAround(folderOf(file));
    // Nx keeps the paths of a whole repository in this file.
    if (!walks[0]) return this.existing('', ['tsconfig.base.json'])[0];
    const { nearest } = walks[0];
    if (this.indexed.size === 1 || this.matcherOf(nearest)(file)) return nearest;

    const around = (index: Map<string, Config[]>): Config[] => foldersUpFrom(file).flatMap((at) => index.get(at) ?? []);
    const firstOf = (configs: Config[]): Config | undefined => {
      const wanted = new Set(configs);
      // Order is irrelevant for a single one, and the outer walks are shared by many packages.
      return firstFound(wanted.size === 1 ? walks.toReversed() : walks, (walk) => walk.firstOf(wanted));
    };
    const isSolution = ({ files, include }: Config): boolean => files?.length === 0 && !include?.length;
    const local = around(this.byFolder).filter((config) => !isSolution(config));
    return (
      firstOf(around(this.byIncludedPath).filter((config) => this.matcherOf(config)(file))) ?? firstOf(local) ?? nearest
    );
  }

  /** Innermost first. */
  private readonly walksAround = memoize((folder: string): Walk<Config>[] => {
    const own = this.walkFrom(folder);
    const outer = folder === '' ? [] : this.walksAround(folderOf(folder));
    return own ? [own, ...outer] : outer;
  });

  private readonly walkFrom = memoize((folder: string): Walk<Config> | undefined => {
    const mains = this.existing(folder, MAIN_NAMES);
    const pending = mains.map(({ file }) => file);
    for (const file of pending) {
      if (this.indexed.has(file)) continue;
      this.indexed.add(file);
      const config = this.load(file);
      getOrCreate(this.byFolder, folderOf(file), () => []).push(config);
      const fixedParts = includesOf(config).map((glob) => glob.replace(/\/?[^/]*[*?].*/, ''));
      for (const path of [...(config.files ?? []), ...fixedParts])
        getOrCreate(this.byIncludedPath, path, () => []).push(config);
      for (const reference of config.references) pending.push(reference);
    }
    return mains.length > 0 ? new Walk(mains, this.load) : undefined;
  });

  private existing(folder: string, names: readonly string[]): Config[] {
    const files = names.map((name) => join(folder, name));
    return files.filter((file) => kindAt(this.source, file) === 'file').map((file) => this.load(file));
  }
}

/** The configurations of a folder and those that they refer to, breadth first. */
class Walk<Config extends Membership> {
  readonly nearest: Config;
  private readonly ranks: Map<Config, number>;
  private readonly unfollowed: Iterator<Config, undefined>;

  constructor(
    mains: readonly Config[],
    private readonly load: (file: string) => Config,
  ) {
    this.nearest = mains[0]!;
    this.ranks = new Map(mains.map((config, rank) => [config, rank]));
    this.unfollowed = this.ranks.keys();
  }

  firstOf(wanted: ReadonlySet<Config>): Config | undefined {
    const { ranks } = this;
    const reached = (): Config[] => [...wanted].filter((config) => ranks.has(config));
    while (wanted.size > 0 && reached().length === 0) {
      const next = this.unfollowed.next().value;
      if (!next) return undefined;
      for (const file of next.references) getOrCreate(ranks, this.load(file), () => ranks.size);
    }
    return reached().sort((a, b) => ranks.get(a)! - ranks.get(b)!)[0];
  }
}

function includesOf({ file, files, include }: Membership): string[] {
  return include ?? (files ? [] : [folderOf(file)]);
}

export function matcherOf(config: Membership): PathMatcher {
  // The compiler's globs know only `*` and `?`.
  const literal = (glob: string): string => glob.replace(/[()[\]{}!+@]/g, '\\$&');
  const isIncluded = globMatcher(includesOf(config).map(literal));
  const isExcluded = globMatcher((config.exclude ?? []).map(literal));
  const listed = new Set(config.files);
  return (candidate) => listed.has(candidate) || (isIncluded(candidate) && !isExcluded(candidate));
}
