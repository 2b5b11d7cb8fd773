// What --staged or --since is about.
import { ArchlintError } from '../base/errors.js';
import { mergeBaseWith } from '../git/bases.js';
import { commitToDisk, commitToIndex } from '../git/differences.js';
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

/** Assets among them. */
export async function changedFiles(root: string, comparison: Comparison): Promise<Set<string>> {
  const repository = repositoryFor(root, comparison);
  const base = comparison.since === undefined ? undefined : await mergeBaseWith(repository, comparison.since);
  const found = await (comparison.staged
    ? commitToIndex(repository, base)
    : commitToDisk(repository, base!, () => true));
  return new Set(found.map(({ file }) => file));
}
