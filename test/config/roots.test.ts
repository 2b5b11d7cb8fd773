import { describe, expect, test } from 'vitest';
import { createRepository, createSandbox, modules, STATIC_CLASS } from '../git/repository.js';

const STATE = 'export let hits = 0;\nexport const hit = () => hits++;\n';
const WORKSPACE = {
  'package.json': { name: 'top', type: 'module', workspaces: ['packages/*'] },
  'packages/a/package.json': { name: 'a', type: 'module' },
  'packages/b/package.json': { name: 'b', type: 'module' },
};
const messagesOf = ({ notices }) => notices.map(({ file, line, message }) => `${file}:${line} ${message}`);

describe('one root', () => {
  test('a baseline at the top holds from every folder, and for every path', () => {
    const top = createRepository({
      'web/package.json': { type: 'module' },
      'types/package.json': {},
      'types/index.d.ts': 'export type Id = string;\n',
      ...modules('web/a: b', 'web/b: a'),
    });
    top.archlint('baseline');
    const runs = [top.report(), top.report('web/a.js'), top.report('types/index.d.ts'), top.at('web').report()];
    expect(runs.map(({ status, found }) => [status, found])).toEqual(Array(4).fill([0, []]));
    expect(runs.map(({ root }) => root)).toEqual([undefined, undefined, undefined, '..']);
    expect(top.at('web').archlint().stdout).toContain(`The project's root is ${top.folder}.`);
  });

  test('a path does not make its package the root', () => {
    const top = createRepository({
      'package.json': null,
      'web/package.json': {},
      ...modules('web/a: ../c', 'c: web/a'),
    });
    expect(top.report('web/a.js').found).toEqual(['c.js web/a.js']);
  });

  test('a separate project in a subfolder keeps its own root, and a run at the top says so', () => {
    const top = createRepository({
      'demo/package.json': { type: 'module' },
      'demo/archlint.config.json': { rules: { 'circular-import': 'off' } },
      ...modules('demo/a: b', 'demo/b: a'),
    });
    expect([top.report('demo'), top.at('demo').report()]).toMatchObject([{ found: [], root: 'demo' }, { found: [] }]);
    expect(top.report().found).toEqual(['demo/a.js demo/b.js']);
    expect(messagesOf(top.report())).toEqual([expect.stringContaining('demo is taken for a separate project')]);
  });

  test('paths in separate projects are each judged by their own', () => {
    const top = createRepository({
      'archlint.config.json': { exclude: ['web'] },
      'web/archlint.config.json': {},
      'types/archlint.config.json': {},
      'types/id.d.ts': '',
      ...modules('web/a: b', 'web/b: a', 'c'),
    });
    expect(
      [['web/a.js'], ['web/a.js', 'c.js'], ['c.js', 'types/id.d.ts']].map((paths) => top.archlint(...paths).status),
    ).toEqual([1, 1, 0]);
    expect(top.report('web/a.js', 'c.js').stderr).toContain('web/a.js and c.js are in separate projects');
  });

  test('a member that git ignores, or that the root excludes, is no part of the workspace', () => {
    const top = createRepository({
      ...WORKSPACE,
      '.gitignore': 'packages/a\n',
      'archlint.config.json': { exclude: ['packages/b'] },
      'packages/b/archlint.config.js': "import 'absent';",
      ...modules('packages/a/x: x', 'c'),
    });
    expect([top.report().found, top.at('packages/a').report().found]).toEqual([[], ['x.js']]);
  });

  test('a package that git ignores is a project of its own', () => {
    const top = createRepository({
      '.gitignore': 'scratch\n',
      'scratch/package.json': {},
      ...modules('scratch/a: b', 'scratch/b: a'),
    });
    expect(top.report('scratch').found).toEqual(['a.js b.js']);
  });
});

describe("a package's own configuration", () => {
  test('applies to its files from anywhere, and the graph stays whole', () => {
    const top = createSandbox({
      ...WORKSPACE,
      'packages/a/archlint.config.json': { exclude: ['old'], rules: { 'static-only-class': 'off' } },
      'packages/a/old/state.js': STATE,
      'packages/a/util.js': STATIC_CLASS,
      'packages/b/util.js': STATIC_CLASS,
      ...modules('packages/a/x: ../b/y', 'packages/b/y: ../a/x'),
    });
    const cycle = 'packages/a/x.js packages/b/y.js';
    const all = [cycle, 'static-only-class packages/b/util.js Util'];
    expect([top.report().found, top.at('packages/a').report().found]).toEqual([all, all]);
    expect([top.report('packages/a').found, top.at('packages/a').report('.').found]).toEqual([[cycle], [cycle]]);
    expect(top.report().notices).toEqual([]);
    expect(top.at('packages/a').report('--config', 'archlint.config.json', '.').found).toEqual([cycle]);
  });

  test("comes on top of the root's, with paths that start at the package", () => {
    const top = createSandbox({
      ...WORKSPACE,
      'archlint.config.json': { rules: { 'static-only-class': 'error' } },
      'packages/a/package.json': {
        name: 'a',
        archlint: {
          include: ['src'],
          alias: { '@': 'src' },
          layers: [
            { name: 'ui', files: 'src/ui', imports: [] },
            { name: 'db', files: 'src/db' },
          ],
        },
      },
      'packages/a/src/ui/page.js': "import '@/db/rows.js';\n",
      'packages/a/src/db/rows.js': STATIC_CLASS,
      'packages/a/other.js': STATIC_CLASS,
      'packages/b/y.js': "import '@/db/rows.js';\n",
    });
    const { findings, problems } = top.report();
    expect(findings.map(({ rule, file, severity }) => `${rule} ${file} ${severity}`).sort()).toEqual([
      'layer-boundary packages/a/src/ui/page.js error',
      'static-only-class packages/a/src/db/rows.js error',
    ]);
    expect(problems.map(({ file }) => file)).toEqual(['packages/b/y.js']);
  });

  test('has its plugins and its least priority to itself', () => {
    const plugin = `export default { plugins: [{ name: 'team/all', description: '', check: ({ graph }) =>
      graph.files.filter(({ path }) => path.endsWith('/x.js')).map(({ path }) => ({ file: path, message: 'x' })) }] };`;
    const top = createSandbox({
      ...WORKSPACE,
      'packages/c/package.json': { name: 'c', archlint: { minPriority: 'high' } },
      'packages/a/archlint.config.mjs': plugin,
      ...modules(
        'packages/a/x',
        'packages/b/x',
        'packages/b/y: z',
        'packages/b/z: y',
        'packages/c/y: z',
        'packages/c/z: y',
      ),
    });
    expect(top.report().found).toEqual(['packages/b/y.js packages/b/z.js', 'team/all packages/a/x.js ']);
  });

  test('keeps the baseline that was written beside it', () => {
    const top = createSandbox({
      ...WORKSPACE,
      'packages/a/archlint.config.json': {},
      'packages/a/archlint-baseline.json': {
        version: 1,
        findings: { 'util.js': { 'static-only-class': { Util: 1 } } },
      },
      'packages/a/util.js': STATIC_CLASS,
      ...modules('packages/a/x: ../b/y', 'packages/b/y: ../a/x'),
    });
    expect(top.report().found).toEqual(['packages/a/x.js packages/b/y.js']);
    top.archlint('baseline');
    expect(JSON.parse(top.read('packages/a/archlint-baseline.json')).findings).toEqual({
      'util.js': { 'static-only-class': { Util: 1 } },
      'x.js': { 'circular-import': { '../b/y.js': 'deferred' } },
    });
    expect(top.at('packages/b').report()).toMatchObject({ found: [], baseline: { accepted: 2, repaired: [] } });
  });

  test('is found in a workspace below the root', () => {
    const top = createRepository({
      'archlint.config.json': {},
      'apps/web/package.json': { workspaces: ['packages/*'] },
      'apps/web/packages/a/package.json': { archlint: { rules: { 'circular-import': 'off' } } },
      ...modules('apps/web/packages/a/x: x'),
    });
    expect([top.report(), top.at('apps/web/packages/a').report()]).toMatchObject([
      { found: [], notices: [] },
      { found: [], root: '../../../..' },
    ]);
  });

  test('counts as it is staged', () => {
    const top = createRepository({ ...WORKSPACE, 'packages/a/archlint.config.json': {} }).commit();
    top.stage(modules('packages/a/x: y', 'packages/a/y: x'));
    top.write({ 'packages/a/archlint.config.json': { rules: { 'circular-import': 'off' } } });
    expect([top.report('--staged').found, top.report().found]).toEqual([['packages/a/x.js packages/a/y.js'], []]);
  });
});

describe('nothing is ignored without a word', () => {
  test.each([
    ['archlint.config.cjs', 'module.exports ='],
    ['archlint.config.cts', 'module.exports ='],
    ['archlint.config.mts', 'export default'],
  ])('%s is read', (name, start) => {
    const top = createSandbox({ [name]: `${start} { exclude: ['old'] };`, 'old/state.js': STATE });
    expect(top.report()).toMatchObject({ found: [], notices: [] });
  });

  test('a second configuration, and one of an unknown name', () => {
    const top = createSandbox({
      'package.json': { archlint: {} },
      'archlint.config.json': {},
      'archlint.config.js': 'export default {};',
      '.archlintrc': '{}',
      'lib/archlint-baseline.json': {},
      ...modules('a', 'lib/b'),
    });
    expect(messagesOf(top.report('--config', 'archlint.config.js'))).toEqual([
      expect.stringContaining('This baseline is not read'),
    ]);
    expect(messagesOf(top.report('a.js')).sort()).toEqual([
      expect.stringMatching(/^\.archlintrc:1 archlint does not read a file of this name/),
      'archlint.config.js:1 This file is not read, because archlint.config.json comes first. Keep one configuration.',
      expect.stringMatching(/^package\.json:1 The key "archlint" is not read/),
    ]);
  });

  test('a pattern that matches nothing, unless it names what a build may make', () => {
    const config = {
      include: ['src', 'lib'],
      exclude: ['src/legacyy', '*.gen.js', 'dist', 'scr/dist', 'tmp/cache', 'src/old', 'src/old/x.js'],
      overrides: [{ files: 'scrips', rules: {} }],
      rules: { 'test-switch': ['warn', { allowIn: ['src/testing'] }] },
    };
    const top = createSandbox({
      'archlint.config.json': JSON.stringify(config, null, 1),
      '.gitignore': 'tmp\n',
      ...modules('src/a', 'src/old/x', 'src/b.gen'),
    });
    const { notices, status } = top.report();
    expect(notices.map(({ message }) => /^".*?" in "\w+"/.exec(message)[0])).toEqual([
      '"lib" in "include"',
      '"src/legacyy" in "exclude"',
      '"*.gen.js" in "exclude"',
      '"scr/dist" in "exclude"',
      '"scrips" in "overrides"',
      '"src/testing" in "allowIn"',
    ]);
    expect([status, notices[1].line, notices[2].message]).toEqual([0, 7, expect.stringContaining('"**/*.gen.js"')]);
  });

  test.each([
    ['app/(site)/**', 'app/(site)/state.js', 'app/site/state.js'],
    ['src/[[lang]]/**', 'src/[[lang]]/state.js', 'src/lang/state.js'],
    ['app/(a)/[...slug]/*.[jt]s', 'app/(a)/[...slug]/state.js', 'app/(a)/slug/state.js'],
    ['app/(..)(..)photo', 'app/(..)(..)photo/state.js', 'app/photo/state.js'],
    ['Copy (2)', 'Copy (2)/state.js', 'Copy/state.js'],
    ['src\\legacy\\**', 'src/legacy/state.js', 'src/state.js'],
    ['src/(a|b)', 'src/b/state.js', 'src/c/state.js'],
    ['app/\\(site\\)', 'app/(site)/state.js', 'app/site/state.js'],
  ])('%s matches %s, and not %s', (pattern, matched, other) => {
    const top = createSandbox({ 'archlint.config.json': { exclude: [pattern] }, [matched]: STATE, [other]: STATE });
    expect(top.report()).toMatchObject({ found: [`mutable-singleton ${other} hits`], notices: [] });
  });
});
