import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject, lintFiles, runCli, temporaryFolder, writeFiles } from '../support/project.js';

const A = "// café\nimport './b.js';\nexport class Tools {\n  static é() {}\n}\n";
const B = "import './a.js';\n";
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const places = ({ findings }) =>
  findings.map(({ rule, line, column, symbol }) => `${rule} ${line}:${column} ${symbol}`);

describe('files as people save them', () => {
  test.each([
    ['UTF-8 with a mark', `\ufeff${A}`],
    ['UTF-16 LE', utf16(`\ufeff${A}`)],
    ['UTF-16 BE', utf16(`\ufeff${A}`).swap16()],
    ['UTF-16 without a mark', utf16(A)],
    ['Latin-1', Buffer.from(A, 'latin1')],
    ['CRLF', A.replaceAll('\n', '\r\n')],
    ['CR', A.replaceAll('\n', '\r')],
    ['a shebang', A.replace('// café', '#!/usr/bin/env node')],
  ])('%s gives the same findings', async (_, content) => {
    const report = await lintFiles({ 'a.js': content, 'b.js': B });
    expect(places(report)).toEqual(['circular-import 2:1 ', 'static-only-class 3:14 Tools']);
    expect(report.findings[1].data.members).toEqual(['é']);
    expect(report.problems).toEqual([]);
  });

  test('spaces, brackets and other scripts in paths', async () => {
    const { findings } = await lintFiles({
      'my app/[id] ü.js': "import '../商店/b.js';",
      '商店/b.js': "import '../my%20app/[id] ü.js';",
    });
    expect(findings[0].data.files).toEqual(['my app/[id] ü.js', '商店/b.js']);
  });

  test('a component has its true lines', async () => {
    const vue = '<template>\n  <p>ü</p>\n</template>\n<script>\nexport class Tools { static a() {} }\n</script>\n';
    expect(places(await lintFiles({ 'A.vue': vue }))).toEqual(['static-only-class 5:14 Tools']);
  });

  test('a tsconfig in UTF-16 is read', async () => {
    const tsconfig = utf16('\ufeff{"compilerOptions":{"paths":{"~/*":["./*"]}}}');
    expect((await lintFiles({ 'tsconfig.json': tsconfig, 'a.ts': "import '~/a';" })).summary.errors).toBe(1);
  });
});

describe('files that cannot be analysed', () => {
  test.each([
    ['syntax', 'export const a = 1;\nexport const = ;', 2],
    ['limit', `export const a = ${'['.repeat(600)}${']'.repeat(600)};`, 1],
    ['limit', `export const a = ${'('.repeat(50_000)}1${')'.repeat(50_000)};`, 1],
    ['limit', `// ${'x'.repeat(17 * 2 ** 20)}`, 1],
    ['unreadable', Buffer.from([0x47, 0x40, 0, 0, 0, 0xb0, 0xff, 0x01]), 1],
  ])('a %s problem is named, and the rest is analysed (%#)', async (kind, content, line) => {
    const report = await lintFiles({ 'bad.ts': content, 'a.js': A, 'b.js': B });
    expect(report.problems).toMatchObject([{ kind, file: 'bad.ts', line }]);
    expect(report.summary.errors).toBe(1);
  });

  test.each(['', ' \n', '[]', 'null', '{ "name": "a", }', '{} // note'])(
    'a package.json of %j is a problem',
    async (text) => {
      const { problems } = await lintFiles({ 'package.json': text, 'tsconfig.json': '', 'a.ts': '' });
      expect(problems).toMatchObject([{ kind: 'syntax', file: 'package.json' }]);
    },
  );

  test('a broken tsconfig or package.json is named, and used as far as it goes', async () => {
    const tsconfig = '{"compilerOptions":{"paths":{"~/*":["./*"]}}\n"include":[';
    const report = await lintFiles({ 'tsconfig.json': tsconfig, 'package.json': '{', 'a.ts': "import '~/a';" });
    expect(report.problems.map(({ kind, file }) => `${kind} ${file}`)).toEqual([
      'syntax package.json',
      'syntax tsconfig.json',
    ]);
    expect(report.summary.errors).toBe(1);
  });

  test('long chains of operators, calls and branches are no nesting', async () => {
    const chain = (link: string) => link.repeat(5000);
    const text = `import './a.js';\nlet x = 1${chain('\n + 1')};\nx${chain('\n.a()')};\nif (x) {}${'\nelse if (x) {}'.repeat(700)}`;
    const report = await lintFiles({ 'a.js': text });
    expect([report.summary.errors, report.problems.filter(({ message }) => message.includes('nested'))]).toEqual([
      1,
      [],
    ]);
  });

  test('minified code is skipped, but a long line of data is not', async () => {
    const minified = `import"./min.js";${'function a(b){return b};'.repeat(200)}`;
    const data = `import './data.js';\nexport const table = [${'1234,'.repeat(2000)}];`;
    const { findings } = await lintFiles({ 'min.js': minified, 'data.js': data });
    expect(findings.map(({ file }) => file)).toEqual(['data.js']);
  });

  test('the summary says that the analysis is incomplete, and --strict fails on it', () => {
    const root = createProject({ 'a.js': "import './gone.js';" });
    expect(runCli(root)).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/a\.js:1 +Cannot find "\.\/gone\.js"[^]*incomplete/),
    });
    expect(runCli(root, ['--strict']).status).toBe(1);
  });

  test('a project without source files is never a pass', () => {
    expect(runCli(createProject({ 'dist/a.js': '' }))).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('No source files'),
    });
  });
});

describe('the root', () => {
  const loop = "import './a.js';";
  const filesFrom = async (cwd: string) => (await lint({ cwd, cache: false })).findings.map(({ file }) => file);

  test('is the workspace root, from inside a member', async () => {
    const root = createProject({
      'package.json': { workspaces: ['packages/*'] },
      'packages/x/package.json': {},
      'packages/x/a.js': loop,
      'other/package.json': {},
      'other/a.js': loop,
    });
    expect(await filesFrom(path.join(root, 'packages/x'))).toEqual(['other/a.js', 'packages/x/a.js']);
    expect(await filesFrom(path.join(root, 'other'))).toEqual(['a.js']);
  });

  test('is the folder of the configuration, before any package', async () => {
    const root = createProject({ 'archlint.config.json': {}, 'x/package.json': {}, 'x/a.js': loop });
    expect(await filesFrom(path.join(root, 'x'))).toEqual(['x/a.js']);
  });

  test('is the folder itself without either, and the repository around it says what is ignored', async () => {
    const top = temporaryFolder();
    fs.mkdirSync(path.join(top, '.git'));
    writeFiles(top, { '.gitignore': '/app/generated\n', 'app/a.js': loop, 'app/generated/a.js': loop });
    expect(await filesFrom(path.join(top, 'app'))).toEqual(['a.js']);
  });
});

test.each([
  [
    'ES modules',
    (next: number) => `import { C${next} } from './m${next}.js';`,
    (self: number, next: number) => `export class C${self} extends C${next} {}`,
  ],
  [
    'CommonJS',
    (next: number) => `const { C${next} } = require('./m${next}.js');`,
    (self: number, next: number) => `exports.C${self} = class extends C${next} {};`,
  ],
])(
  'a ring of 8,000 %s, deeper than any call stack, is followed to its crash',
  { tags: 'slow' },
  async (_, importOf, classOf) => {
    const size = 8000;
    const files = { 'package.json': {}, 'main.js': "import './m0.js';" };
    for (let self = 0; self < size; self++)
      files[`m${self}.js`] = `${importOf((self + 1) % size)}\n${classOf(self, (self + 1) % size)}`;
    const { findings, problems } = await lintFiles(files);
    expect(findings.map(({ rule, symbol }) => `${rule} ${symbol}`)).toEqual(['load-order C0', 'circular-import ']);
    expect(findings[1].data).toMatchObject({ risk: 'breaks', bounded: true, cuts: [expect.anything()] });
    expect(problems).toMatchObject([{ kind: 'limit' }]);
  },
);

test('names are followed down a chain of 1,500 barrels', async () => {
  const size = 1500;
  const files = {
    'main.js': "import { list700, list1200, list1499 } from './m0.js';\nlist1499.push(list700); list1200.push(1);",
  };
  for (let self = 0; self < size; self++) {
    files[`m${self}.js`] =
      `${self + 1 < size ? `export * from './m${self + 1}.js';` : ''} export const list${self} = [];`;
  }
  expect((await lintFiles(files)).findings.map(({ file, symbol }) => `${file} ${symbol}`)).toEqual([
    'm1200.js list1200',
    'm1499.js list1499',
  ]);
});

describe('limits name their file', () => {
  test.each([2000, 50_000])('JSON that is nested %i deep', async (depth) => {
    const nested = `{"exports":${'{"node":'.repeat(depth)}"./a.js"${'}'.repeat(depth)}}`;
    const { problems } = await lintFiles({ 'package.json': nested, 'a.js': '' });
    expect(problems).toMatchObject([{ kind: 'limit', file: 'package.json' }]);
    await expect(lintFiles({ 'archlint.config.json': nested })).rejects.toThrow(
      /^archlint.config.json:1: .*500 levels/,
    );
  });

  test('a long row of bases', async () => {
    const bases = Array.from({ length: 200 }, (_, id) => [`${id}.json`, { extends: `./${id + 1}.json` }]);
    const files = { ...Object.fromEntries(bases), 'tsconfig.json': { extends: './0.json' }, 'a.ts': '' };
    expect((await lintFiles(files)).problems).toMatchObject([{ kind: 'limit', file: '99.json' }]);
  });
});

test('a folder that cannot be read is named, where it leaves no source file', async () => {
  const root = createProject({ 'src/a.js': '' });
  const list = fs.readdirSync;
  // Permissions do not bind root, which the tests may run as.
  const spy = vi.spyOn(fs, 'readdirSync').mockImplementation((folder, options) => {
    if (folder === `${root}/src`) throw Object.assign(new Error(), { code: 'EACCES' });
    return list(folder, options);
  });
  onTestFinished(() => spy.mockRestore());
  await expect(lint({ cwd: root, cache: false })).rejects.toThrow('src: Could not be read: permission denied.');
});
