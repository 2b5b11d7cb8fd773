import path from 'node:path';
import { baselineLabel } from '../baseline/file.js';
import { prepareJob, type Job } from '../engine/job.js';
import { reportOn } from '../engine/lint.js';
import { diskSource } from '../project/disk.js';
import { printNote, withProgress } from './output.js';
import { present, type PresentFlags } from './present.js';

export interface LintFlags extends PresentFlags {
  only?: string[];
  config?: string;
  cache: boolean;
  baseline?: boolean;
  staged?: boolean;
  since?: string;
}

export async function runLint(paths: string[], flags: LintFlags): Promise<void> {
  const job = await prepareJob({ paths, config: flags.config, only: flags.only, cache: flags.cache });
  if (flags.staged || flags.since !== undefined) return lintChange(job, flags);
  const source = diskSource(job.root);
  await present(await withProgress((onProgress) => reportOn(job, source, onProgress, flags)), job, source, flags);
}

async function lintChange(onDisk: Job, flags: LintFlags): Promise<void> {
  const { reportOnChange } = await import('../git/change.js');
  const configName = flags.config === undefined ? undefined : path.basename(flags.config);
  const { report, job, source, hasUnstagedBaseline } = await withProgress((onProgress) =>
    reportOnChange(onDisk, { ...flags, configName }, onProgress),
  );
  await present(report, job, source, flags);
  if (hasUnstagedBaseline && report.findings.length > 0) {
    printNote(`${baselineLabel(job.root)} has changes that are not staged, so they do not count.`);
  }
}
