import { decode } from '../base/encoding.js';
import { splitLines } from '../base/lines.js';
import type { Cache } from '../cache/cache.js';
import type { FileSource } from '../project/file-source.js';
import type { Lines } from './code-frame.js';

/** Reading a bundle of many megabytes to show three lines would take longer than the rest of a cached run. */
const LARGE_FILE = 500_000;

/** None if the file cannot be read. */
export function linesOf(source: FileSource, file: string, cache: Cache): Lines {
  let lines: string[] | undefined;
  const all = (): string[] => (lines ??= splitLines(decode(source.read(file)).text));
  try {
    const status = source.status(file);
    if (status.size < LARGE_FILE) return all();
    const id = cache.ids.byStatus(file, status) ?? cache.ids.read(source, file, status).id;
    return { slice: (start, end) => cache.excerpts.get(`${id} ${start} ${end}`, () => all().slice(start, end)) };
  } catch {
    return [];
  }
}
