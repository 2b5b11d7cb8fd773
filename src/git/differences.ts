// How the disk, the index and a commit differ. All paths are relative to the project's root.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError, attempt } from '../base/errors.js';
import { baseName, isOutsideRoot } from '../base/paths.js';
import { SET_UP_FILE } from '../libraries/build-tools.js';
import { hasSourceExtension } from '../project/file-kinds.js';
import type { Repository } from './repository.js';

/** How one path differs between an older version and a newer one. */
export interface Difference {
  file: string;
  /** The id of the older content; absent if the older version has no file here. */
  blob?: string;
  isDeleted?: boolean;
  renamedTo?: string;
  /** The older version has a symbolic link here, whose target is the blob, or it lacks the newer one's. */
  isLink?: boolean;
  /** The submodule that has the blob. */
  holder?: Repository;
  /** A whole submodule that the older version lacks, or has in a commit that was not fetched. */
  isRepository?: boolean;
}

const RAW = ['--raw', '-z', '--no-abbrev', '--ignore-submodules=dirty', '--ita-invisible-in-index'];
/** Moving a small file changes much of it: its imports. A wrong pair matters only if it has the same findings. */
const RENAMES = ['-M30%', '-l3000'];
const NO_FILE = '000000';
const LINK = '120000';
const SUBMODULE = '160000';
const isRegular = (mode: string): boolean => mode.startsWith('100');

/** Whether the analysis may read the file. Of any other, only its existence counts. */
export function affectsAnalysis(file: string): boolean {
  const name = baseName(file);
  if (name === '.gitignore' || (name.endsWith('.json') && name !== 'package-lock.json')) return true;
  return !isOutsideRoot(file) && (hasSourceExtension(name) || SET_UP_FILE.test(name));
}

/** From a commit to the index. Without one, from HEAD, which need not exist yet. */
export async function commitToIndex(repository: Repository, commit?: string): Promise<Difference[]> {
  const args = commit === undefined ? ['diff', '--cached', '--no-ext-diff'] : ['diff-index', '--cached', commit];
  return parseRaw(repository, await repository.fields([...args, ...RAW, ...RENAMES, '--']));
}

/** Only the files that `counts` are read to see whether they have changed. */
export async function commitToDisk(
  repository: Repository,
  commit: string,
  counts = affectsAnalysis,
): Promise<Difference[]> {
  const [tracked, untracked] = await Promise.all([
    repository.fields(['diff-index', ...RAW, ...RENAMES, commit, '--']),
    listFiles(repository, []),
  ]);
  return [...untracked, ...(await parseRaw(repository, tracked, counts))];
}

export async function indexToDisk(repository: Repository): Promise<Difference[]> {
  const [tracked, others] = await Promise.all([
    repository.fields(['diff-files', ...RAW, '--']),
    listFiles(repository, ['--cached', '--stage']),
  ]);
  return [...others, ...(await parseRaw(repository, tracked))];
}

/** What the index has of the files that a sparse checkout leaves off the disk. */
export async function outsideCheckout(repository: Repository, sparse: ReadonlySet<string>): Promise<Difference[]> {
  const listed = sparse.size > 0 ? await listFiles(repository, ['--cached', '--stage']) : [];
  return listed.filter(({ file, blob }) => blob && !fs.existsSync(path.join(repository.root, file)));
}

/** What no diff shows: untracked files, and those that git was told not to look at, as in a sparse checkout. */
async function listFiles(repository: Repository, options: string[]): Promise<Difference[]> {
  // Only .gitignore counts, as in the analysis, which knows nothing of a user's global ignore file.
  const untracked = ['--others', '--exclude-per-directory=.gitignore', '--exclude=node_modules'];
  const args = [
    'ls-files',
    '-z',
    '-v',
    ...untracked,
    ...options,
    '--',
    isOutsideRoot(repository.prefix) ? '.' : repository.prefix || '.',
  ];
  return (await repository.fields(args)).flatMap((record): Difference[] => {
    if (record.startsWith('H')) return [];
    // A nested repository is listed as a folder.
    if (record.startsWith('?')) return [{ file: repository.local(record.slice(2).replace(/\/$/, '')) }];
    const tab = record.indexOf('\t');
    const [, mode, blob] = record.slice(0, tab).split(' ');
    return isRegular(mode!) ? [{ file: repository.local(record.slice(tab + 1)), blob }] : [];
  });
}

async function parseRaw(repository: Repository, fields: string[], counts = affectsAnalysis): Promise<Difference[]> {
  const differences: Difference[] = [];
  for (let index = 0; index < fields.length;) {
    const [oldMode, newMode, blob, newBlob, status] = fields[index++]!.slice(1).split(' ') as [
      string,
      string,
      ...string[],
    ];
    const named = fields[index++]!;
    const file = repository.local(named);
    if (status === 'U') {
      if (affectsAnalysis(file))
        throw new ArchlintError(`${file} has a merge conflict. Resolve it and stage the file.`);
      continue;
    }
    if (newMode === SUBMODULE && !status!.startsWith('R')) {
      differences.push(
        ...(await insideSubmodule(
          repository.submodule(named),
          file,
          oldMode === SUBMODULE ? blob : undefined,
          newBlob!,
        )),
      );
      continue;
    }
    // Unless it may refresh the index, git reports every file on the disk that was merely touched.
    const isUnread = status === 'M' && /^0+$/.test(newBlob!);
    if (isUnread && oldMode !== LINK && (!counts(file) || holdsBlob(path.join(repository.top, named), blob!))) continue;
    const renamedTo = status!.startsWith('R') ? repository.local(fields[index++]!) : undefined;
    if (renamedTo !== undefined) differences.push({ file: renamedTo, isLink: newMode === LINK });
    const isDeleted = newMode === NO_FILE || renamedTo !== undefined;
    // A submodule that is gone cannot be brought back.
    if (isRegular(oldMode) || oldMode === LINK)
      differences.push({ file, blob, isDeleted, renamedTo, isLink: oldMode === LINK });
    else if (oldMode !== newMode || isDeleted) differences.push({ file, isDeleted, isLink: newMode === LINK });
  }
  return differences;
}

/** From one of its commits to another, or to the disk if that is all zeros. */
async function insideSubmodule(
  submodule: Repository | undefined,
  file: string,
  older: string | undefined,
  newer: string,
): Promise<Difference[]> {
  if (!submodule) return [];
  const has = async (commit?: string): Promise<boolean> =>
    !!commit && (await submodule.ask('cat-file', '-e', commit)) !== undefined;
  if (!(await has(older))) return [{ file, isRepository: true }];
  const found = (await has(newer))
    ? await parseRaw(submodule, await submodule.fields(['diff-tree', '-r', ...RAW, ...RENAMES, older!, newer, '--']))
    : await commitToDisk(submodule, older!);
  return found.map((difference) => ({ holder: submodule, ...difference }));
}

function holdsBlob(file: string, id: string): boolean {
  const content = attempt(() => fs.readFileSync(file));
  const hash = createHash(id.length === 40 ? 'sha1' : 'sha256');
  return content !== undefined && hash.update(`blob ${content.length}\0`).update(content).digest('hex') === id;
}
