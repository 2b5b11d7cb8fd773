import type { Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { ContentIds } from './content-ids.js';
import { Excerpts } from './excerpts.js';
import { FactStore } from './fact-store.js';
import { CacheFolder, digest } from './folder.js';
import { changesSince, observe, type Observation } from './observations.js';
import { renewIfEquivalent, type Recipes } from './recipes.js';

const REPORT_PREFIX = 'report-';

/** Enough for the working tree, the index and a base commit. */
const MOST_REPORTS = 3;

/** With this many changes, a stored report is not worth a closer look. */
const MOST_CHANGES = 4;

export interface Made {
  report: Report;
  recipes: Recipes;
}

/** What earlier analyses left behind. Unless stored it lasts for the process, which still serves `--fix` and `--watch`. */
export class Cache {
  private readonly folder: CacheFolder | undefined;
  private loadedIds: ContentIds | undefined;
  private loadedFacts: FactStore | undefined;
  private loadedExcerpts: Excerpts | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(root: string, isStored: boolean) {
    this.folder = isStored ? new CacheFolder(root) : undefined;
  }

  get ids(): ContentIds {
    return (this.loadedIds ??= new ContentIds(this.folder));
  }

  get excerpts(): Excerpts {
    return (this.loadedExcerpts ??= new Excerpts(this.folder));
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

  /** A stored report whose inputs are as good as unchanged, else a new one. `settings` is all else that it depends on. */
  async report(settings: string, source: FileSource, make: (source: FileSource) => Promise<Made>): Promise<Report> {
    if (!this.folder) return (await make(source)).report;
    const prefix = `${REPORT_PREFIX}${digest(settings)}-`;
    const stored = await this.storedReport(this.folder, prefix, source);
    if (stored) return JSON.parse(stored) as Report;

    const observer = observe(source, this.ids);
    const { report, recipes } = await make(observer.source);
    const observations = observer.observations();
    if (observations) store(this.folder, prefix, observations, JSON.stringify(recipes), JSON.stringify(report));
    return report;
  }

  private async storedReport(folder: CacheFolder, prefix: string, source: FileSource): Promise<string | undefined> {
    let nearest: { observations: Observation[]; changed: Observation[]; recipes: string; report: string } | undefined;
    for (const name of folder.newest(prefix)) {
      const [header, recipes, report] = folder.read(name)?.toString().split('\n') ?? [];
      if (report === undefined) continue;
      const observations = JSON.parse(header!) as Observation[];
      const changed = changesSince(observations, source, this.ids, MOST_CHANGES);
      if (changed.length < (nearest?.changed.length ?? MOST_CHANGES))
        nearest = { observations, changed, recipes: recipes!, report };
      if (changed.length > 0) continue;
      folder.touch(name);
      this.ids.save();
      return report;
    }
    if (
      !nearest ||
      !(await renewIfEquivalent(nearest.changed, JSON.parse(nearest.recipes) as Recipes, source, this.ids))
    )
      return undefined;
    store(folder, prefix, nearest.observations, nearest.recipes, nearest.report);
    this.ids.save();
    return nearest.report;
  }
}

function store(
  folder: CacheFolder,
  prefix: string,
  observations: Observation[],
  recipes: string,
  report: string,
): void {
  const header = JSON.stringify(observations);
  folder.write(prefix + digest(header), [header, '\n', recipes, '\n', report]);
  for (const name of folder.newest(REPORT_PREFIX).slice(MOST_REPORTS)) folder.remove(name);
}
