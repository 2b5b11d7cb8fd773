import { execFile, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { afterEach, expect, test, vi } from 'vitest';
import { lint } from '../../dist/index.js';
import { BIN, createProject, runCli, temporaryFolder, writeFiles } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';

const CYCLE = { 'a.ts': "import './b';", 'b.ts': "import './a';", 'node_modules/.keep': '' };
const cacheFiles = (root: string) => {
  const folder = path.join(root, 'node_modules/.cache/archlint');
  return fs.readdirSync(folder).map((name) => path.join(folder, name));
};

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

const FILES = ['a', 'b', 'c', 'lib/d', 'lib/index', 'packages/p/src/index'];
const SPECIFIERS = ['~/a', '~/b', '~/c', '~/lib', '~/lib/d', 'p', '~/data.json'];

function randomSource(random: Random) {
  const from = () => `'${random.pick(SPECIFIERS)}'`;
  const lines = [
    `import { Item as Other } from ${from()};`,
    random.pick([
      'export class Item extends Other {}',
      'export class Item { static a() {} }',
      'export interface Item {}',
      'export let Item: Other;',
    ]),
    random.pick([
      '',
      `export * from ${from()};`,
      `import ${from()};`,
      'let n = 0; export const next = () => n++;',
      'const = ;',
    ]),
  ];
  return lines.join('\n');
}

function randomEdit(random: Random, root: string) {
  const file = () => path.join(root, `${random.pick(FILES)}.${random.pick(['ts', 'ts', 'tsx'])}`);
  const compilerOptions = {
    paths: { '~/*': [random.pick(['./*', './*', './lib/*'])] },
    verbatimModuleSyntax: random.chance(0.5),
  };
  const [one, other] = [file(), file()];
  random.pick([
    () => writeFiles(root, { [path.relative(root, one)]: randomSource(random) }),
    () => writeFiles(root, { [path.relative(root, other)]: randomSource(random) }),
    () => fs.existsSync(one) && fs.appendFileSync(one, random.pick(['\n// a comment', '\nnew Other();', '\nvoid 0;'])),
    () => fs.existsSync(one) && fs.appendFileSync(one, random.pick([' ', '\nItem;'])),
    () => fs.rmSync(one, { force: true }),
    () => fs.existsSync(one) && fs.renameSync(one, other),
    () => fs.existsSync(one) && fs.copyFileSync(one, other),
    () => writeFiles(root, { 'tsconfig.json': { compilerOptions } }),
    () =>
      writeFiles(root, {
        'package.json': { workspaces: random.pick([[], ['packages/*']]), main: random.pick(['a.ts', 'b.ts']) },
      }),
    () => writeFiles(root, { '.gitignore': random.pick(['', 'lib', 'c.*']) }),
    () =>
      random.chance(0.5)
        ? writeFiles(root, { 'data.json': {} })
        : fs.rmSync(path.join(root, 'data.json'), { force: true }),
  ])();
}

test.each(seeds(5))(
  'after random edits, cached, cold and threaded runs agree (seed %i)',
  { tags: 'slow' },
  async (seed) => {
    const random = seededRandom(seed);
    const cwd = createProject({
      ...Object.fromEntries(FILES.map((file) => [`${file}.ts`, randomSource(random)])),
      'keep.js': '',
      'node_modules/.keep': '',
      'packages/p/package.json': { name: 'p' },
      'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./*'] } } },
    });
    let findings = 0;
    for (let step = 0; step < 25; step++) {
      randomEdit(random, cwd);
      const cold = await lint({ cwd, cache: false });
      findings += cold.findings.length;
      expect(JSON.stringify(await lint({ cwd }))).toBe(JSON.stringify(cold));
      expect(JSON.stringify(await lint({ cwd }))).toBe(JSON.stringify(cold));
      if (step % 8 > 0) continue;
      vi.stubEnv('ARCHLINT_THREADS', '2');
      expect(JSON.stringify(await lint({ cwd, cache: false }))).toBe(JSON.stringify(cold));
      vi.unstubAllEnvs();
    }
    expect(findings).toBeGreaterThan(0);
  },
);

test.each([0, 60_000])(
  'an edit of the same size and time is noticed, %i ms after the file was written',
  async (age) => {
    const cwd = createProject(CYCLE);
    const file = path.join(cwd, 'b.ts');
    fs.utimesSync(file, 1000, 1000);
    vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + age });
    expect((await lint({ cwd })).summary.errors).toBe(1);
    fs.writeFileSync(file, '// '.padEnd(CYCLE['b.ts'].length));
    fs.utimesSync(file, 1000, 1000);
    expect((await lint({ cwd })).summary.errors).toBe(0);
  },
);

/** Runs the command line, and says whether it parsed anything. */
function parses(cwd: string, args: string[] = []) {
  const coverage = temporaryFolder();
  spawnSync(process.execPath, [BIN, ...args], { cwd, env: { ...process.env, NODE_V8_COVERAGE: coverage } });
  return fs
    .readdirSync(coverage)
    .flatMap((name) => JSON.parse(fs.readFileSync(path.join(coverage, name), 'utf8')).result)
    .flatMap(({ functions }) => functions)
    .some(({ functionName, ranges }) => functionName === 'createSourceFile' && ranges[0].count > 0);
}

test('with a full hit nothing is parsed, also in a copy of the project elsewhere', () => {
  const root = createProject(CYCLE);
  expect([parses(root), parses(root), parses(root, ['--only', 'load-order'])]).toEqual([true, false, false]);
  const copy = temporaryFolder();
  fs.cpSync(root, copy, { recursive: true });
  expect([parses(copy), parses(copy, ['--no-cache'])]).toEqual([false, true]);
});

test.each([
  ['cut short', (data: Buffer) => data.subarray(0, data.length / 2)],
  [
    'changed in one word',
    (data: Buffer) => data.toString().replaceAll('"error"', '"warning"').replaceAll('always', 'never '),
  ],
  ['emptied', () => ''],
])('a cache that is %s changes nothing', (_, damage) => {
  const root = createProject(CYCLE);
  const expected = runCli(root);
  for (const file of cacheFiles(root)) fs.writeFileSync(file, damage(fs.readFileSync(file)));
  expect(runCli(root)).toEqual(expected);
});

test('a cache that cannot be written, or is written by several runs at once, changes nothing', async () => {
  const expected = runCli(createProject({ ...CYCLE, 'node_modules/.cache': 'a file' }), ['--only', 'load-order']);
  expect(expected).toEqual({ status: 0, stdout: 'No findings in 2 files.\n', stderr: '' });
  const cwd = createProject(CYCLE);
  const runs = Array.from({ length: 4 }, () =>
    promisify(execFile)(process.execPath, [BIN, '--only', 'load-order'], { cwd }),
  );
  for (const { stdout } of await Promise.all(runs)) expect(stdout).toBe(expected.stdout);
});

test('without node_modules the cache lies outside the project, and --no-cache writes none', () => {
  const root = createProject({ 'a.js': '' });
  const XDG_CACHE_HOME = temporaryFolder();
  runCli(root, ['--no-cache'], { XDG_CACHE_HOME });
  expect(fs.readdirSync(XDG_CACHE_HOME)).toEqual([]);
  runCli(root, [], { XDG_CACHE_HOME });
  expect(fs.readdirSync(XDG_CACHE_HOME)).toEqual(['archlint']);
  expect(fs.readdirSync(root).sort()).toEqual(['a.js', 'package.json']);
});

test('code frames of a large file follow its edits', () => {
  const large = (name: string) =>
    `${'// padding\n'.repeat(60_000)}export class Tools { static a() { return ${name}; } }`;
  const root = createProject({ 'a.js': large('1') });
  expect([runCli(root).stdout, runCli(root).stdout]).toEqual(
    Array(2).fill(expect.stringMatching(/60001 \|.* return 1;/)),
  );
  writeFiles(root, { 'a.js': large('2') });
  expect(runCli(root).stdout).toMatch(/60001 \|.* return 2;/);
});

test('an edit that changes only the order of reads at load is noticed', async () => {
  const files = (check: string) => ({ 'b.js': `import { A } from './a.js';\nif (${check}) A;` });
  const cwd = createProject({
    'main.js': "import './a.js';",
    'a.js': "import './b.js'; export const A = 1;",
    ...files('0'),
  });
  expect((await lint({ cwd, only: ['load-order'] })).summary.errors).toBe(0);
  writeFiles(cwd, files('1'));
  expect((await lint({ cwd, only: ['load-order'] })).summary.errors).toBe(1);
});
