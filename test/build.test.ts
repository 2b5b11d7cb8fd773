import fs from 'node:fs';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { shakeableDeclarations } from '../scripts/compiler-edits.js';
import { compilerFile } from '../scripts/parser-only-compiler.js';

test('the build names each edit of the compiler that no longer matches', { tags: 'slow' }, () => {
  const changed = fs
    .readFileSync(compilerFile, 'utf8')
    .replaceAll('function createNodeFactory(', 'function makeNodeFactory(')
    .replace(/^var Diagnostics =/m, 'var Messages =');
  expect(() => shakeableDeclarations(ts, changed)).toThrow(
    /: splitting up the diagnostic messages; dropping idle fields from the node factory; dropping the flags for the emitter; dropping the flags of lists\.$/,
  );
});
