import { checkProject, requireSourceFiles } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import { withoutLowerPriorities } from '../engine/min-priority.js';
import type { Progress } from '../engine/read-facts.js';
import type { LintOptions } from '../model/lint-options.js';
import type { Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { applyBaseline } from './apply.js';
import { readBaseline } from './file.js';
import { followRefactors } from './follow.js';
import { acceptSuperseded } from './superseded.js';

/** The findings in the job's scope that the baseline does not have. */
export async function reportOn(
  job: Job,
  source: FileSource,
  onProgress?: Progress,
  options: Pick<LintOptions, 'baseline'> = {},
): Promise<Report> {
  const stored = options.baseline === false ? undefined : readBaseline(source, job.config.scopes);
  const check = async (own: Job): Promise<Report> => {
    const whole = await checkProject(own, source, onProgress);
    requireSourceFiles(job, whole.summary.files, whole.problems);
    const baseline = stored && (await followRefactors(stored, whole.findings, job, source));
    const unaccepted = applyBaseline(whole, baseline, job, source);
    const shown = baseline && job.config.only ? await acceptSuperseded(unaccepted, baseline, own, source) : unaccepted;
    return withoutLowerPriorities(shown, job);
  };
  const isCycle = ({ rule }: { rule: string }): boolean => rule === 'circular-import';
  // Where the baseline accepts cycles, there is seldom one to show.
  const unplanned = [...(stored?.findings ?? [])].some(isCycle) ? await check({ ...job, skipsPlans: true }) : undefined;
  return unplanned && !unplanned.findings.some(isCycle) ? unplanned : check(job);
}
