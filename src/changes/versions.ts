// The versions of a project that git holds, each with its own configuration.
import { weakMemo } from '../base/collections.js';
import { ArchlintError } from '../base/errors.js';
import { baseName, folderOf } from '../base/paths.js';
import { loadConfig } from '../config/load.js';
import type { Analysis } from '../engine/analyse.js';
import type { Job } from '../engine/job.js';
import type { Difference } from '../git/differences.js';
import { renamesIn } from '../git/renames.js';
import type { Repository } from '../git/repository.js';
import { patched, patchFor, type Patch } from '../git/versions.js';
import { CONFIG_FILE_NAMES, configFileIn, isCode } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { kindAt, type FileSource } from '../project/file-source.js';

export interface Version {
  job: Job;
  source: FileSource;
}

export interface EarlierVersion extends Version {
  /** From its paths to those of the later one. */
  renames: ReadonlyMap<string, string>;
}

/** The one that `differences` lead from. */
export async function versionBefore(
  repository: Repository,
  differences: Difference[],
  newer: Version,
): Promise<EarlierVersion> {
  const patch = await patchFor(repository, differences);
  const source = patched(newer.source, patch);
  let { job } = newer;
  try {
    job = await jobFor(job, source, patch);
  } catch (error) {
    // The change may be the one that repairs the configuration.
    if (!(error instanceof ArchlintError)) throw error;
  }
  return {
    job: { ...job, isBaseVersion: true, skipsPlans: true },
    source,
    renames: renamesIn(differences, patch, newer.source),
  };
}

/** A report may come from the cache, and has no graph. */
export const linkedOf = weakMemo(async ({ job, source }: Version): Promise<Analysis> =>
  (await import('../engine/analyse.js')).analyseImports(job, source),
);

export function isConfigFile({ configName }: Job, file: string): boolean {
  return file === configName || CONFIG_FILE_NAMES.includes(baseName(file));
}

/** The job with the configuration of the version that `patch` makes. */
export async function jobFor(job: Job, version: FileSource, patch: Patch): Promise<Job> {
  const disk = diskSource(job.root);
  const isKeyed = (manifest: string): boolean =>
    [version, disk].some((source) => configFileIn(source, folderOf(manifest)) === manifest);
  const bears = (file: string): boolean =>
    isConfigFile(job, file) || (baseName(file) === 'package.json' && isKeyed(file));
  const configs = [...patch.keys()].filter(bears);
  // One that is code is never run from git.
  const isGone = (file: string): boolean => isCode(file) && !kindAt(disk, file);
  if (configs.length === 0 || configs.some(isGone)) return job;
  const name = job.configName && kindAt(version, job.configName) ? job.configName : undefined;
  const request = { cwd: job.root, name, only: job.config.only, labelSuffix: ' (as staged)' };
  return { ...job, config: await loadConfig(version, request) };
}
