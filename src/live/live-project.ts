// A project that is checked again and again by one process, which follows its files and its configuration.
import { relativeToRoot } from '../base/paths.js';
import { reportOn } from '../baseline/unaccepted.js';
import { Cache } from '../cache/cache.js';
import { holds, ObservedSource } from '../cache/observations.js';
import { locateProject, prepareJob, type Job } from '../engine/job.js';
import type { Progress } from '../engine/read-facts.js';
import type { LintOptions } from '../model/lint-options.js';
import type { Report } from '../model/report.js';
import type { LoadedFiles } from '../plugins/import-default.js';
import { configFilesOf } from '../project/config-files.js';
import { readText, type FileSource } from '../project/file-source.js';
import { indexFile } from '../project/git-folders.js';
import { LiveDisk } from '../project/live-disk.js';
import { overlay } from '../project/overlay.js';

/** The texts that stand in for files, by their real, absolute paths. */
export type UnsavedFiles = ReadonlyMap<string, Buffer>;

const NONE: UnsavedFiles = new Map();

export interface CheckResult {
  job: Job;
  source: ObservedSource;
  report: Report;
}

/** What holds for as long as the root does. */
interface RootState {
  root: string;
  disk: LiveDisk;
  cache: Cache;
}

export class LiveProject {
  private readonly loaded: LoadedFiles = new Set();
  private rootState: RootState;
  /** With what it was prepared from. Absent while the configuration is broken. */
  private prepared: { job: Job; seen: ObservedSource } | undefined;
  /** The revision of the disk that each check is known to hold for. */
  private readonly confirmed = new WeakMap<CheckResult, number>();
  private awaitedRevision = 0;

  /** `root` is where the options lead for now. A new configuration may move it. */
  constructor(
    private readonly options: LintOptions,
    root: string,
  ) {
    this.rootState = this.openRoot(root);
  }

  /** One at a time. Rejects with an `ArchlintError` where the command line would exit with 2. */
  async check(unsaved: UnsavedFiles = NONE, onProgress?: Progress): Promise<CheckResult> {
    const job = await this.job();
    const source = ObservedSource.around(this.sourceWith(unsaved), job.cache.ids);
    return { job, source, report: await reportOn(job, source, onProgress, this.options) };
  }

  /** Whether another check, with the same unsaved texts, would give the same. Cheap while the disk is quiet. */
  isCurrent(checked: CheckResult, unsaved: UnsavedFiles = NONE): boolean {
    const { prepared } = this;
    if (prepared?.job !== checked.job) return false;
    const { revision } = this.rootState.disk;
    if (this.confirmed.get(checked) === revision) return true;
    const isSame = this.holds(prepared.seen, NONE) && this.holds(checked.source, unsaved);
    if (isSame) this.confirmed.set(checked, revision);
    return isSame;
  }

  /** Resolves when the disk may have changed since it last did. */
  async diskChanged(): Promise<void> {
    const { disk } = this.rootState;
    await disk.changed(this.awaitedRevision);
    this.awaitedRevision = disk.revision;
  }

  /** Has the disk read anew, without waiting for its events. */
  invalidateDisk(): void {
    this.rootState.disk.forgetAll();
  }

  close(): void {
    this.rootState.disk.close();
  }

  private async job(): Promise<Job> {
    if (this.prepared && this.holds(this.prepared.seen, NONE)) return this.prepared.job;
    this.prepared = undefined;
    const located = await locateProject(this.options);
    if (located.root !== this.rootState.root) {
      this.close();
      this.rootState = this.openRoot(located.root);
    }
    const { disk, cache } = this.rootState;
    const seen = ObservedSource.around(disk.source(), cache.ids);
    await this.readSettings(seen, located);
    const job = await prepareJob(this.options, this.loaded).finally(() => this.readSettings(seen, located));
    this.prepared = { job: { ...job, cache }, seen };
    return this.prepared.job;
  }

  private openRoot(root: string): RootState {
    this.awaitedRevision = 0;
    const cache = new Cache(root, this.options.cache ?? true);
    cache.keepInMemory();
    return { root, disk: new LiveDisk(root), cache };
  }

  /** A job is prepared from the disk itself, so what it depends on has to be read here to be watched. */
  private async readSettings(source: FileSource, job: Pick<Job, 'cwd' | 'root' | 'configName'>): Promise<void> {
    const files = [
      await configFilesOf(source, job),
      [...this.loaded].map((file) => relativeToRoot(job.root, file)),
      indexFile(source) ?? [],
    ];
    for (const file of files.flat()) readText(source, file);
  }

  private sourceWith(unsaved: UnsavedFiles): FileSource {
    const { root, disk } = this.rootState;
    if (unsaved.size === 0) return disk.source();
    return overlay(disk.source(), new Map([...unsaved].map(([file, text]) => [relativeToRoot(root, file), text])));
  }

  private holds(seen: ObservedSource, unsaved: UnsavedFiles): boolean {
    const observations = seen.observations();
    return observations !== undefined && holds(observations, this.sourceWith(unsaved), this.rootState.cache.ids);
  }
}
