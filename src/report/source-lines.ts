import { LINE_BREAK } from '../parse/lines.js';
import { decode } from '../project/encoding.js';
import type { Lines } from './code-frame.js';

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LARGE_FILE = 500_000;

/** Decoding and splitting a bundle of many megabytes for three lines would take longer than a cached run. */
export function linesIn(bytes: Buffer): Lines {
  const isPlain = !bytes.includes(CARRIAGE_RETURN) && !bytes.includes(0);
  if (bytes.length < LARGE_FILE || !isPlain) return decode(bytes).text.split(LINE_BREAK);
  const starts = [0];
  const startOf = (line: number): number => {
    while (starts.length <= line && starts.at(-1)! <= bytes.length)
      starts.push(bytes.indexOf(LINE_FEED, starts.at(-1)) + 1 || bytes.length + 1);
    return starts[line] ?? bytes.length + 1;
  };
  return {
    slice: (start = 0, end = Infinity) =>
      startOf(start) > bytes.length ? [] : decode(bytes.subarray(startOf(start), startOf(end) - 1)).text.split('\n'),
  };
}
