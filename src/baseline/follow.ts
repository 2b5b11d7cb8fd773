// Entries follow the refactors that make nothing worse, also before the baseline is written again.
import type { Analysis } from '../engine/analyse.js';
import type { Job } from '../engine/job.js';
import type { Finding } from '../model/report.js';
import type { FileSource } from '../project/file-source.js';
import { withBypasses } from './bypasses.js';
import type { Baseline } from './format.js';
import { followRenames } from './renames.js';

/** `findings` are those of the whole project, in the version that `source` holds: the disk, or the index. */
export async function followRefactors(
  stored: Baseline,
  findings: readonly Finding[],
  job: Job,
  source: FileSource,
  isStaged = false,
): Promise<Baseline & { renamedFiles: number }> {
  const renamed = await followRenames(stored, findings, job, source, isStaged);
  const link = async (): Promise<Analysis> => (await import('../engine/analyse.js')).analyseImports(job, source);
  return { ...renamed, findings: await withBypasses(renamed.findings, findings, link) };
}
