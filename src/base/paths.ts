// Inside archlint, paths are relative to the root and use forward slashes. The root itself is ''.
import path from 'node:path';

const SIMPLE_RELATIVE = /^(?:\.\/)?((?:\.\.\/)*)(\.?[^./][^/]*(?:\/[^./][^/]*)*)$/;

export function folderOf(file: string): string {
  return file.slice(0, Math.max(0, file.lastIndexOf('/')));
}

export function baseName(file: string): string {
  return file.slice(file.lastIndexOf('/') + 1);
}

/** Without the dot; '' if there is none. */
export function extensionOf(file: string): string {
  const dot = file.lastIndexOf('.');
  return dot > file.lastIndexOf('/') + 1 ? file.slice(dot + 1) : '';
}

export function withoutExtension(file: string): string {
  const extension = extensionOf(file);
  return extension ? file.slice(0, -extension.length - 1) : file;
}

export function join(folder: string, relative: string): string {
  // Nearly every import is some steps up and then plain names, which needs no general normalising.
  const [, up, down] = SIMPLE_RELATIVE.exec(relative) ?? [];
  if (down !== undefined && !folder.startsWith('.')) {
    let base = folder;
    let steps = up!.length / 3;
    for (; steps > 0 && base !== ''; steps--) base = folderOf(base);
    if (steps === 0) return base === '' ? down : `${base}/${down}`;
  }
  const joined = path.posix.join(folder || '.', relative).replace(/\/$/, '');
  return joined === '.' ? '' : joined;
}

/** Whether the file is the folder or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  if (folder === '') return !isOutsideRoot(file);
  return file.startsWith(folder) && (file.length === folder.length || file[folder.length] === '/');
}

export function isOutsideRoot(file: string): boolean {
  return file === '..' || file.startsWith('../') || path.isAbsolute(file);
}

/** The folder and each one above it, ending with the root. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder];
  while (folder !== '') folders.push((folder = folderOf(folder)));
  return folders;
}

export function relativeToRoot(root: string, absolute: string): string {
  return path.relative(root, absolute).split(path.sep).join('/');
}

/** The way down from a folder to a file that lies within it. */
export function pathBelow(folder: string, file: string): string {
  return file.slice(folder === '' ? 0 : folder.length + 1);
}

/** The files below a folder, from a list that is sorted. */
export function filesBelow(sorted: readonly string[], folder: string): readonly string[] {
  if (folder === '') return sorted;
  const firstFrom = (text: string): number => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (sorted[middle]! < text) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  // "0" is the character after the slash.
  return sorted.slice(firstFrom(`${folder}/`), firstFrom(`${folder}0`));
}
