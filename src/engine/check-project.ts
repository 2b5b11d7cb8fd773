import { ArchlintError } from '../base/errors.js';
import type { Problem, Report } from '../model/report.js';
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
  const check = async (observed: FileSource): Promise<Report> => {
    const { analyseImports, withLoadOrder } = await import('./analyse.js');
    const linked = await analyseImports(job, observed, onProgress);
    return checkAnalysis(job, needsLoadOrder(job, linked) ? await withLoadOrder(job, linked) : linked);
  };
  const { scopes, only } = job.config;
  const isLenient = job.isBaseVersion && scopes.some(({ layers }) => layers);
  const settings = JSON.stringify([scopes, only, job.configName, !!isLenient, job.tracked.place, job.tracked.files]);
  // What a plugin's code depends on cannot be known, so its findings are never reused.
  const hasPlugins = scopes.some(({ plugins }) => plugins?.length);
  const report = await (hasPlugins
    ? check(source)
    : job.cache.report(job.skipsPlans ? [`${settings} without plans`, settings] : [settings], source, check));
  job.cache.save();
  return report;
}

function needsLoadOrder({ config }: Job, { graph }: Analysis): boolean {
  return config.rules.some((rule) => rule.readsLoadOrder && config.activeOptions(rule, graph.modules).length > 0);
}

export function checkAnalysis(
  job: Job,
  { project, graph, otherBuilds, problems, notices, toolchain }: Analysis,
): Report {
  const verdict = runRules(graph, otherBuilds, job);
  return reportOf(graph.modules.length, {
    findings: verdict.findings,
    notices: [...unusedConfiguration(job, project, graph), ...notices, ...verdict.notices],
    problems,
    toolchain: describeToolchain(toolchain, graph),
  });
}

export function requireSourceFiles({ root, config, scope }: Job, files: number, problems: readonly Problem[]): void {
  // A commit may hold nothing but declarations.
  if (files > 0 || (scope.length > 0 && scope.every((file) => /\.d\.[cm]?ts$/.test(file)))) return;
  const unread = problems.find(({ kind }) => kind === 'unreadable');
  if (unread) throw new ArchlintError(`No source file in ${root} could be checked. ${unread.file}: ${unread.message}`);
  const filters = config.scopes.some(({ include, exclude }) => include ?? exclude) ? ', "include" and "exclude"' : '';
  throw new ArchlintError(
    `No source files in ${root}. Check the folder, .gitignore${filters}; build output is skipped.`,
  );
}
