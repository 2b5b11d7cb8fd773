// Facts and programs by the content that they were made from. On disk: one line of keys and lengths, then the JSON texts
// back to back, so that an entry is decoded only when it is asked for. An edit writes only a small file of recent ones.
import type { CacheFolder } from './folder.js';

const FILES = { settled: 'facts', recent: 'facts-recent' };

/** Past this, the recent entries join the others, and those that have gone unused are dropped. */
const MOST_RECENT_BYTES = 1_000_000;
/** Entries that are not in use are kept for other branches, up to this many bytes or as many as are. */
const SPARE_BYTES = 2_000_000;

/** What is made, how, and from which content. */
export type FactKey = `${'f' | 'p'}${string}`;

interface Entry {
  json: Buffer | string;
  isRecent: boolean;
  value?: unknown;
}

export class FactStore {
  private entries = new Map<string, Entry>();
  private taken = new Set<string>();
  private hasNews = false;

  constructor(private readonly folder: CacheFolder | undefined) {
    for (const name of [FILES.settled, FILES.recent]) {
      const data = folder?.read(name);
      if (!data) continue;
      let offset = data.indexOf('\n') + 1;
      for (const [key, length] of JSON.parse(data.toString('utf8', 0, offset)) as [string, number][])
        this.entries.set(key, { json: data.subarray(offset, (offset += length)), isRecent: name === FILES.recent });
    }
  }

  has(key: FactKey): boolean {
    return this.entries.has(key);
  }

  /** Two files with the same content get two copies, because the graph tells facts apart by identity. */
  take(key: FactKey): unknown {
    const entry = this.entries.get(key)!;
    const isFirstUse = !this.taken.has(key);
    this.taken.add(key);
    if (isFirstUse && 'value' in entry) return entry.value;
    return (entry.value = JSON.parse(entry.json.toString()) as unknown);
  }

  /** Only to look at. Undefined if it is no longer there. */
  peek(key: FactKey): unknown {
    const entry = this.entries.get(key);
    return entry && (entry.value ?? JSON.parse(entry.json.toString()));
  }

  add(key: FactKey, json: string): void {
    // Decoded now, while other threads are still parsing.
    this.entries.set(key, { json, isRecent: true, value: JSON.parse(json) as unknown });
    this.hasNews = true;
  }

  /** Ends one step. `versions` are those of the project's files, whose entries stay. */
  finish(versions: Iterable<string>): void {
    this.taken = new Set();
    if (!this.hasNews) return;
    this.hasNews = false;
    const sizeOf = (entries: [string, Entry][]): number => entries.reduce((sum, [, { json }]) => sum + json.length, 0);
    const recent = [...this.entries].filter(([, { isRecent }]) => isRecent);
    if (sizeOf(recent) <= MOST_RECENT_BYTES) return this.write(FILES.recent, recent);

    const current = new Set(versions);
    const isInUse = ([key]: [string, Entry]): boolean => current.has(key.slice(1));
    const kept = [...this.entries].filter(isInUse);
    let spare = Math.max(SPARE_BYTES, sizeOf(kept));
    for (const [key, { json }] of [...this.entries].filter((entry) => !isInUse(entry)).reverse())
      if ((spare -= json.length) > 0) kept.push([key, { json, isRecent: false }]);
    for (const [, entry] of kept) entry.isRecent = false;
    // The ones to drop first come first.
    this.entries = new Map(kept.reverse());
    this.write(FILES.settled, kept);
    this.folder?.remove(FILES.recent);
  }

  private write(name: string, entries: readonly [string, Entry][]): void {
    if (!this.folder || this.folder.isFrozen) return;
    const index = entries.map(([key, { json }]) => [key, Buffer.byteLength(json)]);
    this.folder.write(name, [`${JSON.stringify(index)}\n`, ...entries.map(([, { json }]) => json)]);
  }
}
