import fs from 'node:fs';
import { ArchlintError } from '../base/errors.js';
import { listOf } from '../base/wording.js';
import { baselineLabel } from '../baseline/file.js';
import { reportOn } from '../baseline/unaccepted.js';
import { pathsByProject, prepareJob } from '../engine/job.js';
import type { LintOptions } from '../model/lint-options.js';
import type { Priority } from '../model/priority.js';
import { diskSource } from '../project/disk.js';
import { recoverProject } from './fix-recovery.js';
import { present, type PresentFlags } from './present.js';
import { printNote, withProgress } from './terminal.js';
import type { ProjectFlags } from './view-input.js';

export interface LintFlags extends PresentFlags, ProjectFlags {
  only?: string[];
  baseline?: boolean;
  staged?: boolean;
  since?: string;
  failOnNewProblems?: boolean;
  minPriority?: Priority;
}

/** Paths in separate projects get a report each, so that none of them changes the result of another. */
export async function runLint(paths: string[], flags: LintFlags): Promise<void> {
  const projects = paths.length > 1 && flags.config === undefined ? await pathsByProject(paths) : [];
  if (projects.length <= 1) return lintProject(paths, flags);
  if (flags.format !== 'text' || flags.output !== undefined) {
    printNote(
      `${listOf(projects.map(([first]) => first!))} are in separate projects. This one report judges all as the working folder's project does.`,
    );
    return lintProject(paths, flags);
  }
  let worst = 0;
  for (const own of projects) {
    await lintProject(own, flags);
    worst = Math.max(worst, Number(process.exitCode));
  }
  process.exitCode = worst;
}

async function lintProject(paths: string[], flags: LintFlags): Promise<void> {
  const isOfChange = flags.staged || flags.since !== undefined;
  // A change may name files that it deletes.
  await recoverProject(optionsOf(isOfChange ? paths.filter(fs.existsSync) : paths, flags));
  if (isOfChange) return lintChange(paths, flags);
  if (flags.failOnNewProblems)
    throw new ArchlintError('--fail-on-new-problems needs --staged or --since. To fail on any problem, use --strict.');
  const job = await prepareJob(optionsOf(paths, flags));
  const source = diskSource(job.root);
  await present(await withProgress((onProgress) => reportOn(job, source, onProgress, flags)), job, source, flags);
}

export function optionsOf(paths: string[], { config, only, cache, minPriority }: LintFlags): LintOptions {
  return { paths, config, only, cache, minPriority };
}

async function lintChange(paths: string[], flags: LintFlags): Promise<void> {
  const [{ reportOnChange }, { prepareChangeJob }] = await Promise.all([
    import('../changes/introduced.js'),
    import('../changes/scope.js'),
  ]);
  const onDisk = await prepareChangeJob(optionsOf(paths, flags));

  const { report, job, source, hasUnstagedBaseline, unstagedConfigs } = await withProgress((onProgress) =>
    reportOnChange(onDisk, flags, onProgress),
  );
  // `pre-commit run --all-files` and `--from-ref` start the same hook outside a commit, and must not pass unseen.
  const { PRE_COMMIT, PRE_COMMIT_FROM_REF, GIT_INDEX_FILE } = process.env;
  if (PRE_COMMIT && !GIT_INDEX_FILE && flags.since === undefined && report.change?.files === 0) {
    const since = PRE_COMMIT_FROM_REF || undefined;
    return runLint(paths, { ...flags, staged: false, since, failOnNewProblems: !!since && flags.failOnNewProblems });
  }
  await present(report, job, source, flags);
  for (const file of unstagedConfigs)
    printNote(`${file} is code, so its staged version was not run. The configuration on the disk was used.`);
  if (hasUnstagedBaseline && report.findings.length > 0) {
    printNote(`${baselineLabel(job.root)} has changes that are not staged, so they do not count.`);
  }
}
