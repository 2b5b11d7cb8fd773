// Facts and programs by the content that they were made from. A file on disk is one line of keys and lengths, then the
// JSON texts back to back, so that an entry is decoded only when it is asked for.
import { groupBy } from '../base/collections.js';
import type { CacheFolder } from './folder.js';

/** An edit writes only this small file. */
const RECENT = 'facts-recent';
/** Past this, the recent entries join the others, and those that have gone unused are dropped. */
const MAX_RECENT_BYTES = 1_000_000;
/** Entries that are not in use are kept for other branches, up to this many bytes or as many as are. */
const SPARE_BYTES = 2_000_000;

/** An analysis needs all facts but often a single program, so those are spread over several files. */
const PROGRAM_FILES = 16;
const ALL_FILES = ['facts', ...Array.from({ length: PROGRAM_FILES }, (_, index) => `programs-${index}`)];

/** Facts, a program or its needs, and the version of the file. */
export type FactKey = `${'f' | 'p' | 'n'}${string}`;

interface Entry {
  key: FactKey;
  json: Buffer | string;
  isRecent: boolean;
  value?: unknown;
}

export class FactStore {
  private entries = new Map<FactKey, Entry>();
  private readonly opened = new Set<string>();
  private taken = new Set<FactKey>();
  private hasNews = false;

  constructor(private readonly folder: CacheFolder | undefined) {
    this.open(RECENT);
  }

  has(key: FactKey): boolean {
    return this.find(key) !== undefined;
  }

  /** Two files with the same content get two copies of their facts, because the graph tells facts apart by identity. */
  take(key: FactKey): unknown {
    const entry = this.find(key)!;
    const isFirstUse = !this.taken.has(key) || !key.startsWith('f');
    this.taken.add(key);
    if (isFirstUse && 'value' in entry) return entry.value;
    return (entry.value = JSON.parse(entry.json.toString()) as unknown);
  }

  /** Only to look at. Undefined if it is no longer there. */
  peek(key: FactKey): unknown {
    const entry = this.find(key);
    return entry && (entry.value ??= JSON.parse(entry.json.toString()));
  }

  add(key: FactKey, json: string): void {
    // Decoded now, while other threads are still parsing.
    this.entries.set(key, { key, json, isRecent: true, value: JSON.parse(json) as unknown });
    this.hasNews = true;
  }

  /** Ends one step of an analysis. */
  finish(): void {
    this.taken = new Set();
  }

  /** `versions` are those of the project's files, whose entries stay. */
  save(versions: Iterable<string>): void {
    if (!this.hasNews) return;
    this.hasNews = false;
    const sizeOf = (entries: Entry[]): number => entries.reduce((sum, { json }) => sum + json.length, 0);
    const recent = [...this.entries.values()].filter(({ isRecent }) => isRecent);
    if (sizeOf(recent) <= MAX_RECENT_BYTES) return this.write(RECENT, recent);

    for (const name of ALL_FILES) this.open(name);
    const current = new Set(versions);
    const all = [...this.entries.values()].sort((a, b) => Number(b.isRecent) - Number(a.isRecent));
    const kept = all.filter(({ key }) => current.has(key.slice(1)));
    let spare = Math.max(SPARE_BYTES, sizeOf(kept));
    for (const { key, json } of all)
      if (!current.has(key.slice(1)) && (spare -= json.length) > 0) kept.push({ key, json, isRecent: false });
    for (const entry of kept) entry.isRecent = false;
    this.entries = new Map(kept.map((entry) => [entry.key, entry]));
    const byFile = groupBy(kept, ({ key }) => fileFor(key));
    for (const name of ALL_FILES) this.write(name, byFile.get(name) ?? []);
    this.write(RECENT, []);
  }

  private find(key: FactKey): Entry | undefined {
    if (!this.entries.has(key)) this.open(fileFor(key));
    return this.entries.get(key);
  }

  private open(name: string): void {
    const data = this.opened.has(name) ? undefined : this.folder?.read(name);
    this.opened.add(name);
    if (!data) return;
    let offset = data.indexOf('\n') + 1;
    for (const [key, length] of JSON.parse(data.toString('utf8', 0, offset)) as [FactKey, number][]) {
      const json = data.subarray(offset, (offset += length));
      if (!this.entries.has(key)) this.entries.set(key, { key, json, isRecent: name === RECENT });
    }
  }

  private write(name: string, entries: readonly Entry[]): void {
    if (!this.folder || this.folder.isFrozen) return;
    if (entries.length === 0) return this.folder.remove(name);
    const index = entries.map(({ key, json }) => [key, Buffer.byteLength(json)]);
    this.folder.write(name, [`${JSON.stringify(index)}\n`, ...entries.map(({ json }) => json)]);
  }
}

function fileFor(key: FactKey): string {
  return key.startsWith('p') ? `programs-${key.charCodeAt(key.length - 2) % PROGRAM_FILES}` : 'facts';
}
