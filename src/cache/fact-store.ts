// Facts and programs by the content that they were made from. On disk: one line of keys, lengths and digests, then the JSON
// texts back to back, so that an entry is decoded only when it is asked for and is written back as it came.
import { digest, type CacheFolder } from './folder.js';

const FILE_NAME = 'facts';

/** Entries that this run did not use are kept for other branches, up to this many bytes or as many as were used. */
const SPARE_BYTES = 2_000_000;

interface Entry {
  json: Buffer | string;
  digest: string;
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
    for (const [key, length, digest] of JSON.parse(data.toString('utf8', 0, offset)) as [string, number, string][]) {
      this.entries.set(key, { json: data.subarray(offset, (offset += length)), digest });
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

  digestOf(key: string): string {
    return this.entries.get(key)!.digest;
  }

  add(key: string, json: string): void {
    // Decoded now, while other threads are still parsing.
    this.entries.set(key, { json, digest: this.folder ? digest(json) : '', value: JSON.parse(json) as unknown });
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
    for (const [key, entry] of entries) {
      if (!used.has(key) && (spare -= entry.json.length) > 0)
        kept.push([key, { json: entry.json, digest: entry.digest }]);
    }
    entries.clear();
    for (const [key, entry] of kept) entries.set(key, entry);
    if (!this.folder) return;
    const index = kept.map(([key, entry]) => [key, Buffer.byteLength(entry.json), entry.digest]);
    this.folder.write(FILE_NAME, [`${JSON.stringify(index)}\n`, ...kept.map(([, { json }]) => json)]);
  }
}
