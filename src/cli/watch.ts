import { ArchlintError } from '../base/errors.js';
import { locateProject } from '../engine/job.js';
import { LiveProject, type CheckResult } from '../live/live-project.js';
import { recoverProject } from './fix-recovery.js';
import { optionsOf, type LintFlags } from './lint.js';
import { present } from './present.js';
import { printError, printNote, withProgress } from './terminal.js';
import { optimiseEagerly } from './tune-v8.js';

const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Reports again after every change, until it is interrupted. */
export async function runWatch(paths: string[], flags: LintFlags): Promise<never> {
  optimiseEagerly(true);
  const options = { ...optionsOf(paths, flags), baseline: flags.baseline };
  await recoverProject(options);
  const project = new LiveProject(options, (await locateProject(options)).root);
  const clear = (): void => {
    if (process.stdout.isTTY && flags.output === undefined) process.stdout.write(CLEAR_SCREEN);
  };
  let checked: CheckResult | undefined;
  let failure: string | undefined;
  for (; ; await project.diskChanged()) {
    // What fails is tried again and again, since it may lack any file.
    if (checked && project.isCurrent(checked)) continue;
    try {
      checked = await withProgress((onProgress) => project.check(undefined, onProgress));
      clear();
      await present(checked.report, checked.job, checked.source, flags);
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
