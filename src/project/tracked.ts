import { execFile } from 'node:child_process';
import path from 'node:path';
import { compareText } from '../base/collections.js';
import { baseName, pathBelow, relativeToRoot } from '../base/paths.js';
import { hasSourceExtension } from './file-kinds.js';
import type { FileSource } from './file-source.js';
import { repositoryTop } from './git-folders.js';

/** The sources and manifests below the root that git tracks. */
export interface Tracked {
  /** The root's path in the repository, which decides what the .gitignore files above it mean. */
  place: string;
  /** Sorted. */
  files: string[];
  /** Those that a sparse checkout may have left off the disk. */
  sparse: ReadonlySet<string>;
}

/** None without a repository, or where git cannot run. */
export async function trackedIn(source: FileSource): Promise<Tracked> {
  const top = repositoryTop(source);
  const cwd = path.resolve(source.root, top ?? '');
  const prefix = relativeToRoot(cwd, source.root);
  const args = ['-c', 'core.fsmonitor=false', 'ls-files', '-z', '-t', '--recurse-submodules', '--', prefix || '.'];
  const options = { cwd, env: { ...process.env, GIT_LITERAL_PATHSPECS: '1' }, maxBuffer: Infinity, windowsHide: true };
  const listed =
    top === undefined
      ? ''
      : await new Promise<string>((resolve) =>
          execFile('git', args, options, (error, text) => resolve(error ? '' : text)),
        );
  const records = listed
    .split('\0')
    .filter((record) => hasSourceExtension(record) || baseName(record.slice(2)) === 'package.json');
  const fileOf = (record: string): string => pathBelow(prefix, record.slice(2));
  return {
    place: prefix,
    files: records.map(fileOf).sort(compareText),
    sparse: new Set(records.filter((record) => record.startsWith('S')).map(fileOf)),
  };
}
