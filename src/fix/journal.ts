// The record of a write in progress: a file in the root, whose name says which process it belongs to.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import * as v from 'valibot';
import { digest } from '../base/digest.js';
import { attempt } from '../base/errors.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { hasSourceExtension } from '../project/file-kinds.js';

const NAME = /^\.archlint-([\w-]{8})-([1-9]\d{0,8})-(\d+)\.journal$/;

/** A process on another machine cannot be asked. It counts as dead once it has not touched its journal for so long. */
const MAX_SILENCE_MS = 60_000;

const JOURNAL = v.object({
  /** In the names of the temporary files. */
  id: v.pipe(v.string(), v.regex(/^\w+$/)),
  /** With the digests of their contents. A new file has no `before`. */
  files: v.array(v.object({ file: v.string(), before: v.optional(v.string()), after: v.string() })),
});

export type Journal = v.InferOutput<typeof JOURNAL>;

export function ownJournalName(): string {
  return `.archlint-${machine()}-${process.pid}-${startOf(process.pid)}.journal`;
}

export function journalsIn(root: string): string[] {
  const entries = attempt(() => fs.readdirSync(root, { withFileTypes: true })) ?? [];
  return entries.filter((entry) => entry.isFile() && NAME.test(entry.name)).map(({ name }) => name);
}

export function hasLiveOwner(root: string, name: string): boolean {
  const [, host, pid, start] = NAME.exec(name)!;
  if (host === machine()) return Number(pid) !== process.pid && startOf(Number(pid)) === start;
  return Math.abs(Date.now() - fs.lstatSync(path.join(root, name)).mtimeMs) < MAX_SILENCE_MS;
}

/** Undefined if archlint cannot have written it: it may have come with a clone. */
export function readJournal(root: string, name: string): Journal | undefined {
  const text = fs.readFileSync(path.join(root, name), 'utf8');
  // One that was cut off while it was written stands for a change that had not begun.
  const data = attempt((): unknown => JSON.parse(text)) ?? { id: 'none', files: [] };
  return v.is(JOURNAL, data) && data.files.every(({ file }) => isOwnSource(root, file)) ? data : undefined;
}

/** The only files that a fix or its recovery may write, wherever links lead. */
export function isOwnSource(root: string, file: string): boolean {
  const folder = path.dirname(path.resolve(root, file));
  const real = relativeToRoot(root, attempt(() => fs.realpathSync.native(folder)) ?? folder);
  return hasSourceExtension(file) && !isOutsideRoot(real) && !/(^|\/)\.git(\/|$)/i.test(real);
}

/** Containers share files and may share a name, but each numbers its own processes. */
function machine(): string {
  return digest(`${os.hostname()} ${attempt(() => fs.readlinkSync('/proc/self/ns/pid'))}`).slice(0, 8);
}

/** Undefined if there is no such process. Where the system tells it, the time shows that an id has been used again. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EPERM') return undefined;
  }
  const status = attempt(() => fs.readFileSync(`/proc/${pid}/stat`, 'utf8'));
  const fields = status?.slice(status.lastIndexOf(')') + 2).split(' ');
  return fields?.[0] === 'Z' ? undefined : (fields?.[19] ?? '0');
}
