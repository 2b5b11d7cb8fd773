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

interface Watched {
  watcher: fs.FSWatcher;
  listing?: Listing;
  statuses: Map<string, FileStatus>;
}

export class LiveDisk {
  /** Null for a folder that cannot be watched, as past the system's limit. */
  private readonly folders = new Map<string, Watched | null>();
  private hasNews = false;
  private wake: (() => void) | undefined;
  private renewedAt = Date.now();

  constructor(private readonly root: string) {}

  /** The disk as it is now, as far as events have told. */
  source(): FileSource {
    const disk = diskSource(this.root);
    this.hasNews = false;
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

  /** Resolves when something may have changed since the last `source()`. */
  async changed(): Promise<void> {
    const stop = new AbortController();
    const event = new Promise<void>((resolve) => (this.wake = resolve));
    const poll = sleep(Math.max(0, this.renewedAt + POLL_MS - Date.now()), 'poll', stop).catch(() => undefined);
    const cause = this.hasNews ? undefined : await Promise.race([event, poll]);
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
    this.hasNews = true;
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
