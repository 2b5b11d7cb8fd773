import { pairUnique } from '../base/collections.js';
import { ArchlintError, attempt } from '../base/errors.js';
import { baseName, isOutsideRoot, join, withoutExtension } from '../base/paths.js';
import { hasSourceExtension } from '../project/file-kinds.js';
import type { FileSource } from '../project/file-source.js';
import { commitToDisk, commitToIndex, type Difference } from './differences.js';
import { Repository } from './repository.js';
import { patchFor, type Patch } from './versions.js';

/**
 * Old paths to new ones. Git misses moves to an untracked path and those of small, edited files, so a deleted and an
 * added file are also paired if they alone share their content, or else their name.
 */
export function renamesIn(differences: readonly Difference[], older: Patch, newer: FileSource): Map<string, string> {
  const sources = differences.filter(({ file }) => hasSourceExtension(file) && !isOutsideRoot(file));
  const renames = new Map(sources.flatMap(({ file, renamedTo }) => (renamedTo ? [[file, renamedTo]] : [])));
  const contentOf = (file: string): string => {
    const before = older.get(file);
    return attempt(() => (Buffer.isBuffer(before) ? before : newer.read(file)).toString('latin1')) ?? `\0${file}`;
  };

  for (const keyOf of [contentOf, withoutExtension, (file: string) => withoutExtension(baseName(file))]) {
    const deleted = sources.filter(({ file, blob, isDeleted }) => blob && isDeleted && !renames.has(file));
    if (deleted.length === 0) break;
    const taken = new Set(renames.values());
    const added = sources.filter(({ file, blob, isDeleted }) => !blob && !isDeleted && !taken.has(file));
    for (const [from, to] of pairUnique(deleted, added, ({ file }) => keyOf(file))) renames.set(from.file, to.file);
  }
  return renames;
}

/**
 * The renames between the last commit that changed each file and the version that `source` holds, and all the files
 * that have gone since. Of one that went earlier, as in a shallow clone or before a rebase, git cannot tell.
 */
export async function renamesSinceCommitsOf(
  files: readonly string[],
  source: FileSource,
  isStaged: boolean,
): Promise<{ renames: Map<string, string>; gone: Set<string> }> {
  const repository = Repository.around(source.root);
  const renames = new Map<string, string>();
  const gone = new Set<string>();
  if (!repository) return { renames, gone };
  try {
    for (const file of files) {
      const commit = (await repository.ask('rev-list', '-1', 'HEAD', '--', join(repository.prefix, file))) || 'HEAD';
      const differences = await (isStaged ? commitToIndex : commitToDisk)(repository, commit);
      const deleted = differences.filter(({ isDeleted }) => isDeleted);
      for (const difference of deleted) gone.add(difference.file);
      for (const [from, to] of renamesIn(differences, await patchFor(repository, deleted), source))
        renames.set(from, to);
    }
  } catch (error) {
    if (!(error instanceof ArchlintError)) throw error;
  }
  return { renames, gone };
}
