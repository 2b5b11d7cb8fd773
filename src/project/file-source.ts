import { decode } from '../base/encoding.js';
import { attempt } from '../base/errors.js';
import { baseName, folderOf } from '../base/paths.js';

export type EntryKind = 'file' | 'folder' | 'link';

/** The entries of one folder, by name. */
export interface Listing extends Iterable<[name: string, kind: EntryKind]> {
  get(name: string): EntryKind | undefined;
  has(name: string): boolean;
}

export interface FileStatus {
  size: number;
  /** Equal stamps mean equal content. Absent where that cannot be promised. */
  stamp?: string;
}

/**
 * Where the analysis gets its files: the disk, or a version of the project that is not on it. Paths are relative to
 * the root and may lead out of it. A source is a snapshot: make a new one to see changes.
 */
export interface FileSource {
  /** Absolute. */
  readonly root: string;
  /** Empty if there is no such folder. Throws if it cannot be read. */
  list(folder: string): Listing;
  /** Throws if the file cannot be read. */
  read(file: string): Buffer;
  /** Throws if the file cannot be read. */
  status(file: string): FileStatus;
  /** With symbolic links followed; undefined if they lead nowhere. */
  realPath(file: string): string | undefined;
}

/** What a path leads to. Matches case exactly, so that a project gives the same result on every file system. */
export function kindAt(source: FileSource, file: string): 'file' | 'folder' | undefined {
  if (file === '' || baseName(file) === '..') return 'folder';
  let kind: EntryKind | undefined;
  try {
    kind = source.list(folderOf(file)).get(baseName(file));
  } catch {
    return undefined;
  }
  if (kind !== 'link') return kind;
  const real = source.realPath(file);
  return real === undefined || real === file ? undefined : kindAt(source, real);
}

/** Undefined if there is no such file, or it cannot be read. */
export function readText(source: FileSource, file: string): string | undefined {
  return kindAt(source, file) === 'file' ? attempt(() => decode(source.read(file)).text) : undefined;
}
