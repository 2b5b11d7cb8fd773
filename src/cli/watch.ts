import { ArchlintError } from '../base/errors.js';
import { locateProject } from '../engine/job.js';
import { LiveProject } from '../live/live-project.js';
import { optionsOf, type LintFlags } from './lint.js';
import { present } from './present.js';
import { printError, printNote, withProgress } from './terminal.js';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Reports again after every change, until it is interrupted. */
export async function runWatch(paths: string[], flags: LintFlags): Promise<never> {
  const options = { ...optionsOf(paths, flags), baseline: flags.baseline };
  // No edit mends a wrong path.
  await locateProject(options);
  const project = new LiveProject(options);
  const clear = (): void => {
    if (process.stdout.isTTY && flags.output === undefined) process.stdout.write(CLEAR_SCREEN);
  };
  for (let failure: string | undefined; ; await project.outdated()) {
    try {
      const { report, job, source } = await withProgress((onProgress) => project.check(undefined, onProgress));
      clear();
      await present(report, job, source, flags);
      failure = undefined;
    } catch (error) {
      if (!(error instanceof ArchlintError)) throw error;
      if (error.message === failure) continue;
      clear();
      printError((failure = error.message));
    }
    printNote('Watching for changes. Press Ctrl-C to stop.');
  }
}
