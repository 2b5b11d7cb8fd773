import { prepareJob } from '../engine/job.js';
import { checkProject, requireSourceFiles } from '../engine/check.js';
import { narrow } from '../engine/report.js';
import { diskSource } from '../project/disk.js';
import { withProgress } from './output.js';
import { present, type PresentFlags } from './present.js';

export interface LintFlags extends PresentFlags {
  only?: string[];
  config?: string;
  cache: boolean;
}

export async function runLint(paths: string[], flags: LintFlags): Promise<void> {
  const job = await prepareJob({ paths, config: flags.config, only: flags.only, cache: flags.cache });
  const source = diskSource(job.root);
  const report = await withProgress((onProgress) => checkProject(job, source, onProgress));
  requireSourceFiles(job, report.summary.files);
  await present(narrow(report, job.scope), job, source, flags);
}
