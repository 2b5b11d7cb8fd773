// Which project a file belongs to.
import fs from 'node:fs';
import path from 'node:path';
import { memoize } from '../base/collections.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { BASELINE_FILE, CONFIG_FILE_NAMES } from '../project/config-files.js';
import { rootFor } from '../project/root.js';

const MARKS = [
  'package.json',
  'deno.json',
  'deno.jsonc',
  'pnpm-workspace.yaml',
  '.git',
  BASELINE_FILE,
  ...CONFIG_FILE_NAMES,
];

/** The folders between two marked ones have the same root, which spares most searches. All paths are real. */
export class Roots {
  private readonly markedAround = memoize((folder: string): string | undefined => {
    if (MARKS.some((name) => fs.existsSync(path.join(folder, name)))) return folder;
    return folder === path.dirname(folder) ? undefined : this.markedAround(path.dirname(folder));
  });
  private readonly rootFrom = memoize((cwd: string) => memoize((folder: string) => rootFor(cwd, [folder])));

  /** The root that `archlint <folder>` has in `cwd`. None where that could be a whole home folder, or is a package's. */
  async of(folder: string, cwd: string | undefined): Promise<string | undefined> {
    if (folder.split(path.sep).includes('node_modules')) return undefined;
    const within = cwd !== undefined && contains(cwd, folder) ? cwd : undefined;
    const start = this.markedAround(folder) ?? within;
    return start && this.rootFrom(within ?? start)(within && contains(start, within) ? within : start);
  }
}

export function contains(folder: string, file: string): boolean {
  return !isOutsideRoot(relativeToRoot(folder, file));
}

export function innermost(folders: readonly string[], file: string): string | undefined {
  return folders.filter((folder) => contains(folder, file)).sort((a, b) => b.length - a.length)[0];
}

/** Also for a file that is not saved yet. */
export function realPathOf(file: string): string {
  try {
    return fs.realpathSync.native(file);
  } catch {
    return file === path.dirname(file) ? file : path.join(realPathOf(path.dirname(file)), path.basename(file));
  }
}
