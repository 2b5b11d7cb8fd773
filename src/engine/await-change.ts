import { setMaxListeners } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { folderOf, isOutsideRoot } from '../base/paths.js';
import type { ContentIds } from '../cache/content-ids.js';
import { holds, type Observation } from '../cache/observations.js';
import { diskSource } from '../project/disk.js';

/** Editors and git write several files at once; this waits for the last. */
const SETTLE_MS = 60;
/** Events do not arrive from network drives and some mounts, or past the system's limit of watches. */
const POLL_MS = 3000;

/** Resolves once something that an analysis looked at has changed on disk. */
export async function awaitChange(root: string, observations: readonly Observation[], ids: ContentIds): Promise<void> {
  const looked = observations.flatMap(([question, file]) =>
    question === 'listing' ? file : question === 'content' ? folderOf(file) : [],
  );
  const folders = [...new Set(['', ...looked])].filter((folder) => !isOutsideRoot(folder));
  for (;;) {
    // Watching starts before the check, so that no change falls between the two.
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const wakeUp = new Promise<void>((resolve) => {
      for (const folder of folders) watch(path.join(root, folder), stop.signal, resolve);
      sleep(POLL_MS, undefined, stop).then(resolve, resolve);
    });
    const isSame = holds(observations, diskSource(root), ids);
    if (isSame) await wakeUp;
    stop.abort();
    if (!isSame) return;
    await sleep(SETTLE_MS);
  }
}

function watch(folder: string, signal: AbortSignal, onEvent: () => void): void {
  try {
    const watcher = fs.watch(folder, onEvent).on('error', onEvent);
    signal.addEventListener('abort', () => watcher.close());
  } catch {
    // Polling covers this folder.
  }
}
