import fs from 'node:fs';
import { memoize } from '../base/collections.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { count } from '../base/wording.js';
import type { Job } from '../engine/job.js';
import { withRoot } from '../engine/report.js';
import { workTreeAround } from '../git/top.js';
import type { Report } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import type { Format } from '../report/context.js';
import { FORMATS, type FormatName } from '../report/formats/index.js';
import { linesOf } from '../report/source-lines.js';
import { summaryLine } from '../report/summary.js';
import { deliver, printNote, problemLines, wantsColor } from './terminal.js';

export interface PresentFlags {
  format: FormatName;
  output?: string;
  maxWarnings?: number;
  strict?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  watch?: boolean;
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
  const text = await format(withRoot(flags.quiet ? errorsOnly : report, job), {
    root: job.root,
    cwd: job.cwd,
    rootInRepository: rootInRepository(job.root),
    rules: job.config.rules,
    linesOf: memoize((file) => linesOf(source, file, job.cache)),
    loadGraph: async () => (await (await import('../engine/analyse.js')).analyse(job, source)).graph,
    color: flags.output === undefined && wantsColor(),
    verbose: flags.verbose ?? false,
  });
  job.cache.excerpts.save();
  deliver(text, flags.output, flags.watch);
  if (flags.output !== undefined) printNote(`${summaryLine(report)} Report written to ${flags.output}.`);

  const { errors, warnings } = report.summary;
  const hasTooManyWarnings = warnings > (flags.maxWarnings ?? Infinity);
  if (hasTooManyWarnings) printNote(`${count(warnings, 'warning')}, but --max-warnings allows ${flags.maxWarnings}.`);
  const added = report.change?.newProblems ?? [];
  if (added.length > 0)
    printNote([`The change introduces ${count(added.length, 'problem')}:`, ...problemLines(added)].join('\n'));
  const failing = flags.strict ? report.problems : added;
  process.exitCode = errors > 0 || hasTooManyWarnings || failing.length > 0 ? 1 : 0;
}

/** A CI job may get the files without a .git folder. */
function rootInRepository(root: string): string {
  const { GITHUB_WORKSPACE, CI_PROJECT_DIR } = process.env;
  const ways = [workTreeAround(root), GITHUB_WORKSPACE, CI_PROJECT_DIR].flatMap((top) =>
    top && fs.existsSync(top) ? relativeToRoot(fs.realpathSync.native(top), root) : [],
  );
  return ways.find((way) => !isOutsideRoot(way)) ?? '';
}
