import { getOrCreate, memoize } from '../base/collections.js';
import { baseName, folderOf } from '../base/paths.js';
import type { EntryKind, FileSource } from './file-source.js';

/** A version of the project in which some files have other contents, or are gone (null). */
export function overlay(base: FileSource, changes: ReadonlyMap<string, Buffer | null>): FileSource {
  const changedIn = new Map<string, Map<string, EntryKind | null>>();
  const note = (path: string, kind: EntryKind | null): void => {
    getOrCreate(changedIn, folderOf(path), () => new Map<string, EntryKind | null>()).set(baseName(path), kind);
  };
  for (const [file, content] of changes) note(file, content && 'file');
  for (const [file, content] of changes) {
    for (let above = folderOf(file); content && above !== '' && baseName(above) !== '..'; above = folderOf(above))
      note(above, 'folder');
  }
  const contentOf = (file: string): Buffer | undefined => {
    const content = changes.get(file);
    if (content === null) throw Object.assign(new Error(`${file} does not exist`), { code: 'ENOENT' });
    return content;
  };

  return {
    root: base.root,
    list: memoize((folder) => {
      const changed = changedIn.get(folder);
      if (!changed) return base.list(folder);
      const entries = new Map(base.list(folder));
      for (const [name, kind] of changed) {
        if (kind) entries.set(name, kind);
        else entries.delete(name);
      }
      return entries;
    }),
    read: (file) => contentOf(file) ?? base.read(file),
    status(file) {
      const content = contentOf(file);
      return content ? { size: content.length } : base.status(file);
    },
    realPath: (file) => (changes.has(file) ? (changes.get(file) ? file : undefined) : base.realPath(file)),
  };
}
