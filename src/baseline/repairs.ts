// What a run can tell about each entry of the baseline. An entry is repaired only if the run would have seen it.
import { memoize } from '../base/collections.js';
import { foldersUpFrom } from '../base/paths.js';
import type { Job } from '../engine/job.js';
import { scopeMatcher } from '../engine/report.js';
import type { Report } from '../model/report.js';
import { kindAt, type FileSource } from '../project/file-source.js';
import { filesIn, tallyFindings, tallyProblems, type Entry } from './entries.js';
import type { Baseline } from './format.js';

export interface Review {
  /** The baseline without what is repaired. */
  remaining: Entry[];
  /** Gone, or fewer than there were. */
  repaired: Entry[];
  /** Not seen, but a problem may hide them. They are among `remaining`. */
  doubtful: Entry[];
}

/** `report` is that of the whole project. */
export function reviewBaseline(baseline: Baseline, report: Report, job: Job, source: FileSource): Review {
  const current = tallyFindings(report.findings);
  const inScope = scopeMatcher(job.scope);

  // A problem that was there when the findings were recorded did not hide them. Any other might, wherever it lies.
  const hasNewProblem = [...tallyProblems(report.problems)].some((problem) => !baseline.problems.covers(problem));
  const broken = new Set(report.problems.filter(({ kind }) => kind !== 'unresolved-import').map(({ file }) => file));
  const isBroken = (file: string): boolean =>
    foldersUpFrom(file).some((path) => broken.has(path || '.')) ||
    (job.tracked.sparse.has(file) && !kindAt(source, file));
  const isDeleted = memoize((file: string) => !isBroken(file) && kindAt(source, file) === undefined);

  const statusOf = (entry: Entry): 'unchecked' | 'doubtful' | 'checked' => {
    const files = filesIn(entry);
    if (!files.some(inScope) || job.config.only?.includes(entry.rule) === false) return 'unchecked';
    if (files.some(isDeleted)) return 'checked';
    if (!job.config.runs(entry.rule, entry.file)) return 'unchecked';
    return hasNewProblem || files.some(isBroken) ? 'doubtful' : 'checked';
  };

  const review: Review = { remaining: [], repaired: [], doubtful: [] };
  for (const entry of baseline.findings) {
    const amount = current.amountOf(entry);
    const status = amount >= entry.amount ? 'unchecked' : statusOf(entry);
    if (status !== 'checked') review.remaining.push(entry);
    else if (amount > 0) review.remaining.push({ ...entry, amount });
    // An import whose group has only become safer is still on a cycle.
    const isMissing = amount === 0 || !entry.isImport;
    if (status !== 'unchecked' && isMissing) (status === 'checked' ? review.repaired : review.doubtful).push(entry);
  }
  return review;
}
