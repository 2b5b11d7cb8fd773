import { execSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BIN, createProject, runCli } from '../support/project.js';

const CYCLE = { 'src/a.js': "import './b.js';", 'src/b.js': "import './a.js';" };
const WARNING = { 'lib/tools.js': 'export class Tools { static a() {} }' };
const rulesIn = ({ stdout }) => JSON.parse(stdout).findings.map(({ rule }) => rule);

test.each([
  [CYCLE, [], 1],
  [WARNING, [], 0],
  [WARNING, ['--max-warnings', '1'], 0],
  [WARNING, ['--max-warnings', '0'], 1],
  [WARNING, ['--max-warnings', '0', '--quiet'], 1],
  [WARNING, ['--help'], 0],
])('exit code %#', (files, args, status) => {
  expect(runCli(createProject(files), args).status).toBe(status);
});

test.each([
  [['--formt', 'json'], 'Did you mean --format?'],
  [['--format', 'xml'], 'Allowed choices are'],
  [['--max-warnings', 'some'], 'whole number'],
  [['--only', 'circular'], 'Did you mean "circular-import"?'],
  [['--config', 'none.json'], 'Cannot open none.json: no such file or folder.'],
  [['nowhere'], 'Cannot open nowhere: no such file or folder.'],
  [['lint'], 'Linting needs no command: run archlint without "lint".'],
  [['check', 'lib'], 'run archlint without "check".'],
  [['grpah'], 'Cannot open grpah: no such file or folder. Did you mean "graph"?'],
  [['grpah', '--cycles'], 'Did you mean "graph"?'],
  [['fix'], 'Did you mean "--fix"?'],
  [['lib/**/*.js'], 'Paths are files and folders, not globs. Did you mean "lib"?'],
  [['graph', '*.{js,ts}'], 'not globs. Did you mean "."?'],
  [['--output', 'lib'], 'Cannot write lib: it is a folder.'],
  [['--watch', '--staged'], 'cannot be used with'],
  [['explain', 'singleton'], 'Did you mean'],
])('%j cannot be done, and says why without a stack', (args, message) => {
  const { status, stdout, stderr } = runCli(createProject(WARNING), args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('paths narrow the report, and any file of a cycle names it', () => {
  const root = createProject({ ...CYCLE, ...WARNING });
  expect(rulesIn(runCli(root, ['--format', 'json', 'lib']))).toEqual(['static-only-class']);
  expect(rulesIn(runCli(root, ['--format', 'json', 'src/b.js']))).toEqual(['circular-import']);
  expect(rulesIn(runCli(root, ['--format', 'json', '--quiet']))).toEqual(['circular-import']);
});

test('--output leaves stdout empty, and a pipe gets no colour', () => {
  const root = createProject(CYCLE);
  expect(runCli(root, ['--output', 'out/report.txt']).stdout).toBe('');
  const { stdout, stderr } = runCli(root, [], { FORCE_COLOR: '1' });
  expect(fs.readFileSync(path.join(root, 'out/report.txt'), 'utf8')).toBe(stdout);
  expect(stdout + stderr).not.toContain('\x1b');
});

test('a folder that is named like a command stays a path', () => {
  const root = createProject({ ...CYCLE, 'lint/tools.js': WARNING['lib/tools.js'] });
  expect(rulesIn(runCli(root, ['lint', '--format', 'json']))).toEqual(['static-only-class']);
});

test.each([
  ['r.html', [], /^<!doctype html>/, 'r.html gets the html format.'],
  ['r.json', [], /^{\n {2}"version": 1/, 'r.json gets the json format.'],
  ['r.sarif.json', [], /"version": "2.1.0"/, 'r.sarif.json gets the sarif format.'],
  ['r.md', [], /^error circular-import/, 'r.md gets the text format.'],
  ['r.html', ['--format', 'text'], /^error circular-import/, '1 error'],
])('--output %s %j', (file, args, content, note) => {
  const root = createProject(CYCLE);
  const { status, stderr } = runCli(root, ['--output', file, ...args]);
  expect([status, stderr.slice(0, note.length)]).toEqual([1, note]);
  expect(fs.readFileSync(path.join(root, file), 'utf8')).toMatch(content);
});

test('piping into head is quiet', () => {
  const classes = Array.from({ length: 2000 }, (_, index) => `export class C${index} { static a() {} }`).join('\n');
  const command = `("${process.execPath}" "${BIN}" --verbose | head -n 1) 2>&1`;
  expect(execSync(command, { cwd: createProject({ 'a.js': classes }), encoding: 'utf8' })).toMatch(
    /^warning static-only-class.*\n$/,
  );
});

test('explain lists the rules and prints the page of one', () => {
  const root = createProject({});
  expect(runCli(root, ['explain']).stdout).toMatch(/^hardwired-dependency +off/m);
  expect(runCli(root, ['explain', 'load-order']).stdout).toMatch(/^# load-order/);
});

test('a configuration that awaits for ever is named, and one that starts a timer lets the process end', () => {
  const run = (code: string) =>
    runCli(createProject({ ...CYCLE, 'archlint.config.js': `${code}\nexport default {};` }));
  expect(run('await new Promise(() => {});')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Cannot load archlint.config.js: it awaits something'),
  });
  // The timer ends a process that would otherwise never end.
  expect(run('setTimeout(() => process.exit(9), 20_000);')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 error'),
  });
});

test.runIf(fs.existsSync('/dev/full'))('a full standard output is named', () => {
  const command = `"${process.execPath}" "${BIN}" 2>&1 >/dev/full; echo $?`;
  expect(execSync(command, { cwd: createProject(CYCLE), encoding: 'utf8' })).toBe(
    'archlint: Cannot write to standard output: the disk is full.\n2\n',
  );
});
