// A change may delete a file, and the index may have one that the disk has not. Both can be named as paths.
import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError } from '../base/errors.js';
import { isWithin, join, relativeToRoot } from '../base/paths.js';
import { prepareJob, type Job } from '../engine/job.js';
import type { Difference } from '../git/differences.js';
import type { LintOptions } from '../model/lint-options.js';

/** Like `prepareJob`, for paths that need not be on the disk. */
export async function prepareChangeJob(options: LintOptions): Promise<Job> {
  const given = options.paths ?? [];
  const existing = given.map(nearestExisting);
  const job = await prepareJob({ ...options, paths: existing });
  return {
    ...job,
    scope: job.scope.map((found, index) => join(found, relativeToRoot(existing[index]!, given[index]!))),
  };
}

function nearestExisting(file: string): string {
  return fs.existsSync(file) || path.dirname(file) === file ? file : nearestExisting(path.dirname(file));
}

/** A mistyped path must not pass for a clean one. */
export function requireScopeExists({ root, scope }: Job, differences: readonly Difference[]): void {
  const missing = scope.find(
    (named) => !fs.existsSync(path.join(root, named)) && !differences.some(({ file }) => isWithin(named, file)),
  );
  if (missing !== undefined) throw new ArchlintError(`Cannot open ${missing}: no such file or folder.`);
}
