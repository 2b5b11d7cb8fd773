import { ArchlintError } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { reportOn } from '../baseline/unaccepted.js';
import { ObservedSource } from '../cache/observations.js';
import { awaitChange } from '../engine/await-change.js';
import { prepareJob } from '../engine/job.js';
import type { Loaded } from '../plugins/import-default.js';
import { configFileIn, packageConfigFiles } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { readText } from '../project/file-source.js';
import { indexFile } from '../project/git-folders.js';
import { optionsOf, type LintFlags } from './lint.js';
import { present } from './present.js';
import { printError, printNote, withProgress } from './terminal.js';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Reports again after every change, until it is interrupted. Only changed files are parsed again. */
export async function runWatch(paths: string[], flags: LintFlags): Promise<never> {
  const options = optionsOf(paths, flags);
  const loaded: Loaded = new Set();
  const { root, cache, configName } = await prepareJob(options, loaded);
  cache.stayUp();
  for (;;) {
    const source = ObservedSource.around(diskSource(root), cache.ids);
    if (process.stdout.isTTY && flags.output === undefined) process.stdout.write(CLEAR_SCREEN);
    // The configuration is loaded from the disk itself, so it has to be read here to be watched.
    const watchCode = (): void => loaded.forEach((file) => readText(source, relativeToRoot(root, file)));
    for (const file of [configName ?? configFileIn(source, '') ?? [], await packageConfigFiles(source)].flat())
      readText(source, file);
    watchCode();
    readText(source.code, indexFile(source) ?? '');
    try {
      const job = { ...(await prepareJob(options, loaded).finally(watchCode)), cache };
      await present(await withProgress((onProgress) => reportOn(job, source, onProgress, flags)), job, source, flags);
    } catch (error) {
      if (!(error instanceof ArchlintError)) throw error;
      printError(error.message);
    }
    printNote('Watching for changes. Press Ctrl-C to stop.');
    const seen = source.observations();
    if (seen) await awaitChange(root, seen, cache.ids);
  }
}
