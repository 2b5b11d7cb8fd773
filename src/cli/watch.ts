import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { reportOn } from '../baseline/unaccepted.js';
import { observe } from '../cache/observations.js';
import { awaitChange } from '../engine/await-change.js';
import { prepareJob } from '../engine/job.js';
import { diskSource } from '../project/disk.js';
import { kindAt } from '../project/file-source.js';
import { CONFIG_FILE_NAMES } from '../project/root.js';
import { optionsOf, type LintFlags } from './lint.js';
import { present } from './present.js';
import { printError, printNote, withProgress } from './terminal.js';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Reports again after every change, until it is interrupted. Only changed files are parsed again. */
export async function runWatch(paths: string[], flags: LintFlags): Promise<never> {
  const options = optionsOf(paths, flags);
  const { root, cache } = await prepareJob(options);
  const configFiles =
    flags.config === undefined
      ? [...CONFIG_FILE_NAMES, 'package.json']
      : [relativeToRoot(root, path.resolve(flags.config))];
  for (;;) {
    const { source, observations } = observe(diskSource(root), cache.ids);
    if (process.stdout.isTTY && flags.output === undefined) process.stdout.write(CLEAR_SCREEN);
    try {
      // The configuration is loaded from the disk itself, so it has to be read here to be watched.
      for (const file of configFiles) if (kindAt(source, file) === 'file') source.read(file);
      const job = { ...(await prepareJob(options)), cache };
      await present(await withProgress((onProgress) => reportOn(job, source, onProgress, flags)), job, source, flags);
    } catch (error) {
      if (!(error instanceof ArchlintError)) throw error;
      printError(error.message);
    }
    printNote('Watching for changes. Press Ctrl-C to stop.');
    const seen = observations();
    if (seen) await awaitChange(root, seen, cache.ids);
  }
}
