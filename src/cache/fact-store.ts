// Facts and programs by the content that they were made from. On disk: one line of keys and lengths, then the JSON
// texts back to back, so that an entry is decoded only when it is asked for and is written back as it came.
import type { CacheFolder } from './folder.js';

const FILE_NAME = 'facts';

/** Entries that this run did not use are kept for other branches, up to this many bytes or as many as were used. */
const SPARE_BYTES = 2_000_000;

interface Entry {
  json: Buffer | string;
  value?: unknown;
}

export class FactStore {
  private readonly entries = new Map<string, Entry>();
  private used = new Set<string>();
  private hasNews = false;

  constructor(private readonly folder: CacheFolder | undefined) {
    const data = folder?.read(FILE_NAME);
    if (!data) return;
    let offset = data.indexOf('\n') + 1;
    for (const [key, length] of JSON.parse(data.toString('utf8', 0, offset)) as [string, number][]) {
      this.entries.set(key, { json: data.subarray(offset, (offset += length)) });
    }
  }

  has(key: string): boolean {
    return this.entries.has(key);
  }

  /** Two files with the same content get two copies, because the graph tells facts apart by identity. */
  take(key: string): unknown {
    const entry = this.entries.get(key)!;
    const isFirstUse = !this.used.has(key);
    this.used.add(key);
    if (isFirstUse && 'value' in entry) return entry.value;
    return (entry.value = JSON.parse(entry.json.toString()) as unknown);
  }

  add(key: string, json: string): void {
    this.entries.set(key, { json });
    this.hasNews = true;
  }

  /** Ends one analysis: drops the entries that have gone unused longest, and writes the rest if any is new. */
  finish(): void {
    const { entries, used } = this;
    this.used = new Set();
    if (!this.hasNews) return;
    this.hasNews = false;
    const kept = [...used].map((key) => [key, entries.get(key)!] as const);
    let spare = Math.max(
      SPARE_BYTES,
      kept.reduce((sum, [, { json }]) => sum + json.length, 0),
    );
    for (const [key, { json }] of entries) if (!used.has(key) && (spare -= json.length) > 0) kept.push([key, { json }]);
    entries.clear();
    for (const [key, entry] of kept) entries.set(key, entry);
    if (!this.folder) return;
    const index = kept.map(([key, { json }]) => [key, Buffer.byteLength(json)]);
    this.folder.write(FILE_NAME, [`${JSON.stringify(index)}\n`, ...kept.map(([, { json }]) => json)]);
  }
}
