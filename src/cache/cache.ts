import type { Report } from '../engine/types.js';
import type { FileSource } from '../project/file-source.js';
import { ContentIds } from './content-ids.js';
import { FactStore } from './fact-store.js';
import { CacheFolder, digest } from './folder.js';
import { observe, stillHolds, type Observation } from './observations.js';

const REPORT_PREFIX = 'report-';

/** Enough for the working tree, the index and a base commit, with one to spare. */
const MOST_REPORTS = 4;

/** What earlier analyses left behind. Unless stored it lasts for the process, which still serves `--fix` and `--watch`. */
export class Cache {
  private readonly folder: CacheFolder | undefined;
  private loadedIds: ContentIds | undefined;
  private loadedFacts: FactStore | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(root: string, isStored: boolean) {
    this.folder = isStored ? new CacheFolder(root) : undefined;
  }

  get ids(): ContentIds {
    return (this.loadedIds ??= new ContentIds(this.folder));
  }

  /** Lends the facts to one analysis at a time, and saves them afterwards. */
  withFacts<Result>(use: (store: FactStore) => Promise<Result>): Promise<Result> {
    const turn = this.queue.then(async () => {
      const store = (this.loadedFacts ??= new FactStore(this.folder));
      try {
        return await use(store);
      } finally {
        store.finish();
        this.ids.save();
      }
    });
    this.queue = turn.catch(() => undefined);
    return turn;
  }

  /** A stored report whose every input is unchanged, else a new one. `settings` is all else that it depends on. */
  async report(settings: string, source: FileSource, make: (source: FileSource) => Promise<Report>): Promise<Report> {
    const { folder, ids } = this;
    if (!folder) return make(source);
    const prefix = `${REPORT_PREFIX}${digest(settings)}-`;
    for (const name of folder.newest(prefix)) {
      const data = folder.read(name);
      const split = data?.indexOf('\n');
      if (!data || !stillHolds(JSON.parse(data.toString('utf8', 0, split)) as Observation[], source, ids)) continue;
      folder.touch(name);
      ids.save();
      return JSON.parse(data.toString('utf8', split)) as Report;
    }

    const observer = observe(source, ids);
    const report = await make(observer.source);
    const observations = observer.observations();
    if (observations) {
      const header = JSON.stringify(observations);
      folder.write(prefix + digest(header), [header, '\n', JSON.stringify(report)]);
      for (const name of folder.newest(REPORT_PREFIX).slice(MOST_REPORTS)) folder.remove(name);
    }
    return report;
  }
}
