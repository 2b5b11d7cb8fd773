import fs from 'node:fs';

const TRANSIENT_CODES: ReadonlySet<string | undefined> = new Set(['EPERM', 'EBUSY', 'EACCES']);
const FIRST_PAUSE_MS = 10;

/** On Windows a virus scanner or an indexer holds a new file for a moment. Seven doubling pauses take 1.3 seconds. */
export function renameWithRetries(from: string, to: string, retries = 7): void {
  for (let attempt = 0; ; attempt++) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (attempt >= retries || !TRANSIENT_CODES.has((error as NodeJS.ErrnoException).code)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FIRST_PAUSE_MS * 2 ** attempt);
    }
  }
}
