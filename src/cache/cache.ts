import { digest } from '../base/digest.js';
import type { Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { ContentIds } from './content-ids.js';
import { Excerpts } from './excerpts.js';
import { FactStore } from './fact-store.js';
import { CacheFolder } from './folder.js';
import { holds, ObservedSource, type Observation } from './observations.js';
import { Steps } from './steps.js';

const REPORT_PREFIX = 'report-';

/** Enough for the working tree, the index with and without plans, and a base commit. */
const MAX_REPORTS = 4;

/** What earlier analyses left behind: on the disk, or in the memory of a long-running process, or both. */
export class Cache {
  private readonly folder: CacheFolder | undefined;
  private loadedIds: ContentIds | undefined;
  private loadedFacts: FactStore | undefined;
  private loadedExcerpts: Excerpts | undefined;
  private queue: Promise<unknown> = Promise.resolve();
  /** Absent where no analysis will follow. */
  steps: Steps | undefined;
  private isResident = false;
  private versions: ReadonlyMap<string, string> = new Map();

  constructor(root: string, isStored: boolean) {
    this.folder = isStored ? new CacheFolder(root) : undefined;
    this.steps = this.folder && new Steps(this.folder);
  }

  /** Says that this process will analyse the project again. Only its next analysis is still written to the disk. */
  keepInMemory(): void {
    this.steps ??= new Steps(undefined);
    this.isResident = true;
  }

  get ids(): ContentIds {
    return (this.loadedIds ??= new ContentIds(this.folder));
  }

  get excerpts(): Excerpts {
    return (this.loadedExcerpts ??= new Excerpts(this.folder));
  }

  /** Lends the facts to one step at a time. `versions` are those of the project's files, as the step finds them. */
  withFacts<Result>(
    versions: ReadonlyMap<string, string>,
    use: (store: FactStore) => Promise<Result>,
  ): Promise<Result> {
    const turn = this.queue.then(() => {
      const store = (this.loadedFacts ??= new FactStore(this.folder));
      this.versions = versions;
      return use(store).finally(() => store.finish());
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  save(): void {
    this.loadedIds?.save();
    if (this.steps) this.loadedFacts?.save(this.versions.values());
    this.steps?.save();
    if (this.isResident) this.folder?.freeze();
  }

  /**
   * A stored report whose inputs are unchanged, else a new one. `settings` are all else that it depends on: first those
   * of the new one, and then any whose report would do as well.
   */
  async report(
    settings: readonly string[],
    source: FileSource,
    make: (source: FileSource) => Promise<Report>,
  ): Promise<Report> {
    const { folder } = this;
    if (!folder || folder.isFrozen) return make(source);
    const prefixes = settings.map((one) => `${REPORT_PREFIX}${digest(one)}-`);
    const stored = this.isResident ? [] : folder.newest(REPORT_PREFIX);
    for (const name of stored.filter((one) => prefixes.some((prefix) => one.startsWith(prefix)))) {
      const data = folder.read(name);
      const end = data?.indexOf('\n') ?? -1;
      if (!data || !holds(JSON.parse(data.toString('utf8', 0, end)) as Observation[], source, this.ids)) continue;
      folder.touch(name);
      return JSON.parse(data.toString('utf8', end)) as Report;
    }

    const observed = ObservedSource.around(source, this.ids);
    const report = await make(observed);
    const observations = observed.observations();
    if (observations) {
      const header = JSON.stringify(observations);
      folder.write(prefixes[0]! + digest(header), [header, '\n', JSON.stringify(report)]);
      for (const name of folder.newest(REPORT_PREFIX).slice(MAX_REPORTS)) folder.remove(name);
    }
    return report;
  }
}
