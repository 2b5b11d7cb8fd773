import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { analyse } from '../engine/analyse.js';
import { requireSourceFiles } from '../engine/check-project.js';
import { prepareJob } from '../engine/job.js';
import { unifiedDiff } from '../fix/diff.js';
import { checkInputs, fileChanges, observeInputs, type FileChange } from '../fix/snapshot.js';
import { writeAll } from '../fix/write.js';
import { accountOf } from './fix-account.js';
import { recoverProject } from './fix-recovery.js';
import { optionsOf, runLint, type LintFlags } from './lint.js';
import { deliver, printNote, stepPrinter, withProgress } from './terminal.js';
import { tuneV8ForManyAnalyses } from './tune-v8.js';

export interface FixFlags {
  fix?: boolean;
  fixDryRun?: boolean;
  unsafe?: boolean;
  step?: string[];
}

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

export async function runFix(paths: string[], flags: LintFlags & FixFlags & { watch?: boolean }): Promise<void> {
  checkFlags(flags);
  tuneV8ForManyAnalyses();
  const options = optionsOf(paths, flags);
  await recoverProject(options);
  const job = await prepareJob(options);
  const fullConfig = flags.only ? (await prepareJob({ ...options, only: undefined })).config : job.config;
  job.cache.keepInMemory();
  const source = await observeInputs(job);
  const analysis = await withProgress((onProgress) => analyse(job, source, onProgress));
  job.cache.save();
  requireSourceFiles(job, analysis.graph.modules.length, analysis.problems);

  const { planFixes } = await import('../fix/plan-fixes.js');
  const plan = await planFixes(job, analysis, {
    isUnsafe: flags.unsafe ?? false,
    steps: flags.step,
    fullConfig,
    onStep: flags.quiet ? undefined : stepPrinter(),
  });
  const changes = fileChanges(source, plan.changes);
  if (flags.fixDryRun) printDiff(job.root, changes, flags.output);
  else await writeUnlessInterrupted(job.root, changes, () => checkInputs(job, source));
  printNote(accountOf(plan, flags));
  if (flags.fixDryRun) return;
  await runLint(paths, flags);
  // A baseline may accept the cycle, and the step would then seem to have been made.
  if (flags.step && plan.declined.length > 0) process.exitCode ||= 1;
}

function checkFlags({ fix, fixDryRun, step, staged, since, watch }: LintFlags & FixFlags & { watch?: boolean }): void {
  if (!fix && !fixDryRun) throw new ArchlintError(`${step ? '--step' : '--unsafe'} needs --fix or --fix-dry-run.`);
  if (fix && fixDryRun) throw new ArchlintError('Use either --fix or --fix-dry-run, not both.');
  const other = staged ? '--staged' : since !== undefined ? '--since' : watch ? '--watch' : undefined;
  if (other) {
    throw new ArchlintError(
      `${fix ? '--fix' : '--fix-dry-run'} cannot be used with ${other}: it works once, on the files on disk. Name paths to fix only a part.`,
    );
  }
}

/** `git apply` takes paths from the working folder, and none that lead out of it. */
function printDiff(root: string, changes: readonly FileChange[], output: string | undefined): void {
  const cwd = fs.realpathSync.native('.');
  const fromHere = changes.map((change) => ({ ...change, file: relativeToRoot(cwd, path.join(root, change.file)) }));
  const appliesHere = !fromHere.some(({ file }) => isOutsideRoot(file));
  deliver(unifiedDiff(appliesHere ? fromHere : changes), output);
  if (!appliesHere) printNote(`The paths in the diff start at ${root}.`);
}

async function writeUnlessInterrupted(root: string, changes: readonly FileChange[], check: () => void): Promise<void> {
  const interruption = new AbortController();
  const abort = (): void => interruption.abort();
  for (const signal of SIGNALS) process.on(signal, abort);
  try {
    await writeAll(root, changes, interruption.signal, check);
  } finally {
    for (const signal of SIGNALS) process.off(signal, abort);
  }
}
