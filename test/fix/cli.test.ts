import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject, lintFiles, runCli } from '../support/project.js';
import { readTree, runNode } from './support.js';

const lightConfig = { 'tsconfig.json': { compilerOptions: { lib: ['es2022'], module: 'nodenext', allowJs: true } } };
const classNamed = (name: string) => `export class ${name} {\n\tstatic one() {\n\t\treturn 1;\n\t}\n}\n`;
const CYCLE = {
  'a.js': "import { b } from './b.js';\nexport const LIMIT = 1;\nexport const a = () => b();\n",
  'b.js': "import { LIMIT } from './a.js';\nexport const b = () => LIMIT;\n",
  'main.js': "import { a } from './a.js';\nconsole.log(a());\n",
};

test('--fix reports on the fixed project, and gives its account on stderr', () => {
  const root = createProject({ ...CYCLE, 'state.js': 'let n = 0;\nexport const next = () => n++;\n' });
  const { status, stdout, stderr } = runCli(root, ['--fix', '--format', 'json']);
  expect(status).toBe(0);
  expect(JSON.parse(stdout).findings.map(({ rule }) => rule)).toEqual(['mutable-singleton']);
  expect(stderr).toBe(
    'Fixed:\n  b.js:1  circular-import  LIMIT moved from a.js to limit.js.\n\nMade 1 fix in 3 files; 1 more with --unsafe.\nFiles on cycles: 2 before, 0 after.\n',
  );
});

test('the instances of a factory share nothing', () => {
  const root = createProject({ ...lightConfig, 'counter.js': 'let count = 0;\nexport const next = () => ++count;\n' });
  expect(runCli(root, ['--fix', '--unsafe']).status).toBe(0);
  const script =
    "import { createCount, next } from './counter.js';\nconsole.log(next(), createCount().next(), next());\n";
  fs.writeFileSync(path.join(root, 'try.js'), script);
  expect(runNode(root, 'try.js').stdout).toBe('1 1 2\n');
});

test('encodings, line ends and modes are kept, and git applies the dry run to the same effect', () => {
  const crlf = (text: string) => text.replaceAll('\n', '\r\n');
  const variants = (text: string) => ({
    'crlf.js': Buffer.from(crlf(text)),
    'bom.js': Buffer.from(`\uFEFF${text}`),
    'wide.js': Buffer.from(`\uFEFF${crlf(text)}`, 'utf16le'),
    'big.js': Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'latin.js': Buffer.from(text, 'latin1'),
    'sp ace/ü.js': Buffer.from(text.trimEnd()),
  });
  const files = {
    ...lightConfig,
    ...Object.fromEntries(Object.entries(CYCLE).map(([file, text]) => [file, crlf(text)])),
    ...variants(`// café\n\n${classNamed('U')}`),
  };
  const [fixed, patched] = [createProject(files), createProject(files)];
  fs.chmodSync(path.join(fixed, 'bom.js'), 0o751);
  const { mode } = fs.statSync(path.join(fixed, 'bom.js'));
  runCli(fixed, ['--fix']);
  const expected = Object.entries(variants('// café\n\nexport function one() {\n\treturn 1;\n}\n'));
  for (const [file, bytes] of expected) expect(readTree(fixed)[file], file).toBe(bytes.toString('latin1'));
  expect(readTree(fixed)['limit.js']).toBe('export const LIMIT = 1;\r\n');
  expect(fs.statSync(path.join(fixed, 'bom.js')).mode).toBe(mode);

  const original = readTree(patched);
  const diff = path.join(createProject({}), 'fix.diff');
  expect(runCli(patched, ['--fix-dry-run', '--output', diff]).status).toBe(0);
  expect(readTree(patched)).toEqual(original);
  execFileSync('git', ['init', '-q'], { cwd: patched });
  execFileSync('git', ['-c', 'core.autocrlf=false', 'apply', diff], { cwd: patched, stdio: 'pipe' });
  expect(readTree(patched)).toEqual(readTree(fixed));
});

test('a dry run prints only the diff, of what the paths and --only select', () => {
  const root = createProject({ ...lightConfig, ...CYCLE, 'x/u.js': classNamed('U'), 'y/v.js': classNamed('V') });
  const { stdout, stderr } = runCli(root, ['--fix-dry-run', '--only', 'static-only-class', 'x', 'b.js']);
  expect(stdout.split('\n')).toEqual([
    '--- a/x/u.js',
    '+++ b/x/u.js',
    '@@ -1,5 +1,3 @@',
    '-export class U {',
    '-\tstatic one() {',
    '-\t\treturn 1;',
    '-\t}',
    '+export function one() {',
    '+\treturn 1;',
    ' }',
    '',
  ]);
  expect(stderr).toContain('Would make 1 fix in 1 file.');
});

test('a fix may not cause an error of a rule that --only leaves out', () => {
  const root = createProject({
    ...lightConfig,
    'archlint.config.json': { overrides: [{ files: ['cache.js'], rules: { 'mutable-singleton': 'error' } }] },
    ...CYCLE,
    'a.js': "import { b } from './b.js';\nexport const cache = new Map();\nexport const a = () => b();\n",
    'b.js': "import { cache } from './a.js';\nexport const b = () => cache.set(1, 2);\n",
  });
  const { stdout, stderr } = runCli(root, ['--fix-dry-run', '--only', 'circular-import']);
  expect(stdout).toBe('');
  expect(stderr).toContain('it would cause a new mutable-singleton error at cache.js:1');
});

test.each([
  [['--unsafe'], '--unsafe needs --fix or --fix-dry-run.'],
  [['--fix', '--fix-dry-run'], 'Use either --fix or --fix-dry-run, not both.'],
  [['--fix', '--staged'], 'cannot be used with'],
  [['--fix-dry-run', '--since', 'HEAD'], 'cannot be used with'],
])('%j is refused', (args, message) => {
  expect(runCli(createProject(CYCLE), args)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('suggestions say what --fix attempts', async () => {
  const { findings } = await lintFiles({
    'package.json': { name: 'p', type: 'module', main: 'open.js' },
    ...CYCLE,
    'open.js': classNamed('Open'),
    'inner.js': classNamed('Inner'),
    'passed.js': `${classNamed('Passed')}console.log(Passed);\n`,
    'state.js': 'let hidden = 0;\nexport let shown = 0;\nexport const next = () => hidden++ + shown++;\n',
  });
  expect(
    Object.fromEntries(findings.map(({ symbol, suggestions }) => [symbol, suggestions.map(({ fix }) => fix).join()])),
  ).toEqual({
    '': 'safe',
    Inner: 'safe',
    Open: 'unsafe',
    Passed: 'manual',
    hidden: 'unsafe',
    shown: 'manual',
  });
});

test.skipIf(process.platform === 'win32')('Ctrl-C between two files leaves the originals', () => {
  const root = createProject({
    ...lightConfig,
    ...CYCLE,
    'interrupt.cjs': `const fs = require('node:fs');
const { renameSync } = fs;
fs.renameSync = (from, to) => {
  renameSync(from, to);
  if (from.endsWith('-0.new')) process.kill(process.pid, 'SIGINT');
};`,
  });
  const original = readTree(root);
  const { status, stderr } = runCli(root, ['--fix', '--no-cache'], { NODE_OPTIONS: '--require ./interrupt.cjs' });
  expect([status, stderr]).toEqual([2, 'archlint: Interrupted. No file was changed.\n']);
  expect(readTree(root)).toEqual(original);
});
