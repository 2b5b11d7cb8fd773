import { structuredPatch } from 'diff';
import type { FileChange } from './snapshot.js';

/** A unified diff of the bytes, so that `git apply` gives the same files whatever their encoding and line ends. */
export function unifiedDiff(changes: readonly FileChange[]): Buffer {
  return Buffer.concat(
    changes.flatMap(({ file, before, after }) => {
      const { hunks } = structuredPatch('', '', before?.toString('latin1') ?? '', after.toString('latin1'), '', '', {
        context: 3,
      });
      const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines: body }) => [
        `@@ -${rangeOf(oldStart, oldLines)} +${rangeOf(newStart, newLines)} @@`,
        ...body,
      ]);
      const header = `--- ${before ? nameOf(`a/${file}`) : '/dev/null'}\n+++ ${nameOf(`b/${file}`)}\n`;
      return [Buffer.from(header), Buffer.from(`${lines.join('\n')}\n`, 'latin1')];
    }),
  );
}

/** An empty range is given by the line before it. */
function rangeOf(start: number, length: number): string {
  return `${length === 0 ? start - 1 : start},${length}`;
}

function nameOf(path: string): string {
  if (/["\\\t\n]/.test(path)) return JSON.stringify(path);
  return path.includes(' ') ? `${path}\t` : path;
}
