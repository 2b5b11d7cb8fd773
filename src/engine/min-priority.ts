import { filesOf } from '../../rules/rule.js';
import { isWithin } from '../base/paths.js';
import { byPriority, type Priority } from '../model/priority.js';
import type { Finding, Report } from '../model/report.js';
import type { Job } from './job.js';
import { withFindings } from './report.js';

export function reachesMinPriority({ minPriority, config }: Job): (finding: Finding) => boolean {
  const leastIn = (file: string): Priority =>
    minPriority ??
    config.scopes.findLast((scope) => scope.minPriority && isWithin(scope.folder, file))?.minPriority ??
    'low';
  return (finding) =>
    [finding.file, ...filesOf(finding)].some((file) => byPriority(finding, { priority: leastIn(file) }) <= 0);
}

/** Comes last, so that the baseline knows every finding and calls none repaired that was only left out. */
export function withoutLowerPriorities(report: Report, job: Job): Report {
  const levels = job.minPriority ? [job] : job.config.scopes;
  if (levels.every(({ minPriority = 'low' }) => minPriority === 'low')) return report;
  const findings = report.findings.filter(reachesMinPriority(job));
  return { ...withFindings(report, findings), belowMinPriority: report.findings.length - findings.length };
}
