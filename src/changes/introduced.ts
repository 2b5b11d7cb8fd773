// --staged and --since: the findings of one version of the project that an earlier one does not have.
import { unique } from '../base/collections.js';
import { join } from '../base/paths.js';
import { applyBaseline } from '../baseline/apply.js';
import { withBypasses } from '../baseline/bypasses.js';
import { Entries, entriesOf, tallyFindings } from '../baseline/entries.js';
import { readBaseline } from '../baseline/file.js';
import { followRefactors } from '../baseline/follow.js';
import { newFindings } from '../baseline/new-findings.js';
import { checkProject, requireSourceFiles } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import { withoutLowerPriorities } from '../engine/min-priority.js';
import type { Progress } from '../engine/read-facts.js';
import { narrow, reportOf, withFindings } from '../engine/report.js';
import { mergeBaseWith, mergeHeads } from '../git/bases.js';
import {
  affectsAnalysis,
  commitToDisk,
  commitToIndex,
  indexToDisk,
  outsideCheckout,
  type Difference,
} from '../git/differences.js';
import { patched, patchFor } from '../git/versions.js';
import type { LintOptions } from '../model/lint-options.js';
import type { Problem, Report } from '../model/report.js';
import { BASELINE_FILE, isCode } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { repositoryFor, type Comparison } from './differences.js';
import { newProblems } from './problems.js';
import { requireScopeExists } from './scope.js';
import { isConfigFile, jobFor, linkedOf, versionBefore, type EarlierVersion, type Version } from './versions.js';

export interface ChangeOptions extends Comparison, Pick<LintOptions, 'baseline'> {
  /** Tell the problems that the change introduces from the older ones. */
  failOnNewProblems?: boolean;
}

export interface CheckedChange extends Version {
  report: Report;
  /** The baseline on the disk is not the one that was used. */
  hasUnstagedBaseline: boolean;
  /** The configurations that are code, and were run from the disk although another version is staged. */
  unstagedConfigs: string[];
}

export async function reportOnChange(
  onDisk: Job,
  options: ChangeOptions,
  onProgress?: Progress,
): Promise<CheckedChange> {
  const { staged = false, since, failOnNewProblems = false } = options;
  const repository = repositoryFor(onDisk.root, options);
  const base = since === undefined ? undefined : await mergeBaseWith(repository, since);
  const [differences, unstaged] = await Promise.all([
    staged ? commitToIndex(repository, base) : commitToDisk(repository, base!),
    staged ? indexToDisk(repository) : outsideCheckout(repository, onDisk.tracked.sparse),
  ]);
  requireScopeExists(onDisk, [...differences, ...unstaged]);
  const edited = new Set(
    differences.flatMap(({ file, isRepository, isLink }) =>
      isRepository || isLink || affectsAnalysis(file) ? file : [],
    ),
  );
  const change = { staged, since, files: edited.size, existing: 0 };
  const disk = diskSource(onDisk.root);
  if (edited.size === 0) {
    const report = { ...reportOf(0, { findings: [], problems: [], notices: [], toolchain: [] }), change };
    return { job: onDisk, source: disk, report, hasUnstagedBaseline: false, unstagedConfigs: [] };
  }

  // A configuration that git has never been told of is the user's own set-up, and holds for every version.
  const isOwnConfig = ({ file, blob }: Difference): boolean =>
    blob === undefined && isConfigFile(onDisk, file) && !edited.has(file);
  const patch = await patchFor(
    repository,
    unstaged.filter((difference) => !isOwnConfig(difference)),
  );
  const source = patched(disk, patch);
  const job = await jobFor(onDisk, source, patch);
  const stored = options.baseline === false ? undefined : readBaseline(source, job.config.scopes);
  const version = { job, source };
  const whole = await checkProject({ ...job, skipsPlans: true }, source, onProgress);
  if (!staged) requireSourceFiles(job, whole.summary.files, whole.problems);
  const baseline = stored && (await followRefactors(stored, whole.findings, job, source, staged));
  const unaccepted = applyBaseline(whole, baseline, job, source);

  let { findings } = unaccepted;
  let problems = failOnNewProblems ? unaccepted.problems : [];
  const current = narrow(whole, job.scope).findings;
  let risen = current.filter(({ rule, priority }) => rule === 'mutable-singleton' && priority === 'high');
  let known = baseline?.findings ?? new Entries();
  let first: EarlierVersion | undefined;
  const leaveOutThoseBefore = async (changes: Difference[]): Promise<void> => {
    const earlier = await versionBefore(repository, changes, version);
    first ??= earlier;
    const before = await findingsIn(earlier, onProgress);
    known = await withBypasses(new Entries([...known, ...before.all]), current, () => linkedOf(earlier));
    problems = newProblems(problems, before.problems, earlier.renames);
    // State that was known, and now leaks, is new too.
    risen = risen.filter((finding) => entriesOf(finding).every((entry) => before.harmless.covers(entry)));
    findings = unique([...risen, ...newFindings(current, known, edited)]);
  };
  if (findings.length + risen.length + problems.length > 0) await leaveOutThoseBefore(differences);
  // A merge does not introduce what the other branch brings along.
  for (const head of findings.length + problems.length > 0 && base === undefined ? await mergeHeads(repository) : []) {
    await leaveOutThoseBefore(await commitToIndex(repository, head));
  }
  if (first && findings.some(({ rule }) => rule === 'circular-import')) {
    const { withPlansForChange } = await import('./plans.js');
    findings = await withPlansForChange(findings, version, first, (cycle) => newFindings([cycle], known, edited));
  }

  const notices = unaccepted.notices.filter(({ file }) => edited.has(file));
  const report = {
    ...withFindings(unaccepted, findings),
    notices,
    change: {
      ...change,
      existing: Math.max(0, unaccepted.findings.length - findings.length),
      ...(failOnNewProblems && { newProblems: problems }),
    },
  };
  return {
    job,
    source,
    report: withoutLowerPriorities(report, job),
    hasUnstagedBaseline:
      options.baseline !== false && job.config.scopes.some(({ folder }) => patch.has(join(folder, BASELINE_FILE))),
    unstagedConfigs: [...patch.keys()].filter(
      (file) => isConfigFile(job, file) && isCode(file) && !job.tracked.sparse.has(file),
    ),
  };
}

/** The findings are under the paths that their files have now. */
async function findingsIn(
  { job, source, renames }: EarlierVersion,
  onProgress?: Progress,
): Promise<{ all: Entries; harmless: Entries; problems: Problem[] }> {
  const { findings, problems } = await checkProject(job, source, onProgress);
  const harmless = findings.filter(({ priority }) => priority !== 'high');
  return {
    all: tallyFindings(findings).renamed(renames),
    harmless: tallyFindings(harmless).renamed(renames),
    problems,
  };
}
