import { applyBaseline } from '../baseline/apply.js';
import { readBaseline } from '../baseline/file.js';
import { acceptSuperseded } from '../baseline/superseded.js';
import { diskSource } from '../project/disk.js';
import type { FileSource } from '../project/file-source.js';
import { checkProject, requireSourceFiles } from './check.js';
import { prepareJob, type Job, type LintOptions } from './job.js';
import type { Progress } from './read-facts.js';
import type { Report } from './types.js';

export interface BaselineOption {
  /** Set to false to report the findings of the baseline too. */
  baseline?: boolean;
}

/** Lints a project. Rejects with an `ArchlintError` where the command line would exit with 2. */
export async function lint(options: LintOptions & BaselineOption = {}): Promise<Report> {
  const job = await prepareJob(options);
  return reportOn(job, diskSource(job.root), undefined, options);
}

/** The findings in the job's scope that the baseline does not have. */
export async function reportOn(
  job: Job,
  source: FileSource,
  onProgress?: Progress,
  options: BaselineOption = {},
): Promise<Report> {
  const baseline = options.baseline === false ? undefined : readBaseline(source);
  const report = await checkProject(job, source, onProgress);
  requireSourceFiles(job, report.summary.files);
  const unaccepted = applyBaseline(report, baseline, job, source);
  return baseline && job.config.only ? acceptSuperseded(unaccepted, baseline, job, source) : unaccepted;
}
