import fs from 'node:fs';
import path from 'node:path';

export const CASES = path.join(import.meta.dirname, '../cases');

/** The format is described in test/cases.test.ts. */
export function readCases(file: string) {
  const [, ...cases] = fs.readFileSync(path.join(CASES, file), 'utf8').split(/^=== /m);
  return cases.map((text) => {
    const [head, ...parts] = text.split(/^-- (.+) --\n/m);
    const field = (key: string) => [...head.matchAll(new RegExp(`^${key}: (.+)$`, 'gm'))].map((match) => match[1]);
    const files: Record<string, string> = {};
    for (let index = 0; index < parts.length; index += 2) files[parts[index]] = parts[index + 1];
    return { name: head.split('\n')[0], field, files };
  });
}
