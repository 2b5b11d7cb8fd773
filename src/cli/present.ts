import fs from 'node:fs';
import { memoize } from '../collections.js';
import type { Job } from '../engine/job.js';
import type { Report } from '../engine/types.js';
import { workTreeAround } from '../git/top.js';
import type { FileSource } from '../project/file-source.js';
import { isOutsideRoot, relativeToRoot } from '../project/paths.js';
import { FORMATS, type Format, type FormatName } from '../report/format.js';
import { linesOf } from '../report/source-lines.js';
import { summaryLine } from '../report/summary.js';
import { count } from '../wording.js';
import { deliver, printNote, wantsColor } from './output.js';

export interface PresentFlags {
  format: FormatName;
  output?: string;
  maxWarnings?: number;
  strict?: boolean;
  quiet?: boolean;
  verbose?: boolean;
}

/** Writes the report and sets the exit code. */
export async function present(report: Report, job: Job, source: FileSource, flags: PresentFlags): Promise<void> {
  const format: Format = await FORMATS[flags.format]();
  // The summary still counts the warnings, as --max-warnings does.
  const errorsOnly = {
    ...report,
    findings: report.findings.filter(({ severity }) => severity === 'error'),
    notices: [],
  };
  const text = await format(flags.quiet ? errorsOnly : report, {
    root: job.root,
    cwd: fs.realpathSync.native('.'),
    rootInRepository: rootInRepository(job.root),
    rules: job.config.rules,
    linesOf: memoize((file) => linesOf(source, file, job.cache)),
    loadGraph: async () => (await (await import('../engine/analyse.js')).analyse(job, source)).graph,
    color: flags.output === undefined && wantsColor(),
    verbose: flags.verbose ?? false,
  });
  job.cache.excerpts.save();
  deliver(text, flags.output);
  if (flags.output !== undefined) printNote(`${summaryLine(report)} Report written to ${flags.output}.`);

  const { errors, warnings } = report.summary;
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings) printNote(`${count(warnings, 'warning')}, but --max-warnings allows ${flags.maxWarnings}.`);
  process.exitCode = errors > 0 || hasTooManyWarnings || (flags.strict && report.problems.length > 0) ? 1 : 0;
}

/** A CI job may get the files without a .git folder. */
function rootInRepository(root: string): string {
  const { GITHUB_WORKSPACE, CI_PROJECT_DIR } = process.env;
  const ways = [workTreeAround(root), GITHUB_WORKSPACE, CI_PROJECT_DIR].flatMap((top) =>
    top && fs.existsSync(top) ? relativeToRoot(fs.realpathSync.native(top), root) : [],
  );
  return ways.find((way) => !isOutsideRoot(way)) ?? '';
}
