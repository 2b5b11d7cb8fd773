import fs from 'node:fs';
import { ts } from 'ts-morph';
import { expect, test } from 'vitest';
import { lint } from '../dist/index.js';
import { shakeableDeclarations } from '../scripts/compiler-edits.js';
import { withFastIdioms } from '../scripts/fast-idioms.js';
import { __flatMap } from '../scripts/flat-map.js';
import { compilerFile } from '../scripts/parser-only-compiler.js';
import { createProject } from './support/project.js';

test('the build names each edit of the compiler that no longer matches', { tags: 'slow' }, () => {
  const changed = fs
    .readFileSync(compilerFile, 'utf8')
    .replaceAll('function createNodeFactory(', 'function makeNodeFactory(')
    .replace(/^var Diagnostics =/m, 'var Messages =');
  expect(() => shakeableDeclarations(ts, changed)).toThrow(
    /: splitting up the diagnostic messages; dropping idle fields from the node factory; dropping the flags for the emitter; dropping the flags of lists\.$/,
  );
});

test.each([
  '({ ...point, z: 3 })',
  '({ x: 0, ...point, ...undefined, y: 5, ...{ z: 1, ...point }, })',
  '({ point, /* kept */ ...point })',
  '((rest) => (({ x: rest.x, ...rest.others } = point), rest))({})',
  '({ ...JSON.parse(\'{"__proto__": 1}\'), ...point })',
  '[1, 2].flatMap((item, index) => (index ? [item, [item]] : item)).flatMap((item) => ({ ...point, item }))',
  'point.list?.filter(Boolean).flatMap(String)',
])('the build keeps the meaning of %s', (code) => {
  const run = (text: string) => new Function('point', '__flatMap', `return ${text}`)({ x: 1, y: 2 }, __flatMap);
  expect(JSON.stringify(run(withFastIdioms('a.ts', code)))).toBe(JSON.stringify(run(code)));
});

test('the bundled parser reads `await (x)` at the top of a module as an await', async () => {
  const cwd = createProject({
    'package.json': { type: 'module', main: 'a.js' },
    'a.js': "await (import('./b.js'));\nexport const a = 1;\n",
    'long.js': `export const names = { await: 1 }, text = ${Array(3000).fill("'a'").join(' + ')};`,
    'b.js': "import './a.js';\n",
  });
  const { findings, problems } = await lint({ cwd, cache: false });
  expect([findings.map(({ rule }) => rule), problems]).toEqual([['load-order', 'circular-import'], []]);
});
