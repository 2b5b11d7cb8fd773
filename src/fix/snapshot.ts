import { memoize } from '../base/collections.js';
import { kindAt, type FileSource } from '../project/file-source.js';

/** A change to one file. `before` is absent for a new one. */
export interface FileChange {
  file: string;
  before?: Buffer;
  after: Buffer;
}

/** Reads each file once, so that a plan rests on one version of it, against which the disk is checked later. */
export function snapshot(source: FileSource): FileSource {
  return {
    root: source.root,
    list: (folder) => source.list(folder),
    read: memoize((file: string) => source.read(file)),
    status: (file) => source.status(file),
    realPath: (file) => source.realPath(file),
  };
}

export function fileChanges(source: FileSource, contents: ReadonlyMap<string, Buffer>): FileChange[] {
  return [...contents.keys()].sort().map((file) => ({
    file,
    before: kindAt(source, file) ? source.read(file) : undefined,
    after: contents.get(file)!,
  }));
}
