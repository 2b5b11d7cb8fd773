import { ArchlintError } from '../base/errors.js';
import type { Made } from '../cache/cache.js';
import type { Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import type { Analysis } from './analyse.js';
import type { Job } from './job.js';
import type { Progress } from './read-facts.js';
import { describeToolchain } from './recognised-tools.js';
import { reportOf } from './report.js';
import { runRules } from './run-rules.js';

/** The report on one version of the whole project, which may have no files. */
export async function checkProject(job: Job, source: FileSource, onProgress?: Progress): Promise<Report> {
  const check = async (observed: FileSource): Promise<Made> => {
    const { analyse } = await import('./analyse.js');
    const analysis = await analyse(job, observed, onProgress);
    return { report: judge(job, analysis), recipes: analysis.recipes };
  };
  const { settings, only } = job.config;
  // What a plugin's code depends on cannot be known, so its findings are never reused.
  if (settings.plugins?.length) return (await check(source)).report;
  return job.cache.report(JSON.stringify([settings, only, !!settings.layers && job.isBaseVersion]), source, check);
}

export function judge(job: Job, { graph, otherBuilds, problems, notices, toolchain }: Analysis): Report {
  const verdict = runRules(graph, otherBuilds, job.config, job.isBaseVersion);
  return reportOf(graph.modules.length, {
    findings: verdict.findings,
    notices: [...notices, ...verdict.notices],
    problems,
    toolchain: describeToolchain(toolchain, graph),
  });
}

export function requireSourceFiles({ root, config }: Job, files: number): void {
  if (files > 0) return;
  const filters = config.settings.include || config.settings.exclude ? ', "include" and "exclude"' : '';
  throw new ArchlintError(
    `No source files in ${root}. Check the folder, .gitignore${filters}; build output is skipped.`,
  );
}
