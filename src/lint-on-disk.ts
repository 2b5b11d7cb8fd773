import { reportOn } from './baseline/unaccepted.js';
import { prepareJob } from './engine/job.js';
import { withRoot } from './engine/report.js';
import type { LintOptions } from './model/lint-options.js';
import type { Report } from './model/report.js';
import { diskSource } from './project/disk.js';

export async function lintOnDisk(options: LintOptions): Promise<Report> {
  const job = await prepareJob(options);
  return withRoot(await reportOn(job, diskSource(job.root), undefined, options), job);
}
