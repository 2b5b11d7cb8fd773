import { expect, test } from 'vitest';
import { createSandbox } from '../git/repository.js';

const RULES = ['package-cycle', 'private-import', 'eager-optional-dependency', 'magic-discovery'];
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
    Object.fromEntries(RULES.map((rule) => [rule, 'warn'])),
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

test('--layers writes the order of today, and only what runs against it is reported', () => {
  const { project, stderr, config } = initialised(LAYERED, '--layers');
  expect(stderr).toContain('ui, db, domain. 1 import runs against that order.');
  expect(config.layers).toEqual([
    { name: 'ui', files: ['src/ui/**'], imports: ['db', 'domain'] },
    { name: 'db', files: ['src/db/**'], imports: ['domain'] },
    { name: 'domain', files: ['src/domain/**', '!src/domain/**/*.stories.*', '!src/domain/**/*.test.*'], imports: [] },
  ]);
  expect(project.report().found).toEqual(['layer-boundary src/domain/report.js ../db/users.js']);
});

test('--yes only offers layers, and a configuration that exists is told what to add', () => {
  const { project, stderr, config } = initialised(LAYERED, '--yes');
  expect([config.layers, stderr]).toEqual([undefined, expect.stringContaining('archlint init [--layers]')]);
  expect(project.archlint('init', '--layers').stderr).toMatch(/Add to archlint.config.json:\n"layers": \[/);
  expect(JSON.parse(project.read('archlint.config.json'))).toEqual(config);
});
