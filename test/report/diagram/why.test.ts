import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, runCli } from '../../support/project.js';
import { SHOP } from './samples.js';

const why = (args: string[], files = SHOP, folder = '') =>
  runCli(path.join(createProject(files), folder), ['why', '--no-cache', ...args]);

test('prints the shortest chain with lines and names, relative to the working folder', () => {
  const { status, stdout } = why(['main.ts', 'core/order.ts'], SHOP, 'src');
  expect(status).toBe(0);
  expect(stdout).toMatchInlineSnapshot(`
    "main.ts reaches core/order.ts through 2 imports:
      main.ts:1     imports show from ui/page.ts
      ui/page.ts:2  imports order and total from core/order.ts
    "
  `);
});

test('says when a chain at load is longer, or there is none', () => {
  expect(why(['src/main.ts', 'src/core/user.ts']).stdout).toMatchInlineSnapshot(`
    "src/main.ts reaches src/core/user.ts through 2 imports:
      src/main.ts:3      imports src/ui/admin.ts (lazily)
      src/ui/admin.ts:1  imports user from src/core/user.ts
    At load it takes 3 imports; --kinds load shows them.
    "
  `);
  expect(why(['src/main.ts', 'src/core/user.ts', '--kinds', 'load']).stdout).toContain('through 3 imports');
  expect(why(['src/main.ts', 'src/core/ids.ts']).stdout).toContain('so none is followed at load.');
});

test('of two chains of one length, takes the one that loads', () => {
  const files = {
    'a.ts': `import type { T } from './b';\nimport './c';`,
    'b.ts': `import './d';\nexport type T = 1;`,
    'c.ts': `import './d';`,
    'd.ts': 'export {};',
  };
  expect(JSON.parse(why(['a.ts', 'd.ts', '--format', 'json'], files).stdout)).toEqual({
    version: 1,
    from: 'a.ts',
    to: 'd.ts',
    chain: [
      { from: 'a.ts', to: 'c.ts', line: 2, specifier: './c', kind: 'load', names: [] },
      { from: 'c.ts', to: 'd.ts', line: 1, specifier: './d', kind: 'load', names: [] },
    ],
    atLoad: true,
  });
});

test('the same file twice gives its shortest cycle', () => {
  expect(why(['src/core/user.ts', 'src/core/user.ts']).stdout).toContain(
    'src/core/user.ts reaches itself through 2 imports',
  );
});

test('either end may be a folder, also one around the other', () => {
  expect(why(['src/ui', 'src/core']).stdout).toContain('src/ui/admin.ts:1  imports user from src/core/user.ts');
  expect(why(['src', 'src/core']).stdout).toContain('src/ui/admin.ts:1  imports user from src/core/user.ts');
});

test('exits with 1 if there is no chain, and points to one the other way', () => {
  const { status, stdout } = why(['src/core/order.ts', 'src/main.ts']);
  expect(status).toBe(1);
  expect(stdout).toMatchInlineSnapshot(`
    "src/core/order.ts does not depend on src/main.ts.
    It is the other way round: src/main.ts reaches src/core/order.ts through 2 imports.
    "
  `);
});

test('exits with 2 for a file that is not analysed', () => {
  expect(why(['src/main.ts', 'types.d.ts'], { ...SHOP, 'types.d.ts': '' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('types.d.ts is not in the graph'),
  });
});

test('the target may be a package, a module of Node or an asset', () => {
  const files = {
    'package.json': { dependencies: { pg: '8', zod: '4' } },
    'a.js': "import './b.js';",
    'b.js': "import { Client } from 'pg/lib/client';\nimport 'fs';\nimport './look.css';\nnew Client();",
    'look.css': '',
  };
  expect(why(['a.js', 'pg'], files).stdout).toBe(
    'a.js reaches pg through 2 imports:\n  a.js:1  imports b.js\n  b.js:1  imports Client from pg/lib/client\n',
  );
  expect(['node:fs', 'look.css', 'zod'].map((target) => why(['a.js', target], files).status)).toEqual([0, 0, 1]);
  expect(why(['a.js', 'zdo'], files)).toMatchObject({ status: 2, stderr: expect.stringContaining('"zod"') });
});
