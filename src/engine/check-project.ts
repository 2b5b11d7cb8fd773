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
import { unusedConfiguration } from './unused-configuration.js';

/** The report on one version of the whole project, which may have no files. */
export async function checkProject(job: Job, source: FileSource, onProgress?: Progress): Promise<Report> {
  const check = async (observed: FileSource): Promise<Made> => {
    const { analyse } = await import('./analyse.js');
    const analysis = await analyse(job, observed, onProgress);
    return { report: judge(job, analysis), recipes: analysis.recipes };
  };
  const { scopes, only } = job.config;
  // What a plugin's code depends on cannot be known, so its findings are never reused.
  if (scopes.some(({ plugins }) => plugins?.length)) return (await check(source)).report;
  const isLenient = job.isBaseVersion && scopes.some(({ layers }) => layers);
  return job.cache.report(JSON.stringify([scopes, only, !!isLenient, job.tracked.files]), source, check);
}

export function judge(job: Job, { project, graph, otherBuilds, problems, notices, toolchain }: Analysis): Report {
  const verdict = runRules(graph, otherBuilds, job.config, job.isBaseVersion);
  return reportOf(graph.modules.length, {
    findings: verdict.findings,
    notices: [...unusedConfiguration(job.config, project), ...notices, ...verdict.notices],
    problems,
    toolchain: describeToolchain(toolchain, graph),
  });
}

export function requireSourceFiles({ root, config }: Job, files: number): void {
  if (files > 0) return;
  const filters = config.scopes.some(({ include, exclude }) => include ?? exclude) ? ', "include" and "exclude"' : '';
  throw new ArchlintError(
    `No source files in ${root}. Check the folder, .gitignore${filters}; build output is skipped.`,
  );
}
