// Configuration files are read, and never run.
import fs from 'node:fs';
import path from 'node:path';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { lint } from '../../dist/index.js';
import { createProject, lintFiles } from '../support/project.js';

const CYCLE = { 'src/lib/a.js': `import 'lib/b';`, 'src/lib/b.js': `import 'lib/a';` };
const PRELUDE = `import fs from 'node:fs'; import path, { resolve } from 'node:path'; import { fileURLToPath } from 'url';`;
const withAlias = (alias: string, before = '') =>
  `${PRELUDE} ${before}; export default { resolve: { alias: ${alias} } };`;

test.each([
  [
    'a helper function',
    withAlias(`{ lib: at('lib') }`, `function at(name) { return path.join(process.cwd(), \`src/\${name}\`); }`),
  ],
  [
    'a folder of its own making',
    withAlias(`{ lib: resolve(here, 'src/lib') }`, `const here = path.dirname(fileURLToPath(import.meta.url))`),
  ],
  ['a list that is mapped', withAlias(`Object.fromEntries(['lib'].map((name) => [name, resolve('src', name)]))`)],
  [
    'a loop over a folder',
    withAlias(
      'alias',
      `const alias = {}; for (const name of fs.readdirSync('src')) alias[name] = resolve('src', name)`,
    ),
  ],
  [
    'a JSON file',
    withAlias(
      `Object.entries(table).reduce((all, [key, to]) => ({ ...all, [key.replace('/*', '')]: resolve(to) }), {})`,
      `import table from './table.json'`,
    ),
  ],
  ['another module', `import { make } from './shared'; export default async ({ mode }) => make(mode);`],
  ['a variable of the environment', withAlias(`{ lib: resolve(process.env.SOURCES || 'src', 'lib') }`)],
  [
    'a condition that is not known',
    `${PRELUDE} export default () => { if (isCI()) return { resolve: { alias: { lib: resolve('src/lib') } } }; return other(); };`,
  ],
  [
    'merged parts',
    `${PRELUDE} import { mergeConfig } from 'vite'; export default mergeConfig({ resolve: { alias: { x: '/x' } } }, { resolve: { alias: { lib: '/src/lib' } } });`,
  ],
])('an alias is followed through %s', async (_, config) => {
  const { findings, problems } = await lintFiles({
    ...CYCLE,
    'vite.config.js': config,
    'table.json': { 'lib/*': 'src/lib' },
    'shared.ts': `export const make = (mode: string) => ({ resolve: { alias: mode === 'production' ? { lib: '/src/lib' } : {} } });`,
  });
  expect(problems).toEqual([]);
  expect(findings.map(({ data }) => data.files)).toEqual([Object.keys(CYCLE)]);
});

test('an alias whose target cannot be read is a problem, not a package', async () => {
  const { problems } = await lintFiles({ ...CYCLE, 'vite.config.js': withAlias(`{ lib: findIt() }`) });
  expect(problems.map(({ cause }) => cause)).toEqual(
    Array(2).fill(expect.stringContaining('Where the alias "lib" leads could not be read')),
  );
});

test.each([
  `fs.writeFileSync('ran.txt', ''); process.exit(3)`,
  `({}).constructor.constructor("require('fs').writeFileSync('ran.txt', '')")(); ({}).__proto__.polluted = 1; [].map.constructor('x')()`,
  `while (true) {} function again() { return again() + again(); } again()`,
  `let text = 'ab', list = [1]; ${'text = text + text; list = [...list, ...list].concat(list);'.repeat(60)}`,
  `const self = {}; self.resolve = { alias: self }; self.plugins = [self]; self.plugins.push(self.plugins); deepMerge(self, self); new RegExp('(')`,
])('a configuration is not run (%#)', async (code) => {
  const root = createProject({ ...CYCLE, 'vite.config.js': withAlias(`{ lib: '/src/lib' }`, code) });
  const { findings } = await lint({ cwd: root, cache: false, only: ['circular-import'] });
  expect(findings).toHaveLength(1);
  expect(fs.existsSync(path.join(root, 'ran.txt')) || fs.existsSync('ran.txt') || 'polluted' in {}).toBe(false);
});

test('a cached report does not outlive an edit to a configuration or a page', async () => {
  const root = createProject({ ...CYCLE, 'vite.config.js': withAlias(`{ lib: '/src/lib' }`), 'index.html': '' });
  expect((await lint({ cwd: root })).toolchain).toMatchObject([{ tool: 'Vite', starts: 0 }]);
  fs.writeFileSync(path.join(root, 'index.html'), '<script type="module" src="/src/lib/a.js"></script>');
  expect((await lint({ cwd: root })).toolchain).toMatchObject([{ tool: 'Vite', starts: 1 }]);
  fs.writeFileSync(path.join(root, 'vite.config.js'), withAlias(`{ lib: '/src/bin' }`));
  expect((await lint({ cwd: root })).findings).toEqual([]);
});

test("a tsconfig is found in an archive of Yarn's Plug'n'Play", async () => {
  const base = Buffer.from(JSON.stringify({ compilerOptions: { verbatimModuleSyntax: true } }));
  const { findings, notices } = await lintFiles({
    '.pnp.cjs': `const RAW_RUNTIME_STATE = '{"packageLocation": "./.yarn/cache/team-npm-1.zip/node_modules/@team/tsconfig/"}';`,
    '.yarn/cache/team-npm-1.zip': Buffer.from(zipSync({ 'node_modules/@team/tsconfig/base.json': base })),
    'tsconfig.json': { extends: '@team/tsconfig/base.json' },
    'a.ts': `import { type B } from './b'; export type A = B;`,
    'b.ts': `import { type A } from './a'; export type B = A[];`,
  });
  expect(notices).toEqual([]);
  expect(findings.map(({ data }) => data.files)).toEqual([['a.ts', 'b.ts']]);
});

test('a base that is not installed is a notice where it changes nothing', async () => {
  const { notices, problems } = await lintFiles({ 'tsconfig.json': { extends: '@team/tsconfig' }, 'a.ts': '' });
  expect(problems).toEqual([]);
  expect(notices).toMatchObject([{ kind: 'missing-tsconfig', file: 'tsconfig.json' }]);
});

test('Flow keeps its positions', async () => {
  const { findings, problems } = await lintFiles({
    'a.js': `// é😀\nexport class List<T> implements A<T>, B<T> { +size: ?number } const pick = (x: {| a: 1 |}) => (x: any); let count: number = 0;\nexport component Row(id: string, 'data-x' as x: number) renders Cell { count++; }`,
  });
  expect(problems).toEqual([]);
  expect(findings).toMatchObject([{ symbol: 'count', line: 2, column: 109, suggestions: [{ fix: 'manual' }] }]);
});
