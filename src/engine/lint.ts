import { ArchlintError } from '../errors.js';
import { diskSource } from '../project/disk.js';
import type { FileSource } from '../project/file-source.js';
import { analyse, type Analysis } from './analyse.js';
import { prepareJob, type Job, type LintOptions } from './job.js';
import type { Progress } from './read-facts.js';
import { narrow, reportOf } from './report.js';
import { runRules } from './run-rules.js';
import type { Report } from './types.js';

/** Lints a project. Rejects with an `ArchlintError` where the command line would exit with 2. */
export async function lint(options: LintOptions = {}): Promise<Report> {
  const job = await prepareJob(options);
  return narrow(await checkProject(job, diskSource(job.root)), job.scope);
}

/** The report on a whole project, before anything narrows it. */
export async function checkProject(job: Job, source: FileSource, onProgress?: Progress): Promise<Report> {
  const report = judge(job, await analyse(job, source, onProgress));
  requireSourceFiles(job, report.summary.files);
  return report;
}

export function judge(job: Job, { graph, problems }: Analysis): Report {
  return reportOf(graph.modules.length, { ...runRules(graph, job.config), problems });
}

export function requireSourceFiles({ root, config }: Job, files: number): void {
  if (files > 0) return;
  const filters = config.settings.include || config.settings.exclude ? ', "include" and "exclude"' : '';
  throw new ArchlintError(
    `No source files in ${root}. Check the folder, .gitignore${filters}; build output is skipped.`,
  );
}
