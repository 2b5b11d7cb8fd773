// The disk for a process that stays up: what it has seen of a folder holds until the folder says otherwise.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { memoize } from '../base/collections.js';
import { folderOf, isOutsideRoot, isWithin, join } from '../base/paths.js';
import { diskSource } from './disk.js';
import type { FileSource, FileStatus, Listing } from './file-source.js';

/** Editors and git write several files at once; this waits for the last. */
const SETTLE_MS = 10;
/** Events do not arrive from network drives and some mounts, nor for what a link leads to. */
const POLL_MS = 3000;
/** Looking at everything then takes about a two-hundredth of the time. */
const POLL_MS_PER_FOLDER = 30;

interface Watched {
  watcher: fs.FSWatcher;
  listing?: Listing;
  statuses: Map<string, FileStatus>;
}

export class LiveDisk {
  /** Null for a folder that cannot be watched, as past the system's limit. */
  private readonly folders = new Map<string, Watched | null>();
  /** Grows whenever something may have changed. */
  revision = 0;
  private wake: (() => void) | undefined;
  private renewedAt = Date.now();

  constructor(private readonly root: string) {}

  /** The disk as it is now, as far as events have told. */
  source(): FileSource {
    const disk = diskSource(this.root);
    return {
      ...disk,
      list: memoize((folder) => {
        const watched = this.watch(folder);
        return watched ? (watched.listing ??= diskSource(this.root).list(folder)) : disk.list(folder);
      }),
      status: memoize((file) => {
        const statuses = this.watch(folderOf(file))?.statuses;
        const status = statuses?.get(file) ?? disk.status(file);
        if (status.stamp !== undefined) statuses?.set(file, status);
        return status;
      }),
    };
  }

  /** Resolves when something may have changed since that revision. For one caller at a time. */
  async changed(since: number): Promise<void> {
    const stop = new AbortController();
    const event = new Promise<void>((resolve) => (this.wake = resolve));
    const pollAt = this.renewedAt + Math.max(POLL_MS, POLL_MS_PER_FOLDER * this.folders.size);
    const poll = sleep(Math.max(0, pollAt - Date.now()), 'poll', stop).catch(() => undefined);
    const cause = this.revision > since ? undefined : await Promise.race([event, poll]);
    stop.abort();
    if (cause === 'poll') return this.forgetAll();
    await sleep(SETTLE_MS);
  }

  close(): void {
    this.drop('');
  }

  /** For a caller that knows of a change which no event may have told yet. */
  forgetAll(): void {
    this.renewedAt = Date.now();
    this.revision++;
    this.wake?.();
    for (const [folder, watched] of this.folders) {
      if (!watched) this.folders.delete(folder);
      else Object.assign(watched, { listing: undefined, statuses: new Map() });
    }
  }

  /** Watching starts before the folder is read, so that no change falls between the two. */
  private watch(folder: string): Watched | null {
    let watched = this.folders.get(folder);
    if (watched !== undefined || isOutsideRoot(folder)) return watched ?? null;
    try {
      const watcher = fs.watch(path.join(this.root, folder), (_, name) => this.onEvent(folder, name));
      watched = { watcher: watcher.on('error', () => this.drop(folder)), statuses: new Map() };
    } catch {
      watched = null;
    }
    this.folders.set(folder, watched);
    return watched;
  }

  private onEvent(folder: string, name: string | null): void {
    const watched = this.folders.get(folder);
    if (watched) Object.assign(watched, { listing: undefined, statuses: new Map() });
    // A folder that was moved or replaced takes its watchers along.
    if (name !== null && this.folders.has(join(folder, name))) this.drop(join(folder, name));
    this.revision++;
    this.wake?.();
  }

  private drop(top: string): void {
    for (const [folder, watched] of this.folders) {
      if (!isWithin(top, folder)) continue;
      watched?.watcher.close();
      this.folders.delete(folder);
    }
  }
}
