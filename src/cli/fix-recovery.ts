import { locateProject } from '../engine/job.js';
import { recover } from '../fix/write.js';
import type { LintOptions } from '../model/lint-options.js';
import { printNote } from './terminal.js';

/** Comes before the configuration is loaded, which may import a file that is half fixed. */
export async function recoverProject(options: LintOptions): Promise<void> {
  recover((await locateProject(options)).root).forEach(printNote);
}
