import { expect, test } from 'vitest';
import { linesIn } from '../../src/report/source-lines.js';

test.each(['', '\n'])('a large file gives the same lines as splitting it would (ending %j)', (ending) => {
  const text = Array.from({ length: 60_000 }, (_, index) => `línea ${index}`).join('\n') + ending;
  const [lines, expected] = [linesIn(Buffer.from(`\ufeff${text}`)), text.split('\n')];
  for (const [start, end] of [
    [0, 2],
    [41_000, 41_003],
    [59_999, 60_003],
    [70_000, 70_001],
  ]) {
    expect(lines.slice(start, end)).toEqual(expected.slice(start, end));
  }
});
