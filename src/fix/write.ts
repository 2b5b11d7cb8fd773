// Writes all the changed files or none, also if the process is killed: the next one goes on from the journal.
import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { digest } from '../base/digest.js';
import { ArchlintError, attempt, causeOf } from '../base/errors.js';
import { renameWithRetries } from '../base/rename.js';
import { listOf } from '../base/wording.js';
import { hasLiveOwner, isOwnSource, journalsIn, ownJournalName, readJournal, type Journal } from './journal.js';
import type { FileChange } from './snapshot.js';

type Entry = Journal['files'][number] & {
  target: string;
  /** The new content, until it is renamed into place. */
  staged: string;
  /** A second name for the original, so that putting it back needs no space. Empty for a new file. */
  backup: string;
};

const IN_USE = 'Another run of archlint is writing fixes in this project.';

/** `checkInputs` is called at the last moment, and throws if the changes are out of date. */
export async function writeAll(
  root: string,
  changes: readonly FileChange[],
  signal: AbortSignal,
  checkInputs?: () => void,
): Promise<void> {
  if (changes.length === 0) return;
  const stray = changes.find(({ file }) => !isOwnSource(root, file));
  if (stray) throw new ArchlintError(`Cannot write ${stray.file}: it lies outside the project. No file was changed.`);
  const journal: Journal = {
    id: randomBytes(4).toString('hex'),
    files: changes.map(({ file, before, after }) => ({ file, before: before && digest(before), after: digest(after) })),
  };
  const entries = entriesOf(root, journal);
  const name = ownJournalName();
  const own = path.join(root, name);
  const each = async (step: (entry: Entry, index: number) => void): Promise<void> => {
    for (const [index, entry] of entries.entries()) {
      // A sign of life, which fails if another run has taken the journal over.
      writing(name, () => fs.utimesSync(own, new Date(), new Date()));
      if (contentAt(entry.target) !== entry.before)
        throw new ArchlintError(`${entry.file} was changed while the fixes were being planned.`);
      writing(entry.file, () => step(entry, index));
    }
    // Signals are delivered only between turns of the event loop, and the first turn may be half over.
    await setImmediate();
    await setImmediate();
    if (signal.aborted) throw new ArchlintError('Interrupted.');
  };

  try {
    writing(name, () => fs.writeFileSync(own, JSON.stringify(journal), { flag: 'wx', flush: true }));
    if (journalsIn(root).some((other) => other !== name && hasLiveOwner(root, other))) throw new ArchlintError(IN_USE);
    await each((entry, index) => stage(entry, changes[index]!.after));
    checkInputs?.();
    await each(({ staged, target }) => renameWithRetries(staged, target));
  } catch (error) {
    let outcome = 'No file was changed.';
    try {
      undo(entries);
      cleanUp(entries, own);
    } catch (failure) {
      outcome = `${causeOf(failure)} The next run of archlint will try again to put the originals back.`;
    }
    throw new ArchlintError(`${causeOf(error)} ${outcome}`);
  }
  cleanUp(entries, own);
}

/** Settles what killed runs have left, and says how. Every step can be made again, so it may be killed in its turn. */
export function recover(root: string): string[] {
  return journalsIn(root).map((name) => {
    const own = path.join(root, ownJournalName());
    try {
      if (hasLiveOwner(root, name)) return IN_USE;
      const journal = readJournal(root, name);
      if (!journal) return `${name} is no journal of a fix in this project, and was ignored. Delete it.`;
      // Of two runs that find it, only one can take it.
      renameWithRetries(path.join(root, name), own);
      return settle(entriesOf(root, journal), own);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return IN_USE;
      throw new ArchlintError(`An earlier --fix was cut off. ${causeOf(error).replace(/\.?$/, '.')}`);
    }
  });
}

/** Undoes the change, unless it is complete, or the user has built on a part of it. Their edits stay in any case. */
function settle(entries: readonly Entry[], journal: string): string {
  const isUntouched = ({ target, before }: Entry): boolean => contentAt(target) === before;
  const isPending = (entry: Entry): boolean => isUntouched(entry) || fs.existsSync(entry.staged);
  const canGoBack = (entry: Entry): boolean =>
    isWritten(entry) ? hasOriginal(entry) : isPending(entry) || !fs.existsSync(entry.backup);
  if (entries.length === 0 || (entries.some(isPending) && entries.every(canGoBack))) {
    undo(entries);
    cleanUp(entries, journal);
    return 'An earlier --fix was cut off. Its changes have been undone.';
  }
  for (const { file, staged, target, after } of entries.filter(isUntouched))
    if (contentAt(staged) === after) writing(file, () => renameWithRetries(staged, target));
  const left = entries.filter(isPending).map(({ file }) => file);
  cleanUp(entries, journal);
  if (left.length === 0) return 'An earlier --fix was cut off. It has been finished.';
  throw new ArchlintError(`Files were edited since, so it was finished except in ${listOf(left)}. Check the result.`);
}

function entriesOf(root: string, { id, files }: Journal): Entry[] {
  return files.map(({ file, before, after }, index) => {
    const target = path.resolve(root, file);
    const stem = path.join(path.dirname(target), `.archlint-${id}-${index}`);
    return { file, before, after, target, staged: `${stem}.new`, backup: `${stem}.old` };
  });
}

function stage({ target, staged, backup, before }: Entry, content: Buffer): void {
  fs.writeFileSync(staged, content, { flag: 'wx', mode: before ? 0o600 : undefined, flush: true });
  if (!before) return fs.closeSync(fs.openSync(backup, 'wx'));

  // A rename would succeed on a read-only file.
  fs.accessSync(target, fs.constants.W_OK);
  const { mode, uid, gid } = fs.statSync(target);
  // Only root may give a file away. For others it becomes their own, as it does when an editor saves it.
  attempt(() => fs.chownSync(staged, uid, gid));
  fs.chmodSync(staged, mode & 0o7777);
  try {
    fs.linkSync(target, backup);
  } catch {
    fs.copyFileSync(target, backup, fs.constants.COPYFILE_EXCL);
  }
}

function undo(entries: readonly Entry[]): void {
  for (const { file, target, backup, before } of entries.filter((entry) => isWritten(entry) && hasOriginal(entry)))
    writing(file, () => (before ? renameWithRetries(backup, target) : fs.rmSync(target)));
}

/** The backups go first: one without its staged file says that its target was replaced. What stays is tried again. */
function cleanUp(entries: readonly Entry[], journal: string): void {
  const files = [...entries.map(({ backup }) => backup), ...entries.map(({ staged }) => staged), journal];
  attempt(() => files.filter((file) => contentAt(file) !== undefined).forEach((file) => fs.unlinkSync(file)));
}

function isWritten({ target, staged, after }: Entry): boolean {
  return contentAt(target) === after && !fs.existsSync(staged);
}

function hasOriginal({ backup, before }: Entry): boolean {
  return before ? contentAt(backup) === before : fs.existsSync(backup);
}

/** The digest of a plain file, and undefined if nothing is there. Links are not followed. */
function contentAt(file: string): string | undefined {
  const status = attempt(() => fs.lstatSync(file));
  return status && (status.isFile() ? digest(fs.readFileSync(file)) : 'no file');
}

function writing(file: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new ArchlintError(`Cannot write ${file}: ${causeOf(error)}.`);
  }
}
