import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRepository, MANIFEST, modules, STATIC_CLASS } from './repository.js';

const CLEAN = modules('a: b', 'b');
const CYCLE = modules('a: b', 'b: a');

test('the first commit introduces all that it has', () => {
  expect(createRepository(CYCLE).stage().report('--staged')).toMatchObject({ status: 1, found: ['a.js b.js'] });
});

test('what was there before is left out, also without a baseline', () => {
  const repository = createRepository(CYCLE).commit();
  const report = repository
    .stage({ 'a.js': `// edited\n${CYCLE['a.js']}`, ...modules('c: d', 'd: c') })
    .report('--staged');
  expect(report).toMatchObject({ found: ['c.js d.js'], change: { staged: true, files: 3, existing: 1 } });
  expect(repository.report('--staged', 'a.js')).toMatchObject({ status: 0, found: [] });
  expect(repository.report('--staged', 'd.js').found).toEqual(['c.js d.js']);
});

test('nothing relevant staged needs no analysis, and still gives a report', () => {
  const repository = createRepository(CLEAN).commit().stage({ 'README.md': 'text' }).write(CYCLE);
  expect(repository.report('--staged')).toMatchObject({ status: 0, summary: { files: 0 }, found: [] });
  expect(repository.archlint('--staged').stdout).toBe('Nothing to check: no staged change bears on the project.\n');
});

describe('an import that goes round a barrel in a known cycle', () => {
  const user = (name: string, ...imports: [string, string][]) =>
    `${imports.map(([taken, from]) => `import { ${taken} } from './${from}.js';\n`).join('')}export const ${name} = () => [${imports.map(([taken]) => taken).join(', ')}];\n`;
  const KNOWN = {
    'index.js': "export * from './a.js';\nexport * from './b.js';\nexport * from './c.js';\n",
    'a.js': user('a', ['b', 'index']),
    'b.js': user('b', ['c', 'c']),
    'c.js': user('c', ['a', 'a']),
  };

  test('is not new', () => {
    const repository = createRepository(KNOWN).commit();
    expect(repository.stage({ 'a.js': user('a', ['b', 'b']) }).report('--staged')).toMatchObject({
      status: 0,
      found: [],
    });
  });

  test('is not new where no known import is left', () => {
    const files = {
      'index.js': KNOWN['index.js'],
      'a.js': KNOWN['a.js'],
      'b.js': user('b', ['a', 'index']),
      'c.js': '',
    };
    const repository = createRepository(files).commit();
    repository.stage({ 'a.js': user('a', ['b', 'b']), 'b.js': user('b', ['a', 'a']) });
    expect(repository.report('--staged')).toMatchObject({ status: 0, found: [] });
  });

  test('does not excuse an import of what the barrel does not pass on', () => {
    const repository = createRepository({ ...KNOWN, 'index.js': "export * from './b.js';\n" }).commit();
    const { findings } = repository.stage({ 'a.js': user('a', ['b', 'b'], ['c', 'c']) }).report('--staged');
    expect(findings[0].data.newImports).toMatchObject([{ from: 'a.js', to: 'c.js' }]);
  });

  test('is new beside the import of the barrel', () => {
    const repository = createRepository(KNOWN).commit();
    const { findings } = repository.stage({ 'a.js': user('a', ['b', 'index'], ['c', 'c']) }).report('--staged');
    expect(findings[0].data.newImports).toMatchObject([{ from: 'a.js', to: 'c.js' }]);
  });

  test('is not new if the barrel goes with it', () => {
    const repository = createRepository(KNOWN).commit();
    repository.stage({ 'a.js': user('a', ['b', 'b']), 'index.js': null });
    expect(repository.report('--staged')).toMatchObject({ status: 0, found: [] });
  });

  test.each([
    ['export *', KNOWN['index.js']],
    ['a second barrel', "export * from './inner.js';\n"],
    ['an import that is exported', "import { b } from './b.js';\nexport { b };\n"],
  ])('takes over the entry in the baseline, through %s', (_, barrel) => {
    const repository = createRepository({ ...KNOWN, 'index.js': barrel, 'inner.js': "export { b } from './b.js';\n" });
    repository.archlint('baseline');
    repository.commit().write({ 'a.js': user('a', ['b', 'b']) });
    expect(repository.report()).toMatchObject({ status: 0, found: [] });
    repository.archlint('baseline', '--prune');
    const { findings } = JSON.parse(repository.read('archlint-baseline.json'));
    expect(findings['a.js']).toEqual({ 'circular-import': { 'b.js': 'deferred' } });
    expect(repository.report()).toMatchObject({ status: 0, baseline: { repaired: [] } });
  });

  test('is told apart by "archlint baseline" from an import that it newly accepts', () => {
    const repository = createRepository(KNOWN);
    expect(repository.archlint('baseline').stderr).toContain('It accepts 1 finding.');
    repository.write({ 'a.js': user('a', ['b', 'b']) });
    expect(repository.archlint('baseline').stderr).toContain('It accepts 1 finding.');
    repository.write({ 'a.js': user('a', ['b', 'b'], ['c', 'c']) });
    expect(repository.archlint('baseline').stderr).toContain('It accepts 1 finding, which is new.');
  });

  test('is new if it makes the cycle riskier', () => {
    const repository = createRepository(KNOWN).commit();
    expect(repository.stage({ 'a.js': `${user('a', ['b', 'b'])}b();\n` }).report('--staged').status).toBe(1);
  });
});

test('a cycle has its plan after a run that needed none', () => {
  const repository = createRepository({ ...CYCLE, 'node_modules/.keep': '', '.gitignore': 'node_modules' }).commit();
  repository.stage(modules('c'));
  expect(repository.report('--staged').found).toEqual([]);
  expect(repository.report().findings).toEqual(repository.report('--no-cache').findings);
  expect(repository.report().findings[0].data.steps).not.toEqual([]);
});

describe('the index counts, not the disk', () => {
  test('with partial staging, and nothing is touched', () => {
    const repository = createRepository(CLEAN).commit().stage(CYCLE).write(CLEAN);
    const state = () => ['.git/index', 'b.js'].map((file) => fs.statSync(path.join(repository.folder, file)).ctimeMs);
    const before = state();
    expect(repository.archlint('--staged')).toMatchObject({ status: 1, stdout: expect.stringContaining('a.js') });
    expect(state()).toEqual(before);

    repository.stage({ 'b.js': '// edited' }).write(CYCLE);
    expect(repository.report('--staged').found).toEqual([]);
  });

  test('for files that are untracked, only announced, or gone from the disk', () => {
    const repository = createRepository(CLEAN)
      .commit()
      .stage(modules('b: c d', 'x: y', 'y: x'));
    repository.write({ ...modules('c: a', 'd: a'), 'y.js': null }).git('add', '--intent-to-add', 'd.js');
    const { found, problems } = repository.report('--staged');
    expect(found).toEqual(['x.js y.js']);
    expect(problems).toMatchObject(
      ['c', 'd'].map((name) => ({ message: expect.stringContaining(`Cannot find "./${name}.js".`) })),
    );
  });

  test.each(['--assume-unchanged', '--skip-worktree'])('for a file marked %s', (flag) => {
    const repository = createRepository(CLEAN).commit();
    repository.git('update-index', flag, 'a.js');
    repository.stage(modules('b: a')).write(modules('a'));
    expect(repository.report('--staged').found).toEqual(['a.js b.js']);
  });

  test('for the configuration, .gitignore and the baseline', () => {
    const repository = createRepository({ ...CLEAN, 'archlint.config.json': {} })
      .commit()
      .stage(CYCLE);
    repository.archlint('baseline');
    repository.write({ 'archlint.config.json': { rules: { 'circular-import': 'off' } }, '.gitignore': 'b.js\n' });
    expect(repository.report('--staged')).toMatchObject({ status: 1, stderr: expect.stringContaining('not staged') });
    repository.git('add', 'archlint-baseline.json');
    expect(repository.report('--staged')).toMatchObject({ status: 0, baseline: { accepted: 1 } });
  });
});

describe('a finding in a file that was not touched', () => {
  test('comes from an edit elsewhere', () => {
    const repository = createRepository({ 'state.js': 'export const list = [];\n' }).commit();
    repository.stage({ 'add.js': "import { list } from './state.js';\nexport const add = (x) => list.push(x);\n" });
    expect(repository.report('--staged').found).toEqual(['mutable-singleton state.js list']);
  });

  test('comes from a deletion', () => {
    const files = { 'a.js': "import './b';", 'b.js': '', 'b/index.js': "import '../a.js';" };
    expect(createRepository(files).commit().stage({ 'b.js': null }).report('--staged').found).toEqual([
      'a.js b/index.js',
    ]);
  });

  test('comes from the configuration, unless that was broken', () => {
    const repository = createRepository({ ...CYCLE, 'archlint.config.json': { exclude: ['b.js'] } }).commit();
    expect(repository.stage({ 'archlint.config.json': {} }).report('--staged').found).toEqual(['a.js b.js']);
    repository.commit({ 'archlint.config.json': '{' }).stage({ 'archlint.config.json': {} });
    expect(repository.report('--staged').found).toEqual([]);
  });

  test('comes from a tsconfig above a project in a subfolder', () => {
    const repository = createRepository({
      'package.json': null,
      'base.json': {},
      ...modules('other/a: b', 'other/b: a'),
      'web/package.json': MANIFEST,
      'web/tsconfig.json': { extends: '../base.json' },
      'web/a.ts': "import { B } from './b.js';\nexport class A { b?: B }\n",
      'web/b.ts': "import { A } from './a.js';\nexport class B { a?: A }\n",
    }).commit();
    repository.stage({ 'base.json': { compilerOptions: { verbatimModuleSyntax: true } } }).write({ 'base.json': {} });
    expect(repository.at('web').report('--staged')).toMatchObject({ found: ['a.ts b.ts'], summary: { files: 2 } });
  });
});

test('renaming or moving files introduces nothing, unless an import is added', () => {
  const repository = createRepository({ ...modules('a: b', 'b: c', 'c: a'), 'util.js': STATIC_CLASS }).commit();
  repository.stage({
    'util.js': null,
    'helpers.js': STATIC_CLASS,
    'b.js': null,
    'lib/b.js': 'import "../c.js"',
    ...modules('a: lib/b'),
  });
  expect(repository.report('--staged')).toMatchObject({ found: [], change: { existing: 2 } });
  expect(repository.stage(modules('c: a lib/b')).report('--staged').findings).toMatchObject([
    { file: 'c.js', line: 2 },
  ]);
});

test('deleting every source file is fine', () => {
  expect(createRepository(CYCLE).commit().stage({ 'a.js': null, 'b.js': null }).report('--staged').status).toBe(0);
});

test('odd file names', () => {
  const names = ['-a b.js', 'ü"\t*.js', ':(x)\n.js'];
  const files = Object.fromEntries(
    names.map((name, at) => [name, `import ${JSON.stringify(`./${names[(at + 1) % 3]}`)};`]),
  );
  const repository = createRepository({ 'package.json': {}, [names[0]]: '' })
    .commit()
    .stage(files);
  repository.write(Object.fromEntries(names.map((name) => [name, ''])));
  expect(repository.report('--staged').findings[0].data.files).toEqual(names.toSorted());
});

test('a merge introduces only what neither side had, and a conflict is named', () => {
  const repository = createRepository(modules('a', 'b', 'c')).commit();
  repository.git('checkout', '-q', '-b', 'other');
  repository.commit(modules('a: b', 'c: a', 'x: y', 'y: x')).git('checkout', '-q', 'main');
  repository.commit(modules('b: a', 'c: b')).run('git', 'merge', 'other');
  expect(repository.archlint('--staged')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('c.js has a merge conflict'),
  });
  expect(repository.stage(modules('c')).report('--staged').found).toEqual(['a.js b.js']);
});

test('without a commit or a repository it says so', () => {
  const folder = createRepository(CLEAN);
  expect(folder.archlint('--since', 'main').stderr).toContain('no commit yet');
  fs.rmSync(path.join(folder.folder, '.git'), { recursive: true });
  expect(folder.archlint('--staged')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs a git repository'),
  });
});

test('a path may be one that only git has, but not one that nothing has', () => {
  const repository = createRepository(modules('lib/old'))
    .commit()
    .stage({ ...CYCLE, 'lib/old.js': null });
  expect(repository.write({ 'b.js': null }).report('--staged', 'lib/old.js', 'b.js').found).toEqual(['a.js b.js']);
  expect(repository.archlint('--staged', 'typo.js')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('typo.js'),
  });
});

test('a forbidden import stays known when its files move, and a new layer need not have existed before', () => {
  const layers = [
    { name: 'ui', files: ['ui'], imports: [] },
    { name: 'db', files: ['db'] },
  ];
  const repository = createRepository({
    'archlint.config.json': { layers },
    'ui/a.js': "import '../db/b.js';",
  }).commit();
  expect(repository.stage(modules('db/b')).report('--staged').found).toEqual(['layer-boundary ui/a.js ../db/b.js']);
  repository.commit().stage({
    'ui/a.js': null,
    'ui/deep/a.js': "import '../../db/c.js';",
    'db/b.js': null,
    'db/c.js': repository.read('db/b.js'),
  });
  expect(repository.report('--staged')).toMatchObject({ found: [], change: { existing: 1 } });
});
