// Generated cyclic programs behind an alias, built or run by the real tools.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { build } from 'vite';
import { expect, test } from 'vitest';
import webpack from 'webpack';
import { lint } from '../../dist/index.js';
import { generateProgram } from '../graph/cyclic-programs.js';
import { createProject, REPOSITORY } from '../support/project.js';
import { seededRandom, seeds } from '../support/random.js';

const require = createRequire(import.meta.url);
const LONG = { timeout: 3_600_000 };
const SAMPLES = seeds(16);
const CHECK = `globalThis.check = (value) => { if (value === undefined) throw new Error('undefined'); return value; };`;
const ALIAS = `resolve: { alias: { '@': path.resolve(import.meta.dirname, 'src') } }`;

/** `startOf` gives the name and the text of the file that loads a program. */
function projectWith(files: object, startOf: (seed: number) => [string, string], inlinesCheck = false) {
  const programs = SAMPLES.flatMap((seed) => [
    ...Object.entries(generateProgram(seededRandom(seed), 'esm')).map(([file, text]) => [
      `src/p${seed}/${file}`,
      // A test fails only by what is thrown, so archlint has to see the check throw.
      `${text.replaceAll("'./", `'@/p${seed}/`)}${inlinesCheck ? '\nfunction check(value) { value.toString; return value; }' : ''}`,
    ]),
    startOf(seed),
  ]);
  return createProject({ ...Object.fromEntries(programs), 'check.cjs': CHECK, ...files });
}

async function expectAgreement(root: string, failing: number[]) {
  const { findings, problems } = await lint({ cwd: root, only: ['load-order'], cache: false });
  expect(problems).toEqual([]);
  const claimed = SAMPLES.filter((seed) => findings.some(({ file }) => file.startsWith(`src/p${seed}/`)));
  if (process.env.ARCHLINT_SAMPLES)
    console.log(
      `${SAMPLES.length} programs, ${failing.length} fail, ${SAMPLES.filter((seed) => claimed.includes(seed) === failing.includes(seed)).length} agree`,
    );
  expect(claimed).toEqual(failing);
  expect(failing.length).toBeGreaterThan(0);
  expect(failing.length).toBeLessThan(SAMPLES.length);
}

const node = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, args, { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
const entryOf = (seed: number): [string, string] => [`e${seed}.js`, `import '@/p${seed}/m0.js';`];
const ENTRIES = JSON.stringify(Object.fromEntries(SAMPLES.map((seed) => [`e${seed}`, `./e${seed}.js`])));
const failingBundles = (root: string) =>
  SAMPLES.filter((seed) => node(root, '-r', './check.cjs', `dist/e${seed}.js`).status !== 0);

const testOf = (seed: number): [string, string] => [
  `t${seed}.test.js`,
  `import '@/p${seed}/m0.js';\ntest('loads', () => {});`,
];
function failingTests(root: string, ...args: string[]) {
  node(root, ...args, '--outputFile=result.json');
  const { testResults } = JSON.parse(fs.readFileSync(path.join(root, 'result.json'), 'utf8'));
  expect(testResults).toHaveLength(SAMPLES.length);
  return SAMPLES.filter((seed) =>
    testResults.some(({ name, status }) => name.endsWith(`/t${seed}.test.js`) && status === 'failed'),
  );
}

test('Vite', LONG, async () => {
  const options = `{ minify: false, modulePreload: false, rollupOptions: { input: ${ENTRIES}, treeshake: false, output: { entryFileNames: '[name].js' } } }`;
  const root = projectWith(
    { 'vite.config.js': `import path from 'node:path'; export default { ${ALIAS}, build: ${options} };` },
    entryOf,
  );
  await build({ root, logLevel: 'silent' });
  await expectAgreement(root, failingBundles(root));
});

test('webpack', LONG, async () => {
  const config = `import path from 'node:path'; export default { mode: 'none', optimization: { concatenateModules: true }, context: import.meta.dirname, entry: ${ENTRIES}, ${ALIAS} };`;
  const root = projectWith({ 'webpack.config.js': config }, entryOf);
  const { default: options } = await import(path.join(root, 'webpack.config.js'));
  await promisify(webpack)({ ...options, output: { path: path.join(root, 'dist') } });
  await expectAgreement(root, failingBundles(root));
});

test('Jest', LONG, async () => {
  const jest = { moduleNameMapper: { '^@/(.*)': '<rootDir>/src/$1' } };
  const babel = { plugins: [require.resolve('@babel/plugin-transform-modules-commonjs')] };
  const root = projectWith({ 'package.json': { main: 'check.cjs', jest, babel } }, testOf, true);
  await expectAgreement(
    root,
    failingTests(root, require.resolve('jest/bin/jest'), '--json', '--runInBand', `--cacheDirectory=${root}/.cache`),
  );
});

test('Vitest', LONG, async () => {
  const config = `import path from 'node:path'; export default { ${ALIAS}, test: { globals: true, isolate: false } };`;
  const root = projectWith(
    { 'package.json': { type: 'module', main: 'check.cjs' }, 'vitest.config.js': config },
    testOf,
    true,
  );
  await expectAgreement(
    root,
    failingTests(root, path.join(REPOSITORY, 'node_modules/vitest/vitest.mjs'), 'run', '--reporter=json'),
  );
});
