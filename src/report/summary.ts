import { count } from '../base/wording.js';
import type { Report } from '../model/report.js';

/** The last line of a report that people read. It holds nothing that a user wrote. */
export function summaryLine({
  summary: { files, errors, warnings },
  problems,
  baseline,
  change,
  belowMinPriority,
}: Report): string {
  if (change?.files === 0) return `Nothing to check: no ${change.staged ? 'staged ' : ''}change bears on the project.`;
  const adjective = baseline || change ? 'new ' : '';
  const found =
    errors + warnings === 0
      ? `No ${adjective}findings`
      : `${count(errors, `${adjective}error`)} and ${count(warnings, `${adjective}warning`)}`;
  const repaired = baseline?.repaired.length ?? 0;
  return [
    `${found} in ${count(files, 'file')}.`,
    belowMinPriority && `${belowMinPriority} of lower priority ${belowMinPriority === 1 ? 'is' : 'are'} left out.`,
    baseline?.accepted && `The baseline accepts ${count(baseline.accepted, 'finding')}.`,
    change?.existing && `${count(change.existing, 'finding was', 'findings were')} there before.`,
    repaired &&
      `${count(repaired, 'baseline entry is', 'baseline entries are')} repaired: run "archlint baseline --prune".`,
    problems.length && `The analysis is incomplete: ${count(problems.length, 'problem')}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
