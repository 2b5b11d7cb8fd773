import fs from 'node:fs';
import path from 'node:path';
import type { TestContext } from 'vitest';

export function findProgram(...names: string[]) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return candidates.flatMap((file) => [file, `${file}.exe`]).find((file) => fs.existsSync(file));
}

/** Skips a test whose program is absent. In CI that would hide a gap, so there it fails. */
export function needs(context: TestContext, program: string | undefined, reason: string): asserts program is string {
  if (program !== undefined) return;
  if (process.env.CI === 'true') throw new Error(reason);
  console.warn(`Skipped "${context.task.name}": ${reason}`);
  context.skip(reason);
}
