import type { CacheFolder } from './folder.js';

const FILE_NAME = 'excerpts';
const MAX_EXCERPTS = 300;

/** The lines that code frames have shown of large files, by content and range. */
export class Excerpts {
  private readonly known: Map<string, readonly string[]>;
  private hasNews = false;

  constructor(private readonly folder: CacheFolder | undefined) {
    const stored = folder?.read(FILE_NAME)?.toString();
    this.known = new Map(stored ? (JSON.parse(stored) as [string, string[]][]) : []);
  }

  get(key: string, read: () => readonly string[]): readonly string[] {
    const lines = this.known.get(key) ?? read();
    this.hasNews ||= !this.known.has(key);
    this.known.set(key, lines);
    return lines;
  }

  save(): void {
    if (this.hasNews) this.folder?.write(FILE_NAME, [JSON.stringify([...this.known].slice(-MAX_EXCERPTS))]);
    this.hasNews = false;
  }
}
