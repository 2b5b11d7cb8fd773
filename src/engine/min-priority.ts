import { byPriority, type Priority } from '../model/priority.js';
import type { Finding, Report } from '../model/report.js';
import type { Job } from './job.js';
import { reportOf } from './report.js';

function minPriorityOf({ minPriority, config }: Job): Priority {
  return minPriority ?? config.settings.minPriority ?? 'low';
}

export function reachesMinPriority(job: Job): (finding: Finding) => boolean {
  const priority = minPriorityOf(job);
  return (finding) => byPriority(finding, { priority }) <= 0;
}

/** Comes last, so that the baseline knows every finding and calls none repaired that was only left out. */
export function withoutLowerPriorities(report: Report, job: Job): Report {
  if (minPriorityOf(job) === 'low') return report;
  const findings = report.findings.filter(reachesMinPriority(job));
  return {
    ...report,
    ...reportOf(report.summary.files, { ...report, findings }),
    belowMinPriority: report.findings.length - findings.length,
  };
}
