// The version of the project that a plan rests on, and whether the disk still holds it.
import { memoize } from '../base/collections.js';
import { ArchlintError, attempt } from '../base/errors.js';
import { baseName, folderOf, join } from '../base/paths.js';
import { holds, ObservedSource, type Observation } from '../cache/observations.js';
import type { Job } from '../engine/job.js';
import { configFilesOf } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { kindAt, readText, type FileSource } from '../project/file-source.js';
import { mayHoldCode } from './texts.js';

/** A change to one file. `before` is absent for a new one. */
export interface FileChange {
  file: string;
  before?: Buffer;
  after: Buffer;
}

/** Reads each file once, so that a plan rests on one version of it. */
export function snapshot(source: FileSource): FileSource {
  return {
    root: source.root,
    list: (folder) => source.list(folder),
    read: memoize((file: string) => source.read(file)),
    status: (file) => source.status(file),
    realPath: (file) => source.realPath(file),
  };
}

export async function observeInputs(job: Job): Promise<ObservedSource> {
  const source = ObservedSource.around(snapshot(diskSource(job.root)), job.cache.ids);
  for (const file of await configFilesOf(source, job)) readText(source, file);
  return source;
}

/** Throws if anything that was looked at has changed. Logs, caches and an editor's swap files may come and go. */
export function checkInputs({ root, cache }: Job, seen: ObservedSource): void {
  const now = diskSource(root);
  const entriesOf = (source: FileSource, folder: string): string[] =>
    [...(attempt(() => source.list(folder)) ?? [])].map(([name]) => join(folder, name));
  const matters = (source: FileSource, file: string): boolean =>
    source.list(folderOf(file)).get(baseName(file)) === 'folder'
      ? entriesOf(source, file).some((entry) => matters(source, entry))
      : kindAt(source, file) === 'folder' || mayHoldCode(source, file) || /\.jsonc?$/.test(file);
  const changedFiles = ([question, path]: Observation): string[] => {
    if (question === 'entry') return [join(...(path.split('\0') as [string, string]))];
    if (question !== 'listing') return baseName(path).includes('.') || matters(now, path) ? [path] : [];
    return [...entriesOf(seen, path), ...entriesOf(now, path)].filter(
      (file) => kindAt(seen, file) !== kindAt(now, file) && matters(kindAt(now, file) ? now : seen, file),
    );
  };
  const stale = seen.observations()?.filter((observation) => !holds([observation], now, cache.ids));
  const [file] = stale?.flatMap(changedFiles) ?? ['A file'];
  if (file !== undefined) throw new ArchlintError(`${file} was changed while the fixes were being planned.`);
}

export function fileChanges(source: FileSource, contents: ReadonlyMap<string, Buffer>): FileChange[] {
  return [...contents.keys()].sort().map((file) => ({
    file,
    before: kindAt(source, file) ? source.read(file) : undefined,
    after: contents.get(file)!,
  }));
}
