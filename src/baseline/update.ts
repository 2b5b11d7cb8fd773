// `archlint baseline`: record today's findings, or only drop what is repaired.
import { ArchlintError } from '../base/errors.js';
import { checkProject, requireSourceFiles } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import type { Progress } from '../engine/read-facts.js';
import { narrow } from '../engine/report.js';
import type { Problem } from '../model/report.js';
import { diskSource } from '../project/disk.js';
import { Entries, tallyFindings, tallyProblems } from './entries.js';
import { baselineLabel, readBaseline, saveBaseline } from './file.js';
import { followRefactors } from './follow.js';
import { newFindings } from './new-findings.js';
import { reviewBaseline } from './repairs.js';

export interface BaselineUpdate {
  /** The folders whose baselines changed. */
  written: string[];
  /** The findings in the job's scope. */
  findings: number;
  /** Those of them that the baseline did not have before. None if there was no baseline. */
  unknown: number;
  dropped: number;
  /** Entries kept because a problem may hide their findings. */
  doubtful: number;
  renamedFiles: number;
  problems: Problem[];
}

export async function updateBaseline(
  job: Job,
  mode: 'record' | 'prune',
  onProgress?: Progress,
): Promise<BaselineUpdate> {
  const source = diskSource(job.root);
  const stored = readBaseline(source, job.config.scopes);
  if (!stored && mode === 'prune') {
    throw new ArchlintError(`There is no ${baselineLabel(job.root)} to prune. "archlint baseline" writes it.`);
  }
  const report = await checkProject({ ...job, skipsPlans: true }, source, onProgress);
  requireSourceFiles(job, report.summary.files, report.problems);

  const { findings = new Entries(), problems = new Entries() } = stored ?? {};
  const before = await followRefactors({ findings, problems }, report.findings, job, source);
  const { remaining, repaired, doubtful } = reviewBaseline(before, report, job, source);
  const found = narrow(report, job.scope).findings;
  const recorded = mode === 'record' ? tallyFindings(found) : new Entries();
  const after = new Entries([...remaining, ...recorded]);

  // A problem is noted as harmless only once every entry has been seen in spite of it.
  const seen = tallyFindings(report.findings);
  const isAllSeen = [...after].every((entry) => seen.covers(entry));
  const harmless = [...tallyProblems(report.problems)]
    .map((problem) =>
      isAllSeen ? problem : { ...problem, amount: Math.min(problem.amount, before.problems.amountOf(problem)) },
    )
    .filter(({ amount }) => amount > 0);

  return {
    written: saveBaseline(source, job.config.scopes, {
      findings: after,
      problems: new Entries(after.size > 0 ? harmless : []),
    }),
    findings: found.length,
    unknown: stored ? newFindings(found, before.findings).length : 0,
    dropped: repaired.length,
    doubtful: doubtful.length,
    renamedFiles: before.renamedFiles,
    problems: report.problems,
  };
}
