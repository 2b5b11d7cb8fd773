import fs from 'node:fs';
import path from 'node:path';

/** The top of the working tree around a folder, found without starting git. */
export function workTreeAround(start: string): string | undefined {
  for (let folder = start; ; folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, '.git'))) return folder;
    if (folder === path.dirname(folder)) return undefined;
  }
}
