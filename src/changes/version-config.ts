import path from 'node:path';
import { decode } from '../base/encoding.js';
import { ArchlintError } from '../base/errors.js';
import { configFrom } from '../config/load.js';
import type { Job } from '../engine/job.js';
import type { Patch } from '../git/versions.js';
import { kindAt, type FileSource } from '../project/file-source.js';
import { objectOr, parseJson } from '../project/json.js';
import { CONFIG_FILE_NAMES } from '../project/root.js';

/** The names in the root under which the configuration may stand, in the order in which they are tried. */
export function configNames(given: string | undefined): string[] {
  return given === undefined ? [...CONFIG_FILE_NAMES, 'package.json'] : [given];
}

/**
 * The job with the configuration of the version that `patch` makes. One that is code is never run from git, so it
 * stays as it is on the disk.
 */
export async function jobFor(job: Job, version: FileSource, patch: Patch, names: readonly string[]): Promise<Job> {
  const name = names.find((candidate) => kindAt(version, candidate) === 'file');
  const tried = name === undefined ? names : names.slice(0, names.indexOf(name) + 1);
  if (!tried.some((candidate) => patch.has(candidate)) || /\.[cm]?[jt]s$/.test(name ?? '')) return job;

  const label = `${name ?? 'configuration'} (as staged)`;
  const { value = {}, error } = parseJson(name === undefined ? '' : decode(version.read(name)).text);
  // The analysis reports a broken package.json as a problem.
  if (error && name !== 'package.json') throw new ArchlintError(`${label}, line ${error.line}: ${error.message}`);
  const written = name === 'package.json' ? (objectOr(value).archlint ?? {}) : value;
  return {
    ...job,
    config: await configFrom(written, { file: path.join(job.root, name ?? ''), label, only: job.config.only }),
  };
}
