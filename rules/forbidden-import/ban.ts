// One entry of `forbidden`, and the chains of imports that break it.
import { getOrCreate, groupBy, memoize, partition, weakMemo } from '../../src/base/collections.js';
import { globMatcher, globsFrom } from '../../src/base/globs.js';
import { folderOf, isWithin } from '../../src/base/paths.js';
import type { Graph } from '../../src/graph/graph.js';
import { packageNamesOf } from '../../src/graph/package-patterns.js';
import { Reach } from '../../src/graph/reach.js';
import type { Import, Module } from '../../src/graph/types.js';
import { EDGE_KINDS } from '../../src/model/edge-kinds.js';
import type { Scopes } from '../../src/model/settings.js';
import type { ForbiddenConfig } from '../../src/model/user-config.js';
import { capturesIn, fill, namesIn, type Captures } from './captures.js';

/** What an entry says of the files for which its `<name>`s stand for the same folders. */
interface Terms {
  bans: (link: Import) => boolean;
  /** Whether a chain goes on through the import. */
  passes: (link: Import) => boolean;
}

/** The rule and the plans for cycles ask for the same ones. */
export function bansIn(scopes: Scopes, graph: Graph): Ban[] {
  return getOrCreate(knownBans(graph), scopes, () =>
    scopes.flatMap(({ folder, forbidden = [] }) => forbidden.map((entry) => new Ban(entry, folder, graph))),
  );
}

const knownBans = weakMemo<Graph, Map<Scopes, Ban[]>>(() => new Map());

export class Ban {
  private readonly terms = new Map<string, Terms>();
  private readonly knownCaptures = new Map<string, Captures>();
  private readonly usesCaptures: boolean;
  private readonly sources: { glob: string; matches: (module: Module) => boolean }[];

  constructor(
    readonly entry: ForbiddenConfig,
    private readonly folder: string,
    private readonly graph: Graph,
  ) {
    this.usesCaptures = namesIn([entry.to, entry.except].flat().join()).length > 0;
    const patterns = [entry.from].flat();
    const exceptions = patterns.filter((pattern) => pattern.startsWith('!'));
    this.sources = patterns
      .filter((pattern) => !exceptions.includes(pattern))
      .map((pattern) => {
        const matchesFile = globMatcher(globsFrom(folder, [pattern, ...exceptions]).map((glob) => fill(glob)));
        const isTakenBack = globMatcher(globsFrom(folder, exceptions).map((glob) => fill(glob.slice(1))));
        const matchesPackage = memoize(globMatcher(this.mayNamePackage(pattern) ? [fill(pattern), ...exceptions] : []));
        const matches = ({ file, home }: Module): boolean =>
          matchesFile(file) || (!!home?.isMember && matchesPackage(home.name) && !isTakenBack(file));
        return { glob: globsFrom(folder, [pattern])[0]!, matches };
      });
  }

  /** Undefined if the entry is not about the module. */
  readonly termsFor = memoize((module: Module): Terms | undefined => {
    const source = isWithin(this.folder, module.file) && this.sources.find(({ matches }) => matches(module));
    if (!source) return undefined;
    const captures = this.usesCaptures ? this.capturesOf(source.glob, module) : {};
    return getOrCreate(this.terms, Object.entries(captures).join(), () => this.termsWith(captures));
  });

  /** The shortest for each import that starts one. */
  chains(): Import[][] {
    return [...groupBy(this.graph.modules, (module) => this.termsFor(module))].flatMap(([terms, sources]) => {
      if (!terms) return [];
      const { bans, passes } = terms;
      const links = sources.flatMap(({ imports }) => imports);
      const direct = links.filter(bans).map((link) => [link]);
      if (!this.entry.transitive) return direct;
      const between = new Reach(sources, 'imports', passes);
      const last = between.modules.filter(({ imports }) => imports.some(bans));
      const onward = new Reach(last, 'importers', (link) => between.has(link.from) && passes(link));
      const indirect = links
        .filter((link) => link.to && onward.has(link.to) && passes(link))
        .map((link) => [link, ...onward.chainOf(link.to!)])
        // One that comes back to its file is the work of another import there.
        .filter((chain) => chain.every(({ to }) => to !== chain[0]!.from))
        .map((chain) => [...chain, chain.at(-1)!.to!.imports.find(bans)!]);
      return [...direct, ...indirect];
    });
  }

  /** The files of a folder share theirs, unless a name stands in the last step. */
  private capturesOf(glob: string, { file, home }: Module): Captures {
    const read = (): Captures => ({ ...(home && capturesIn(glob, home.name)), ...capturesIn(glob, file) });
    const isOfFolder = glob.endsWith('/**') && folderOf(file).split('/').length >= glob.split('/').length - 1;
    return isOfFolder ? getOrCreate(this.knownCaptures, `${glob}\0${folderOf(file)}`, read) : read();
  }

  private termsWith(captures: Captures): Terms {
    const { to, except = [], kinds = EDGE_KINDS } = this.entry;
    const [isBanned, isExcepted] = [this.matcher(to, captures), this.matcher(except, captures)];
    // Which of its files a computed path loads is not known.
    const counts = ({ from, to, kind, glob, fact }: Import): boolean =>
      kinds.includes(kind) && to !== from && !(glob !== undefined && fact.isConditional);
    return {
      bans: (link) => counts(link) && isBanned(link) && !isExcepted(link),
      passes: (link) => counts(link) && !isBanned(link) && !isExcepted(link),
    };
  }

  private matcher(written: string | string[], captures: Captures): (link: Import) => boolean {
    const all = [written].flat().map((pattern) => fill(pattern, captures));
    const [negative, positive] = partition(all, (pattern) => pattern.startsWith('!'));
    const [matches, takesBack] = [this.anyOf(positive), this.anyOf(negative.map((pattern) => pattern.slice(1)))];
    return (link) => matches(link) && !takesBack(link);
  }

  private anyOf(patterns: readonly string[]): (link: Import) => boolean {
    if (patterns.length === 0) return () => false;
    const matchesFile = memoize(globMatcher(globsFrom(this.folder, patterns)));
    const names = patterns.filter((pattern) => this.mayNamePackage(pattern));
    const matchesName = memoize(globMatcher(names));
    return (link) => {
      const file = link.to?.file ?? link.asset;
      return (file !== undefined && matchesFile(file)) || (names.length > 0 && packageNamesOf(link).some(matchesName));
    };
  }

  /** `**\/utils` is not about `@mui/utils`, nor `http/**` about Node's module where there is such a folder. */
  private mayNamePackage(pattern: string): boolean {
    const [first, second] = pattern.split('/') as [string, string?];
    const top = globsFrom(this.folder, [first])[0]!;
    const isFolder = second !== undefined && this.graph.modules.some(({ file }) => isWithin(top, file));
    return !isFolder && !/^(\.|\*\*)/.test(first);
  }
}
