import { ArchlintError } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { reportOn } from '../baseline/unaccepted.js';
import { holds, ObservedSource } from '../cache/observations.js';
import { prepareJob, type Job } from '../engine/job.js';
import type { Loaded } from '../plugins/import-default.js';
import { configFileIn, packageConfigFiles } from '../project/config-files.js';
import { readText, type FileSource } from '../project/file-source.js';
import { indexFile } from '../project/git-folders.js';
import { LiveDisk } from '../project/live-disk.js';
import { optionsOf, type LintFlags } from './lint.js';
import { present } from './present.js';
import { printError, printNote, withProgress } from './terminal.js';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Reports again after every change, until it is interrupted. */
export async function runWatch(paths: string[], flags: LintFlags): Promise<never> {
  const options = optionsOf(paths, flags);
  const loaded: Loaded = new Set();
  const first = await prepareJob(options, loaded);
  const { root, cache } = first;
  cache.stayUp();
  const disk = new LiveDisk(root);
  const observed = (): ObservedSource => ObservedSource.around(disk.source(), cache.ids);
  const isCurrent = (seen: ObservedSource, now: FileSource): boolean => {
    const observations = seen.observations();
    return observations !== undefined && holds(observations, now, cache.ids);
  };
  let settings: ObservedSource | undefined;
  let job: Job | undefined;
  for (;;) {
    const source = observed();
    if (process.stdout.isTTY && flags.output === undefined) process.stdout.write(CLEAR_SCREEN);
    try {
      if (!job || !settings || !isCurrent(settings, disk.source())) {
        const seen = (settings = observed());
        job = undefined;
        await readSettings(seen, first, loaded);
        job = { ...(await prepareJob(options, loaded).finally(() => readSettings(seen, first, loaded))), cache };
      }
      const current = job;
      await present(
        await withProgress((onProgress) => reportOn(current, source, onProgress, flags)),
        job,
        source,
        flags,
      );
    } catch (error) {
      if (!(error instanceof ArchlintError)) throw error;
      printError(error.message);
    }
    printNote('Watching for changes. Press Ctrl-C to stop.');
    do await disk.changed();
    while ([source, settings!].every((seen) => isCurrent(seen, disk.source())));
  }
}

/** A job is prepared from the disk itself, so what it depends on has to be read here to be watched. */
async function readSettings(source: FileSource, { root, configName }: Job, loaded: Loaded): Promise<void> {
  const code = [...loaded].map((file) => relativeToRoot(root, file));
  const files = [
    configName ?? configFileIn(source, '') ?? [],
    await packageConfigFiles(source),
    code,
    indexFile(source) ?? [],
  ];
  for (const file of files.flat()) readText(source, file);
}
