import fs from 'node:fs';
import path from 'node:path';
import { ArchlintError, causeOf } from './errors.js';
import { renameWithRetries } from './rename.js';

/** The file has its old content or the new one, whenever the process ends. An existing file keeps its mode and links. */
export function writeAtomically(file: string, content: string | Uint8Array, label: string, modeIfNew = 0o666): void {
  let temporary: string | undefined;
  try {
    const existing = fs.statSync(file, { throwIfNoEntry: false });
    const target = existing ? fs.realpathSync.native(file) : file;
    if (existing) fs.accessSync(target, fs.constants.W_OK);
    fs.mkdirSync(path.dirname(target), { recursive: true });
    const name = `${target}.${process.pid}.tmp`;
    const descriptor = fs.openSync(name, 'w', modeIfNew);
    temporary = name;
    try {
      fs.writeFileSync(descriptor, content);
      if (existing) fs.fchmodSync(descriptor, existing.mode);
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
    renameWithRetries(temporary, target);
  } catch (error) {
    if (temporary !== undefined) fs.rmSync(temporary, { force: true });
    throw new ArchlintError(`Cannot write ${label}: ${causeOf(error)}.`);
  }
}
