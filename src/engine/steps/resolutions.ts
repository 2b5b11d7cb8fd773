// Where a file's imports lead depends on its specifiers and on the project's set-up, and not on the code of other files.
import { getOrCreate } from '../../base/collections.js';
import { digest } from '../../base/digest.js';
import type { Observation, ObservedSource } from '../../cache/observations.js';
import type { Steps } from '../../cache/steps.js';
import type { KnownResolutions, ParsedFile } from '../../graph/builds.js';
import type { Resolution } from '../../graph/resolve/locator.js';
import type { Project } from '../../project/project.js';

const NAME = 'resolutions';
/** Resolving so many again costs less than storing all anew. */
const FEW_FILES = 20;

interface Stored {
  /** Of the configuration and the list of files. */
  key: string;
  setUp: Observation[];
  distinct: Resolution[];
  /** By build, then by file: its version, and an index into `distinct` for each import. */
  builds: Record<string, [version: string, ...indexes: number[]][]>;
}

export class ResolutionStep implements KnownResolutions {
  private readonly earlier: Stored | undefined;
  private readonly key: string;
  private readonly messageCount: number;
  private readonly distinct: Resolution[];
  private readonly builds: Stored['builds'] = {};
  private indexes: Map<string, number> | undefined;
  private resolved = 0;

  /** `settings` is what else they depend on. */
  constructor(
    private readonly steps: Steps,
    private readonly source: ObservedSource,
    private readonly project: Project,
    settings: unknown,
    private readonly versions: ReadonlyMap<string, string>,
  ) {
    const stored = steps.get(NAME) as Stored | undefined;
    this.key = digest(JSON.stringify(settings));
    this.earlier = stored?.key === this.key && source.confirms(stored.setUp) ? stored : undefined;
    this.distinct = [...(this.earlier?.distinct ?? [])];
    this.messageCount = this.countMessages();
  }

  of(build: string, parsed: readonly ParsedFile[], resolve: (file: ParsedFile) => Resolution[]): Resolution[][] {
    const rows = parsed.map((from, id): Stored['builds'][string][number] => {
      const version = this.versions.get(from.file) ?? '';
      const known = this.earlier?.builds[build]?.[id];
      if (known?.[0] === version) return known;
      const indexes = resolve(from).map((resolution) => this.indexOf(resolution));
      this.resolved++;
      return [version, ...indexes];
    });
    this.builds[build] = rows;
    return rows.map((row) => (row.slice(1) as number[]).map((index) => this.distinct[index]!));
  }

  finish(): void {
    const { key, distinct, builds } = this;
    if (this.earlier && this.resolved <= FEW_FILES) return;
    const setUp = this.source.observations(['setUp']);
    // A tsconfig that only the resolver reads may be faulty, and then has to be read each time.
    const isQuiet = this.countMessages() === this.messageCount;
    if (setUp && isQuiet) this.steps.set(NAME, { key, setUp, distinct, builds } satisfies Stored);
  }

  private indexOf(resolution: Resolution): number {
    const keyOf = (one: Resolution): string =>
      one.kind === 'module' ? `${one.isMapped ? '@' : '/'}${one.file}` : JSON.stringify(one);
    this.indexes ??= new Map(this.distinct.map((one, index) => [keyOf(one), index]));
    return getOrCreate(this.indexes, keyOf(resolution), () => this.distinct.push(resolution) - 1);
  }

  private countMessages(): number {
    return this.project.problems.length + this.project.tsconfigs.absentBases.size;
  }
}
