import { expect, test } from 'vitest';
import { fixProject, readTree, runNode } from '../fix/support.js';
import { createProject, lintFiles } from '../support/project.js';

const CHAIN = {
  'ui/a.js': "import '../b.js';",
  'b.js': "import './c.js';\nimport './db/x.js';",
  'c.js': "import './db/x.js';",
  'db/x.js': '',
};
const banning = (...forbidden: object[]) =>
  lintFiles({ ...CHAIN, 'package.json': { dependencies: { prisma: '6' } }, 'archlint.config.json': { forbidden } });

test('a forbidden import has the shortest chain and the message of its entry', async () => {
  const { findings } = await banning({ from: 'ui', to: 'db', transitive: true, message: 'Ask the API.' });
  expect(findings).toMatchObject([
    {
      severity: 'error',
      message: 'ui/a.js must not reach db/x.js, but does through b.js, in 2 imports. Ask the API.',
      related: [{ file: 'b.js', line: 2 }],
      data: { chain: [{ to: 'b.js' }, { to: 'db/x.js' }] },
    },
  ]);
});

test('a pattern that matches nothing is pointed out, but not a package that is kept out', async () => {
  const { notices } = await banning({
    from: 'iu/**',
    to: ['bd/**', 'moment', 'prsima', 'node:*'],
    except: 'db/api/**',
  });
  expect(notices.map(({ message }) => message.split('"')[1]).sort()).toEqual(['bd/**', 'db/api/**', 'iu/**', 'prsima']);
});

test('a name that nothing captures is refused', async () => {
  await expect(banning({ from: 'ui/**', to: 'db/<name>' })).rejects.toThrow(
    '"forbidden[0]": <name> stands for nothing',
  );
});

const BARREL = {
  'package.json': { type: 'module', scripts: { start: 'node main.js', test: 'node --test' } },
  'archlint.config.json': { rules: { 'heavy-barrel': ['warn', { minFiles: 2 }] } },
  'lib/index.js': ['a', 'b', 'c', 'd'].map((name) => `export * from './${name}.js';`).join('\n'),
  ...Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`lib/${name}.js`, `export const ${name} = '${name}';`])),
  'one.js': "import { a } from './lib/index.js';\nexport const one = () => a;\n",
  'one.test.js': "import 'node:test';\nimport './one.js';",
  'main.js': "import { b } from './lib/index.js';\nimport { one } from './one.js';\nconsole.log(one(), b);\n",
};

test('a heavy barrel says what each importer, test and start would save', async () => {
  const { findings } = await lintFiles(BARREL);
  expect(findings.map(({ data }) => data)).toMatchObject([
    {
      importers: [
        { file: 'one.js', saves: 3 },
        { file: 'main.js', saves: 2 },
      ],
      tests: [{ file: 'one.test.js', saves: 3 }],
      starts: [{ file: 'main.js', saves: 2 }],
    },
  ]);
});

test('--fix goes round a heavy barrel, unless a side effect would be lost', async () => {
  const [plain, acting] = [BARREL, { ...BARREL, 'lib/d.js': "console.log('d');" }].map(createProject);
  await fixProject(plain);
  expect(readTree(plain)['one.js']).toContain("import { a } from './lib/a.js';");
  expect(readTree(plain)['main.js']).toContain("import { b } from './lib/b.js';");
  const before = runNode(acting, 'main.js');
  expect((await fixProject(acting)).declined).not.toEqual([]);
  expect(runNode(acting, 'main.js')).toEqual(before);
});

test.each([
  ['a barrel', 'heavy-barrel', {}],
  ['a cycle', 'circular-import', { 'lib/a.js': "import '../one.js';\nexport const a = 'a';" }],
])("no import goes round a 'use client' to be rid of %s", async (_, rule, files) => {
  const barrel = `'use client';\n${BARREL['lib/index.js']}`;
  const one = "import { b } from './lib/index.js';\nexport const one = () => b;\n";
  const root = createProject({ ...BARREL, ...files, 'lib/index.js': barrel, 'one.js': one });
  const { fixed } = await fixProject(root);
  expect([fixed.filter((fix) => fix.rule === rule), readTree(root)['one.js']]).toEqual([[], one]);
});
