import { describe, expect, test } from 'vitest';
import { createSandbox } from '../git/repository.js';
import { TANGLED_FOLDERS } from '../report/diagram/samples.js';
import { findingsOf, lintFiles } from '../support/project.js';

const workspace = (money: object, app: object = { dependencies: { money: '*' } }) => ({
  'package.json': { private: true, workspaces: ['packages/*'] },
  'packages/money/package.json': { name: 'money', type: 'module', ...money },
  'packages/money/src/index.ts': "export { round as toCents } from './round.js';",
  'packages/money/src/round.ts': 'export const round = Math.round;',
  'packages/app/package.json': { name: 'app', type: 'module', ...app },
  'packages/app/main.ts': "import { round } from '../money/src/round.js';\nconsole.log(round(1));",
});

test('the rules are off until they are asked for', async () => {
  const files = {
    ...workspace({ exports: './src/index.ts' }),
    'packages/money/src/back.ts': "import '../../app/main.js';",
  };
  expect((await lintFiles(files)).findings).toEqual([]);
  expect(await findingsOf('package-cycle', files)).toHaveLength(1);
});

describe('package-cycle', () => {
  test('shows only the imports against the main direction', async () => {
    const [finding] = await findingsOf('package-cycle', TANGLED_FOLDERS);
    expect(finding).toMatchObject({ file: 'users/orders.ts', related: [{ file: 'users/orders.ts', line: 1 }] });
    expect(finding.suggestions[0].title).toContain('move Item into users');
  });

  test('takes a declared dependency for the main direction', async () => {
    const [finding] = await findingsOf('package-cycle', {
      ...workspace({ exports: './src/index.ts' }),
      'packages/money/src/one.ts': "import '../../app/main.js';",
      'packages/money/src/two.ts': "import '../../app/main.js';",
    });
    expect(finding.suggestions.map(({ title }) => title)).toEqual([
      expect.stringContaining('2 imports of app in money'),
    ]);
  });

  test.each([
    ['a new import in the main direction', { 'cart/more.ts': "import '../users/name.js';" }, []],
    [
      'so many imports against it that they are the majority',
      Object.fromEntries([1, 2, 3].map((n) => [`users/more${n}.ts`, "import '../cart/item.js';"])),
      ['users/more1.ts'],
    ],
    [
      'a new import against it',
      { 'users/more.ts': "import '../cart/item.js';", 'cart/more.ts': "import '../users/name.js';" },
      ['users/more.ts'],
    ],
    ['a folder that joins the cycle', { 'users/more.ts': "import '../help/page.js';" }, [expect.any(String)]],
  ])('with a baseline, judges %s', (_, change, files) => {
    const project = createSandbox(TANGLED_FOLDERS);
    project.archlint('baseline');
    const { findings } = JSON.parse(project.write(change).archlint('--format', 'json').stdout);
    expect(findings.map(({ file }) => file)).toEqual(files);
    for (const { suggestions } of findings)
      expect(suggestions.map(({ title }) => title).join()).not.toContain('of users in cart');
  });

  test('with a baseline, does not blame the old imports of a folder that joins', () => {
    const old = [1, 2, 3].map((n) => [`help/old${n}.ts`, "import '../cart/item.js';"]);
    const project = createSandbox({ ...TANGLED_FOLDERS, ...Object.fromEntries(old) });
    project.archlint('baseline');
    project.write({ 'users/more.ts': "import '../help/page.js';" });
    const [{ suggestions }] = JSON.parse(project.archlint('--format', 'json').stdout).findings;
    expect(suggestions.map(({ title }) => title).join()).not.toContain('new import');
  });
});

describe('private-import', () => {
  const advice = async (files) => (await findingsOf('private-import', files))[0].suggestions[0];

  test.each([
    ['sources', workspace({ exports: './src/index.ts' }), 'safe'],
    ['build output', workspace({ exports: './dist/index.js' }), 'unsafe'],
    [
      'a package with a file for each platform',
      workspace({ exports: { browser: './src/round.ts', default: './src/index.ts' } }),
      'unsafe',
    ],
    ['a package that is no dependency', workspace({ exports: './src/index.ts' }, {}), 'manual'],
    ['a package that lets every path through', workspace({ exports: { '.': './src/index.ts', './*': './*' } }), 'safe'],
  ])('names the public import of %s', async (_, files, fix) => {
    expect(await advice(files)).toEqual({ title: expect.stringContaining('called toCents there, from "money"'), fix });
  });

  test.each([
    [{ moduleResolution: 'node10' }, 'does not read "exports"'],
    [{ module: 'nodenext', outDir: 'dist' }, 'would no longer build'],
  ])('--fix declines under %j', (compilerOptions, reason) => {
    const project = createSandbox({
      ...workspace({ exports: './src/index.ts' }),
      'packages/app/tsconfig.json': { compilerOptions },
    });
    expect(project.archlint('--only', 'private-import', '--fix').stderr).toContain(reason);
  });

  test.each([
    ['export const y = window.innerWidth;', true],
    ['export const { innerWidth: y } = window;', true],
    ['export const y = (() => document.title)();', true],
    ['export class y extends HTMLElement {}', true],
    ['const width = () => window.innerWidth;\nexport const y = width();', true],
    ["import { width } from './width.js';\nexport const y = width();", true],
    ['class Box { width = window.innerWidth; }\nexport const y = new Box();', true],
    ["export const y = typeof window !== 'undefined' ? 0 : window.innerWidth;", true],
    ["export const y = typeof navigator !== 'undefined' ? window.innerWidth : 0;", true],
    ["const env = { dom: typeof document !== 'undefined', wide: 1 };\nexport const y = env.wide && window.name;", true],
    ['class A { width = window.innerWidth; }\nclass B extends A {}\nexport const y = new B();', true],
    ["import { width } from './width.js';\nexport const y = [1].map(width);", true],
    ['export const y = globalThis.window.innerWidth;', true],
    ['export const y = { [window.name]() {} };', true],
    ['export const y = globalThis.window?.innerWidth;', false],
    ["export const y = typeof window === 'undefined' ? 0 : window.innerWidth;", false],
    ["const isPage = typeof window !== 'undefined';\nexport const y = isPage && window.innerWidth;", false],
    ["function f() { if (typeof window === 'undefined') return 0; return window.name; }\nexport const y = f();", false],
    ['const location = { x: 1 };\nexport const y = location.x;', false],
    ['export const y = () => window.innerWidth;', false],
  ])('--fix keeps a program running on Node whose index also loads %s', (text, isDeclined) => {
    const project = createSandbox({
      'package.json': { type: 'module' },
      'archlint.config.json': { rules: { 'private-import': ['warn', { folders: ['a'] }] } },
      'a/index.js': "export { x } from './x.js';\nexport { y } from './y.js';",
      'a/x.js': 'export const x = 1;',
      'a/y.js': text,
      'a/width.js': 'export function width() { return window.innerWidth; }',
      'main.js': "import { x } from './a/x.js';\nconsole.log(x);",
    });
    project.archlint('--fix');
    expect(project.read('main.js')).toContain(isDeclined ? './a/x.js' : './a/index.js');
  });

  test('--fix takes a declared global for the global', () => {
    const project = createSandbox({
      'archlint.config.json': { rules: { 'private-import': ['warn', { folders: ['a'] }] } },
      'a/index.ts': "export { x } from './x';\ndeclare const window: { name: string };\nexport const y = window.name;",
      'a/x.ts': 'export const x = 1;',
      'main.ts': "import { x } from './a/x';\nconsole.log(x);",
    });
    expect(project.archlint('--fix').stderr).toContain('reads window');
  });

  test('a folder of the source may be named like one of the build', () => {
    const project = createSandbox({
      ...workspace({ exports: './src/index.ts' }),
      'packages/money/src/lib/round.ts': 'export const round = Math.floor;',
      'packages/app/main.ts': "import { round } from 'money/dist/lib/round.js';\nconsole.log(round(1));",
    });
    expect(project.archlint('--only', 'private-import', '--fix').stdout).toContain('private-import');
    expect(project.read('packages/app/main.ts')).toContain('money/dist/lib/round.js');
  });

  test('a subpath that no file stands behind may be virtual', async () => {
    const files = { ...workspace({ exports: './src/index.ts' }), 'packages/app/main.ts': "import 'money/polyfill';" };
    expect(await findingsOf('private-import', files)).toEqual([]);
  });

  test.each(['../money/src/round.js', 'money/src/round.js', 'money/dist/round', 'money/dist/esm/round.js'])(
    '--fix replaces %s',
    (specifier) => {
      const project = createSandbox({
        ...workspace({ exports: './src/index.ts' }),
        'packages/app/main.ts': `import { round } from '${specifier}';\nconsole.log(round(1));`,
      });
      project.archlint('--only', 'private-import', '--fix');
      expect(project.read('packages/app/main.ts')).toContain("import { toCents as round } from 'money';");
    },
  );
});

test('eager-optional-dependency shows the chain from the entry', async () => {
  const [finding] = await findingsOf('eager-optional-dependency', {
    'package.json': { name: 'store', type: 'module', main: 'a.js', optionalDependencies: { pg: '*' } },
    'a.js': "import './b.js';",
    'b.js': "import './c.js';",
    'c.js': "import 'pg';",
  });
  expect(finding.related.map(({ file }) => file)).toEqual(['a.js', 'b.js']);
  expect(finding.data.chain).toEqual(['a.js', 'b.js', 'c.js']);
});

test.each([
  ["filter((name) => name.endsWith('.model.js')).map((name) => require(`./parts/${name}`))", ['parts/user.model.js']],
  ['map((name) => require(`./parts/${name}/manifest.js`))', ['parts/mail/manifest.js']],
  [
    "filter((name) => name.endsWith('.model.js')).map((name) => [name.match(/^(\\w+)\\./), require(`./parts/${name}`)])",
    ['parts/user.model.js'],
  ],
  [
    "map((name) => { if (name.endsWith('.mjs')) return import(`./parts/${name}`); if (name.endsWith('.model.js')) return require(`./parts/${name}`); })",
    ['parts/user.model.js'],
  ],
  ...[
    "filter((name) => /\\.(js|ts)$/.test(name) || name.endsWith('.json')).map((name) => require(`./parts/${name}`))",
    "map((name) => { if (name.endsWith('.test.js')) return null; return require(`./parts/${name}`); })",
    "map((name) => { if (name.endsWith('.map')) skip(); else require(`./parts/${name}`); })",
    "map((name) => (name.endsWith('.map') ? null : require(`./parts/${name}`)))",
    "filter((name) => { if (name.endsWith('.map')) return false; return true; }).map((name) => require(`./parts/${name}`))",
  ].map((rest) => [rest, ['parts/helper.js', 'parts/user.model.js', 'parts/mail/index.js']]),
])('magic-discovery tells what is loaded by %s', async (rest, found) => {
  const [finding] = await findingsOf('magic-discovery', {
    'all.cjs': `require('fs').readdirSync(__dirname + '/parts').${rest};`,
    ...Object.fromEntries(
      ['user.model', 'helper', 'mail/index', 'mail/manifest'].map((name) => [`parts/${name}.js`, '']),
    ),
  });
  expect(finding.data.found).toEqual(found);
});

test('magic-discovery names the files that are found today', async () => {
  const [finding] = await findingsOf('magic-discovery', {
    'all.cjs': "require('fs').readdirSync(__dirname + '/plugins').forEach((name) => require('./plugins/' + name));",
    'plugins/mail/index.js': '',
    'plugins/sms/index.js': '',
    'plugins/sms/gateway.js': '',
  });
  expect(finding.suggestions[0].title).toContain('mail/index.js and sms/index.js');
});

test("a missing file is a problem in a promise's executor too", async () => {
  const { problems } = await lintFiles({
    'a.cjs': "exports.b = new Promise((resolve) => resolve(require('./gone.cjs')));",
  });
  expect(problems).toMatchObject([{ file: 'a.cjs', message: expect.stringContaining('./gone.cjs') }]);
});

test('a require in the executor of a promise that is caught is no crash, and may be missing', async () => {
  const { findings, problems } = await lintFiles({
    'package.json': { main: 'a.cjs' },
    'a.cjs': `const b = new Promise((resolve) => resolve(require('./b.cjs')));
      b.catch(() => {});
      new Promise((resolve) => resolve(require('./gone.cjs'))).then(String).catch(() => {});
      exports.Base = class {};`,
    'b.cjs': "const { Base } = require('./a.cjs');\nexports.C = class extends Base {};",
  });
  expect(findings.map(({ rule }) => rule)).toEqual(['circular-import']);
  expect(problems).toEqual([]);
});

test.each(["name.endsWith('.json') && /^[a-z]/.test(name)", '/\\.(json|ya?ml)$/.test(name)'])(
  'magic-discovery leaves alone the data that is chosen by %s',
  async (filter) => {
    const findings = await findingsOf('magic-discovery', {
      'all.cjs': `require('fs').readdirSync(__dirname + '/parts').filter((name) => ${filter}).map((name) => require('./parts/' + name));`,
      'parts/helper.js': '',
    });
    expect(findings).toEqual([]);
  },
);
