// Changes that no planner should make are handed to the checks directly.
import { expect, test } from 'vitest';
import { analyse } from '../../src/engine/analyse.js';
import { prepareJob } from '../../src/engine/job.js';
import { Change, Draft } from '../../src/fix/draft.js';
import { createParser } from '../../src/fix/syntax/parsed.js';
import { UntrackedReferences } from '../../src/fix/untracked-references.js';
import { newCompilerErrors } from '../../src/fix/verify/compiler.js';
import { newLinkErrors } from '../../src/fix/verify/linking.js';
import { CompilerPrograms } from '../../src/fix/verify/program.js';
import { diskSource } from '../../src/project/disk.js';
import { overlay } from '../../src/project/overlay.js';
import { createProject } from '../support/project.js';

async function versions(files, changes: Record<string, string> = {}) {
  const root = createProject({
    'tsconfig.json': { compilerOptions: { lib: ['es5'], module: 'preserve', jsx: 'preserve' } },
    ...files,
  });
  const job = await prepareJob({ cwd: root, cache: false });
  const contents = new Map(Object.entries(changes).map(([file, text]) => [file, Buffer.from(text)]));
  return [await analyse(job, diskSource(root)), await analyse(job, overlay(diskSource(root), contents))];
}

async function create(like: string, before: string, text: string) {
  const [analysis] = await versions({ [like]: before });
  const change = new Change();
  change.created.push({ file: `new-${like}`, text, like });
  return new Draft(analysis, { parse: createParser(), untracked: new UntrackedReferences(analysis) }).apply(change);
}

test.each([
  ['a.js', "export import B from './b.js';"],
  ['a.js', 'export { missing };'],
  ['a.js', 'export function f() {}\nfunction f() {}'],
  ['a.js', 'export function f() { await 1; }'],
  ['a.js', 'export const f = () => this.#gone;'],
  ['a.js', 'export const static = 1;'],
  ['a.cjs', "import './b.js';"],
])('%s may not become %j', async (file, text) => {
  await expect(create(file, 'const a = 1;\n', text)).rejects.toThrow('would not be valid JavaScript');
});

test('a file is judged by the grammar that it kept to before', async () => {
  expect(await create('a.cjs', 'exports.a = 1;\n', 'with (Math) return PI;\n')).toHaveLength(1);
  expect(await create('a.js', 'export const a = <b />;\n', 'export const c = <b />;\n')).toHaveLength(1);
});

test.each([
  ['a.ts', ''],
  ['a.ts', '// @ts-nocheck\n'],
  ['a.jsx', 'export const a = <b />;\n'],
])('the compiler judges the grammar of %s after %j', async (file, head) => {
  const [before, after] = await versions(
    { 'b.ts': 'export default 1;', [file]: `${head}import B from './b';\nexport default B;` },
    { [file]: `${head}export import B from './b';\nexport default B;` },
  );
  expect(newCompilerErrors(new CompilerPrograms(), before, after, [file])[0].reason).toContain('TS1191');
});

const A = 'export const a = 1;\n';
const JOIN = `${A}export const join = 2;\n`;
const barrel = (other: string) => ({ 'index.js': `export * from './a.js';\n${other}\n` });
const B = { 'b.js': 'export const join = 3;' };

test.each([
  [
    'a lost export',
    { ...barrel(''), 'm.js': "import { a } from './index.js';" },
    'export const z = 1;',
    'does not export it',
  ],
  ['a lost re-export', { 'm.js': "export { a } from './a.js';" }, 'export const z = 1;', 'does not export it'],
  ['a new import of nothing', B, `import c from './b.js';\n${A}`, 'would import default, and b.js does not'],
  [
    'a clash with a file',
    { ...barrel("export * from './b.js';"), ...B },
    JOIN,
    'index.js would export two things as join',
  ],
  ['a clash with Node', barrel("export * from 'node:path';"), JOIN, 'two things as join'],
  ['a possible clash', barrel("export * from 'lodash-es';"), JOIN, 'passes on all of lodash-es'],
  ['a hidden name', { 'a.js': `export * from 'path';\n${A}` }, `export * from 'path';\n${JOIN}`, 'two things as join'],
  [
    'a hidden name of a file',
    { 'a.js': `export * from './b.js';\n${A}`, ...B },
    `export * from './b.js';\n${JOIN}`,
    'two things as join',
  ],
  ['a free name', barrel("export * from 'node:os';"), JOIN, undefined],
  [
    'one binding by two ways',
    { ...barrel("export * from './b.js';"), ...B },
    `${A}export { join } from './b.js';`,
    undefined,
  ],
  ["the barrel's own name", barrel("export * from 'lodash-es';\nexport const join = 3;"), JOIN, undefined],
  ['an old fault', { 'm.js': "import { gone } from './a.js';" }, JOIN, undefined],
])('linking: %s', async (_, files, text, reason) => {
  const [before, after] = await versions({ 'a.js': A, ...files }, { 'a.js': text });
  const reasons = newLinkErrors(before.graph, after.graph, ['a.js']).map((failure) => failure.reason);
  expect(reasons).toEqual(reason ? [expect.stringContaining(reason)] : []);
});
