import { partition } from '../base/collections.js';
import { count, listOf } from '../base/wording.js';
import { baselineLabel } from '../baseline/file.js';
import { updateBaseline, type BaselineUpdate } from '../baseline/update.js';
import { prepareJob, type Job } from '../engine/job.js';
import { byCause } from '../report/causes.js';
import { printNote, problemLines, withProgress } from './terminal.js';
import type { ProjectFlags } from './view-input.js';

export interface BaselineFlags extends ProjectFlags {
  prune?: boolean;
  only?: string[];
}

export async function runBaseline(paths: string[], flags: BaselineFlags): Promise<void> {
  const job = await prepareJob({ paths, config: flags.config, only: flags.only, cache: flags.cache });
  await writeBaseline(job, flags.prune ? 'prune' : 'record');
}

/** Updates the file and says what happened. */
export async function writeBaseline(job: Job, mode: 'record' | 'prune'): Promise<void> {
  const update = await withProgress((onProgress) => updateBaseline(job, mode, onProgress));
  const { written, findings, unknown, dropped, renamedFiles } = update;
  const label = baselineLabel(job.root);
  const news = findings === 1 ? ', which is new' : `, ${unknown} of them new`;
  const sentences = [
    written.length > 0
      ? `Wrote ${listOf(written.map((folder) => baselineLabel(job.root, folder)))}.`
      : `${label} is unchanged.`,
    mode === 'record' && `It accepts ${count(findings, 'finding')}${unknown > 0 ? news : ''}.`,
    dropped > 0 && `Dropped ${count(dropped, 'repaired entry', 'repaired entries')}.`,
    renamedFiles > 0 && `Followed ${count(renamedFiles, 'renamed file')}.`,
    mode === 'prune' && unknown > 0 && `${count(unknown, 'finding is', 'findings are')} new and not in it.`,
  ];
  printNote([sentences.filter(Boolean).join(' '), ...caveats(update)].join('\n'));
}

function caveats({ problems, doubtful }: BaselineUpdate): string[] {
  if (problems.length === 0) return [];
  const brokenFilesFirst = partition(byCause(problems), ({ kind }) => kind !== 'unresolved-import').flat();
  return [
    `The analysis is incomplete, so findings may be missing: ${count(problems.length, 'problem')}.`,
    ...problemLines(brokenFilesFirst),
    ...(doubtful > 0
      ? [`Kept ${count(doubtful, 'entry', 'entries')} that a problem may hide. Fix it and run this again.`]
      : []),
  ];
}
