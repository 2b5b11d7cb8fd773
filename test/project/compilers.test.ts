// What the project's compilers and tools accept, and assume where nothing is written.
import { expect, test } from 'vitest';
import { openProject } from '../../src/project/project.js';
import { emittedFormat } from '../../src/project/compiler-options.js';
import { diskSource } from '../../src/project/disk.js';
import { createProject, lintFiles } from '../support/project.js';

test.each([
  [{ typescript: '>=5' }, '7.0.2', 'esm'],
  [{ typescript: '>=5' }, '5.9.3', 'commonjs'],
  [{ typescript: '^5.4' }, '7.0.2', 'commonjs'],
  [{ typescript: 'latest' }, null, 'esm'],
  [{ typescript: 'latest' }, '5.9.3', 'commonjs'],
  [{ typescript: 'catalog:web2' }, null, 'esm'],
  [{ '@typescript/native-preview': 'latest' }, null, 'esm'],
  [{ '@typescript/native-preview': 'latest', typescript: '^5' }, null, 'commonjs'],
  [{}, null, 'commonjs'],
])('with %j and version %s installed, the output is %s', async (devDependencies, version, format) => {
  const root = createProject({
    'package.json': { devDependencies },
    'node_modules/typescript/package.json': version && { version },
    'tsconfig.json': { compilerOptions: { checkJs: true } },
  });
  const { tsconfigs } = await openProject(diskSource(root), { scopes: [{ folder: '' }], tracked: [] });
  const [{ options }] = tsconfigs.allIn('');
  expect(['a.ts', 'b.js'].map((file) => emittedFormat(file, options, undefined))).toEqual([format, format]);
});

test.each([
  ['a.js', '// @flow\nexport default enum Kind of string {A = "a", ...}'],
  ['a.js', 'export enum Kind of symbol {\n  A,\n  ...\n}'],
  ['a.ts', 'declare module "*" with {\n  type: "text" } {}'],
])('%s may hold %j', async (file, code) => {
  const { findings, problems } = await lintFiles({ [file]: `${code}\nimport './${file}';` });
  expect(problems).toEqual([]);
  expect(findings).toMatchObject([{ rule: 'circular-import', line: code.split('\n').length + 1 }]);
});

test('pnpm-workspace.yaml may end its lines with CR', async () => {
  const { findings } = await lintFiles({
    'pnpm-workspace.yaml': '# members\rpackages:\r  - libs/*\r',
    'libs/a/package.json': { name: 'a', dependencies: { b: 'workspace:*' } },
    'libs/b/package.json': { name: 'b', dependencies: { a: 'workspace:*' } },
    'libs/a/index.js': "import 'b';",
    'libs/b/index.js': "import 'a';",
  });
  expect(findings).toMatchObject([{ data: { files: ['libs/a/index.js', 'libs/b/index.js'] } }]);
});

test("a spread that cannot be read in Jest's moduleNameMapper is no alias", async () => {
  const { toolchain } = await lintFiles({
    'jest.config.js': "import { more } from 'far';\nexport default { moduleNameMapper: { ...more(), '^x$': 'y' } };",
  });
  expect(toolchain.find(({ tool }) => tool === 'Jest').aliases).toEqual(['^x$']);
});
