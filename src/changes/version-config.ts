import { baseName, folderOf } from '../base/paths.js';
import { loadConfig } from '../config/load.js';
import type { Job } from '../engine/job.js';
import type { Patch } from '../git/versions.js';
import { CONFIG_FILE_NAMES, configFileIn, isCode } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { kindAt, type FileSource } from '../project/file-source.js';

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
  const patched = [...patch.keys()].filter(bears);
  // One that is code is never run from git.
  const isGone = (file: string): boolean => isCode(file) && !kindAt(disk, file);
  if (patched.length === 0 || patched.some(isGone)) return job;
  const name = job.configName && kindAt(version, job.configName) ? job.configName : undefined;
  const request = { cwd: job.root, name, only: job.config.only, labelSuffix: ' (as staged)' };
  return { ...job, config: await loadConfig(version, request) };
}
