import path from 'node:path';
import type { FormatName } from '../report/formats/index.js';
import { printNote } from './terminal.js';

/** Plain text would be a broken file under these names. */
const FORMAT_OF_ENDING: readonly [RegExp, FormatName][] = [
  [/\.html?$/i, 'html'],
  [/\.sarif(\.json)?$/i, 'sarif'],
  [/\.json$/i, 'json'],
];
const TEXT_EXTENSIONS = ['', '.txt', '.text', '.log', '.out'];

/** The format for an `--output` without `--format`. */
export function formatForOutput(file: string): FormatName {
  const format = FORMAT_OF_ENDING.find(([ending]) => ending.test(file))?.[1] ?? 'text';
  if (!TEXT_EXTENSIONS.includes(path.extname(file).toLowerCase()))
    printNote(`${file} gets the ${format} format. --format chooses another.`);
  return format;
}
