import { diskSource } from '../project/disk.js';
import { checkProject, requireSourceFiles } from './check.js';
import { prepareJob, type LintOptions } from './job.js';
import { narrow } from './report.js';
import type { Report } from './types.js';

/** Lints a project. Rejects with an `ArchlintError` where the command line would exit with 2. */
export async function lint(options: LintOptions = {}): Promise<Report> {
  const job = await prepareJob(options);
  const report = await checkProject(job, diskSource(job.root));
  requireSourceFiles(job, report.summary.files);
  return narrow(report, job.scope);
}
