// Writes all the changed files, or none.
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { ArchlintError, causeOf } from '../base/errors.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { renameWithRetries } from '../base/rename.js';
import type { FileChange } from './snapshot.js';

interface Entry extends FileChange {
  target: string;
  staged: string;
  /** A second name for the original, so that putting it back needs no space. */
  backup: string;
}

/** New contents are staged beside their files, then renamed into place. An abort or an error undoes the renames. */
export async function writeAll(root: string, changes: readonly FileChange[], signal: AbortSignal): Promise<void> {
  const entries = changes.map((change, index): Entry => {
    const target = path.join(root, change.file);
    const stem = path.join(path.dirname(target), `.archlint-${process.pid}-${index}`);
    return { ...change, target, staged: `${stem}.new`, backup: `${stem}.old` };
  });
  const replaced: Entry[] = [];
  const stuck: Entry[] = [];
  const each = async (step: (entry: Entry) => void): Promise<void> => {
    for (const entry of entries) {
      try {
        step(entry);
      } catch (error) {
        throw error instanceof ArchlintError
          ? error
          : new ArchlintError(`Cannot write ${entry.file}: ${causeOf(error)}.`);
      }
    }
    // Signals are delivered only between turns of the event loop, and the first turn may be half over.
    await setImmediate();
    await setImmediate();
    if (signal.aborted) throw new ArchlintError('Interrupted.');
  };

  try {
    await each((entry) => stage(root, entry));
    await each((entry) => {
      checkUnchanged(entry);
      renameWithRetries(entry.staged, entry.target);
      replaced.push(entry);
    });
  } catch (error) {
    stuck.push(...replaced.filter((entry) => !restore(entry)));
    const notes = stuck.map(
      ({ file, before, backup }) =>
        `${file} could not be ${before ? `put back; its original is in ${relativeToRoot(root, backup)}` : 'removed again'}.`,
    );
    throw new ArchlintError(
      [(error as Error).message, ...(notes.length > 0 ? notes : ['No file was changed.'])].join(' '),
    );
  } finally {
    for (const entry of entries)
      for (const file of stuck.includes(entry) ? [] : [entry.staged, entry.backup]) discard(file);
  }
}

function stage(root: string, entry: Entry): void {
  const { file, target, staged, backup, before, after } = entry;
  const real = fs.realpathSync.native(path.dirname(target));
  if (isOutsideRoot(relativeToRoot(root, real)))
    throw new ArchlintError(`Cannot write ${file}: it lies outside the project.`);
  checkUnchanged(entry);
  if (!before) return fs.writeFileSync(staged, after, { flag: 'wx', flush: true });

  // A rename would succeed on a read-only file.
  fs.accessSync(target, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(target);
  fs.writeFileSync(staged, after, { flag: 'wx', mode: 0o600, flush: true });
  try {
    fs.chownSync(staged, uid, gid);
  } catch {
    // Only root may give a file away. For others it becomes their own, as it does when an editor saves it.
  }
  fs.chmodSync(staged, mode & 0o7777);
  try {
    fs.linkSync(target, backup);
  } catch {
    fs.copyFileSync(target, backup, fs.constants.COPYFILE_EXCL);
  }
}

function checkUnchanged({ file, target, before }: Entry): void {
  const status = fs.lstatSync(target, { throwIfNoEntry: false });
  const isSame = before ? status?.isFile() && fs.readFileSync(target).equals(before) : !status;
  if (!isSame) throw new ArchlintError(`${file} was changed while the fixes were being planned.`);
}

function restore({ target, backup, before }: Entry): boolean {
  try {
    if (before) renameWithRetries(backup, target);
    else fs.rmSync(target);
    return true;
  } catch {
    return false;
  }
}

function discard(file: string): void {
  try {
    fs.rmSync(file, { force: true });
  } catch {
    // The outcome stands, and an error about a leftover would hide it.
  }
}
