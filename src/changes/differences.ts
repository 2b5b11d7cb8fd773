// What --staged or --since is about.
import { ArchlintError } from '../base/errors.js';
import { mergeBaseWith } from '../git/bases.js';
import { commitToDisk, commitToIndex, type Difference } from '../git/differences.js';
import { Repository } from '../git/repository.js';

export interface Comparison {
  /** Check the index instead of the disk. */
  staged?: boolean;
  /** Compare with the merge base of this and HEAD, instead of with HEAD. */
  since?: string;
}

export function repositoryFor(root: string, { staged }: Comparison): Repository {
  const repository = Repository.around(root);
  if (repository) return repository;
  throw new ArchlintError(`${staged ? '--staged' : '--since'} needs a git repository, and ${root} is not in one.`);
}

/** `base` is the commit that is compared with, unless that is HEAD. */
export async function compare(
  repository: Repository,
  { staged, since }: Comparison,
): Promise<{ base: string | undefined; differences: Difference[] }> {
  const base = since === undefined ? undefined : await mergeBaseWith(repository, since);
  return { base, differences: await (staged ? commitToIndex(repository, base) : commitToDisk(repository, base!)) };
}
