// `archlint baseline`: record today's findings, or only drop what is repaired.
import { ArchlintError } from '../base/errors.js';
import { checkProject, requireSourceFiles } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import type { Progress } from '../engine/read-facts.js';
import { narrow } from '../engine/report.js';
import { renamesSinceCommitOf } from '../git/renames.js';
import type { Problem } from '../model/report.js';
import { diskSource } from '../project/disk.js';
import { kindAt, type FileSource } from '../project/file-source.js';
import { Entries, filesIn, tallyFindings, tallyProblems } from './entries.js';
import { BASELINE_FILE, baselineLabel, readBaseline, saveBaseline } from './file.js';
import { newFindings } from './new-findings.js';
import { reviewBaseline } from './repairs.js';

export interface BaselineUpdate {
  isWritten: boolean;
  /** The findings in the job's scope. */
  findings: number;
  /** Those of them that the baseline did not have before. */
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
  const stored = readBaseline(source);
  if (!stored && mode === 'prune') {
    throw new ArchlintError(`There is no ${baselineLabel(job.root)} to prune. "archlint baseline" writes it.`);
  }
  const report = await checkProject(job, source, onProgress);
  requireSourceFiles(job, report.summary.files);

  const { findings = new Entries(), problems = new Entries() } = stored ?? {};
  const renames = await renamesOf(findings, source);
  const before = { findings: findings.renamed(renames), problems: problems.renamed(renames) };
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
    isWritten: saveBaseline(source, { findings: after, problems: new Entries(after.size > 0 ? harmless : []) }),
    findings: found.length,
    unknown: newFindings(found, before.findings).length,
    dropped: repaired.length,
    doubtful: doubtful.length,
    renamedFiles: renames.size,
    problems: report.problems,
  };
}

/** Where git says that the missing files of the entries have gone. */
async function renamesOf(entries: Entries, source: FileSource): Promise<Map<string, string>> {
  const missing = new Set([...entries].flatMap(filesIn).filter((file) => kindAt(source, file) === undefined));
  if (missing.size === 0) return new Map();
  const renames = await renamesSinceCommitOf(BASELINE_FILE, source.root);
  return new Map([...renames].filter(([from]) => missing.has(from)));
}
