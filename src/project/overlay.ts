import path from 'node:path';
import { getOrCreate, memoize } from '../base/collections.js';
import { baseName, folderOf, foldersUpFrom, join, pathBelow, relativeToRoot } from '../base/paths.js';
import type { EntryKind, FileSource } from './file-source.js';

/** A file's content, null if it is gone, or a symbolic link, which is gone if it has no target. */
export type Replacement = Buffer | null | { linksTo: string | undefined };

/** As on Linux. A longer chain is taken for a loop. */
const MAX_LINKS = 40;

/** A version of the project in which some files and links are others, or are gone. */
export function overlay(base: FileSource, changes: ReadonlyMap<string, Replacement>): FileSource {
  const changedIn = new Map<string, Map<string, EntryKind | null>>();
  const note = (path: string, kind: EntryKind | null): void => {
    getOrCreate(changedIn, folderOf(path), () => new Map<string, EntryKind | null>()).set(baseName(path), kind);
  };
  const links = new Map<string, string | undefined>();
  for (const [file, change] of changes) {
    if (change && 'linksTo' in change) links.set(file, change.linksTo);
    note(file, kindOf(change));
  }
  for (const [file, change] of changes) {
    if (!kindOf(change)) continue;
    for (let above = folderOf(file); above !== '' && baseName(above) !== '..'; above = folderOf(above))
      note(above, 'folder');
  }

  const linkOnWayTo = (file: string): string | undefined =>
    links.size === 0 ? undefined : foldersUpFrom(file).findLast((step) => links.has(step));
  /** Past the links that have changed. If one is still on the way then, the base knows nothing of the path. */
  const follow = (file: string): string => {
    for (let count = 0; count < MAX_LINKS; count++) {
      const link = linkOnWayTo(file);
      const target = link && links.get(link);
      if (!target) break;
      const led = path.isAbsolute(target) ? relativeToRoot(base.root, target) : join(folderOf(link), target);
      file = join(led, pathBelow(link, file));
    }
    return file;
  };
  const contentOf = (file: string): Buffer | undefined => {
    const change = changes.get(file);
    if (Buffer.isBuffer(change)) return change;
    if (change === undefined && linkOnWayTo(file) === undefined) return undefined;
    throw Object.assign(new Error(`${file} does not exist`), { code: 'ENOENT' });
  };

  return {
    root: base.root,
    list: memoize((given) => {
      const folder = follow(given);
      const changed = changedIn.get(folder);
      const listed = linkOnWayTo(folder) === undefined ? base.list(folder) : new Map<string, EntryKind>();
      if (!changed) return listed;
      const entries = new Map(listed);
      for (const [name, kind] of changed) {
        if (kind) entries.set(name, kind);
        else entries.delete(name);
      }
      return entries;
    }),
    read: (file) => contentOf(follow(file)) ?? base.read(follow(file)),
    status(file) {
      const content = contentOf(follow(file));
      return content ? { size: content.length } : base.status(follow(file));
    },
    realPath(given) {
      const file = follow(given);
      if (!changes.has(file) && linkOnWayTo(file) === undefined)
        return base.realPath(file) ?? (file !== given && changedIn.has(file) ? file : undefined);
      return Buffer.isBuffer(changes.get(file)) || changedIn.has(file) ? file : undefined;
    },
  };
}

function kindOf(change: Replacement): EntryKind | null {
  if (change && 'linksTo' in change) return change.linksTo === undefined ? null : 'link';
  return change && 'file';
}
