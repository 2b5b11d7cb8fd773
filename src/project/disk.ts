import fs from 'node:fs';
import path from 'node:path';
import { memoize } from '../base/collections.js';
import { attempt } from '../base/errors.js';
import { baseName, join, relativeToRoot } from '../base/paths.js';
import type { EntryKind, FileSource } from './file-source.js';

/** The coarsest clock among common file systems. A file changed more recently could change again unnoticed. */
const CLOCK_TICK_MS = 2000;

/** `root` must be a real path. */
export function diskSource(root: string): FileSource {
  const absolute = (file: string): string => (path.isAbsolute(file) ? file : `${root}/${file}`);
  return withComposedNames({
    root,
    list: memoize((folder) => listFolder(absolute(folder))),
    read: (file) => fs.readFileSync(absolute(file)),
    status: memoize((file) => {
      const now = Date.now();
      const { size, mtimeMs, ctimeMs, ino } = fs.statSync(absolute(file));
      const isSettled = now - Math.max(mtimeMs, ctimeMs) > CLOCK_TICK_MS;
      return { size, stamp: isSettled ? `${size} ${mtimeMs} ${ctimeMs} ${ino}` : undefined };
    }),
    realPath: memoize((file) => attempt(() => relativeToRoot(root, fs.realpathSync.native(absolute(file))))),
  });
}

/** macOS may list "é" as two characters, where git, imports and configurations have one, and opens the file by either. */
export function withComposedNames(base: FileSource): FileSource {
  const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);
  const composed = (file: string): string => {
    const usual = isAscii(file) ? file : file.normalize();
    return usual !== file && base.realPath(usual) === base.realPath(file) ? usual : file;
  };
  return {
    ...base,
    list: memoize((folder) => {
      const entries = base.list(folder);
      for (const [name] of entries)
        if (!isAscii(name))
          return new Map([...entries].map(([other, kind]) => [baseName(composed(join(folder, other))), kind]));
      return entries;
    }),
    realPath(file) {
      const real = base.realPath(file);
      return real && composed(real);
    },
  };
}

function listFolder(folder: string): Map<string, EntryKind> {
  const entries = new Map<string, EntryKind>();
  try {
    for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
      if (entry.isFile()) entries.set(entry.name, 'file');
      else if (entry.isDirectory()) entries.set(entry.name, 'folder');
      else if (entry.isSymbolicLink()) entries.set(entry.name, kindOfListedLink(path.join(folder, entry.name)));
    }
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT' && code !== 'ENOTDIR') throw error;
  }
  return entries;
}

/** Windows lists every reparse point as a link, also a cloud placeholder. `lstat` tells them apart. */
function kindOfListedLink(file: string): EntryKind {
  const status = attempt(() => fs.lstatSync(file));
  return status?.isFile() ? 'file' : status?.isDirectory() ? 'folder' : 'link';
}
