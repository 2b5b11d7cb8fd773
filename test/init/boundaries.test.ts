import { expect, test } from 'vitest';
import { createSandbox } from '../git/repository.js';

const OF_WORKSPACE = ['package-cycle', 'private-import', 'eager-optional-dependency', 'magic-discovery'];
const RULES = [...OF_WORKSPACE, 'server-in-client', 'undeclared-dependency', 'heavy-barrel'];
const LAYERED = {
  'src/ui/page.js': "import '../db/orders.js';\nimport '../domain/order.js';",
  'src/db/orders.js': "import '../domain/order.js';",
  'src/db/users.js': "import '../domain/order.js';",
  'src/domain/order.js': '',
  'src/domain/order.test.js': "import '../ui/page.js';",
  'src/domain/order.stories.js': "import '../ui/page.js';",
  'src/domain/report.js': "import '../db/users.js';",
};

function initialised(files, ...flags: string[]) {
  const project = createSandbox(files);
  const { stderr } = project.archlint('init', ...flags);
  return { project, stderr, config: JSON.parse(project.read('archlint.config.json')) };
}

test.each([
  ['one package', { 'a.js': '' }, { 'magic-discovery': 'warn' }],
  [
    'a workspace with an optional dependency',
    {
      'package.json': { workspaces: ['*'] },
      'a/package.json': { name: 'a', optionalDependencies: { pg: '*' } },
      'b/package.json': { name: 'b' },
      'a/index.js': '',
      'b/index.js': '',
    },
    Object.fromEntries(OF_WORKSPACE.map((rule) => [rule, 'warn'])),
  ],
  [
    'an application with a barrel',
    {
      'package.json': { dependencies: { next: '16' } },
      'app/page.js': "import 'next/link';",
      'lib/index.js': "export * from './1.js';",
      ...Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`lib/${index}.js`, 'export {};'])),
    },
    { 'magic-discovery': 'warn', 'server-in-client': 'warn', 'undeclared-dependency': 'warn', 'heavy-barrel': 'warn' },
  ],
  [
    'folders of features',
    { 'src/features/cart/a.js': '', 'src/features/search/b.js': '' },
    {
      'package-cycle': ['warn', { folders: ['src/features/*'] }],
      'private-import': ['warn', { folders: ['src/features/*'] }],
      'magic-discovery': 'warn',
    },
  ],
  [
    'libraries of Nx',
    { 'libs/a/src/index.js': '', 'libs/shared/b/src/index.js': '' },
    { 'package-cycle': ['warn', { folders: ['libs/*', 'libs/shared/*'] }], 'magic-discovery': 'warn' },
  ],
])('turns on the rules that fit %s', (_, files, expected) => {
  const { rules } = initialised(files).config;
  expect(Object.fromEntries(Object.entries(rules).filter(([name]) => RULES.includes(name)))).toEqual(expected);
});

test('--layers allows the dependencies of today, and no others', () => {
  const { project, stderr, config } = initialised(
    { ...LAYERED, 'src/app/main.js': "import '../ui/page.js';" },
    '--layers',
  );
  expect(stderr).toContain('app, ui, db, domain. 1 import runs against that order: domain to db.');
  expect(stderr).toContain('2 files lie in no layer');
  expect(config.layers).toEqual([
    { name: 'app', files: ['src/app/**'], imports: ['ui'] },
    { name: 'ui', files: ['src/ui/**'], imports: ['db', 'domain'] },
    { name: 'db', files: ['src/db/**'], imports: ['domain'] },
    {
      name: 'domain',
      files: ['src/domain/**', '!src/domain/**/*.stories.*', '!src/domain/**/*.test.*'],
      imports: ['db'],
    },
  ]);
  expect(project.report().found).toEqual([]);
  project.write({ 'src/app/seed.js': "import '../db/users.js';" });
  expect(project.report().found).toEqual(['layer-boundary src/app/seed.js ../db/users.js']);
});

test('--yes only offers layers, and a configuration that exists is told what to add', () => {
  const { project, stderr, config } = initialised(LAYERED, '--yes');
  expect([config.layers, stderr]).toEqual([undefined, expect.stringContaining('archlint init [--layers]')]);
  expect(project.archlint('init', '--layers').stderr).toMatch(/Add to archlint.config.json:\n"layers": \[/);
  expect(JSON.parse(project.read('archlint.config.json'))).toEqual(config);
});
