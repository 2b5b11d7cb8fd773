import { applyBaseline } from '../baseline/apply.js';
import { readBaseline } from '../baseline/file.js';
import { acceptSuperseded } from '../baseline/superseded.js';
import { diskSource } from '../project/disk.js';
import type { FileSource } from '../project/file-source.js';
import { checkProject, requireSourceFiles } from './check.js';
import { prepareJob, type Job } from './job.js';
import type { LintOptions } from './options.js';
import type { Progress } from './read-facts.js';
import type { Report } from './types.js';

export async function lintOnDisk(options: LintOptions): Promise<Report> {
  const job = await prepareJob(options);
  return reportOn(job, diskSource(job.root), undefined, options);
}

/** The findings in the job's scope that the baseline does not have. */
export async function reportOn(
  job: Job,
  source: FileSource,
  onProgress?: Progress,
  options: Pick<LintOptions, 'baseline'> = {},
): Promise<Report> {
  const baseline = options.baseline === false ? undefined : readBaseline(source);
  const report = await checkProject(job, source, onProgress);
  requireSourceFiles(job, report.summary.files);
  const unaccepted = applyBaseline(report, baseline, job, source);
  return baseline && job.config.only ? acceptSuperseded(unaccepted, baseline, job, source) : unaccepted;
}
