// Real processes are killed before each of their changes to the disk in turn.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test } from 'vitest';
import { digest } from '../../src/base/digest.js';
import { recover } from '../../src/fix/write.js';
import { createProject, REPOSITORY, runCli, temporaryFolder, writeFiles } from '../support/project.js';
import { readTree, runNode } from './support.js';

const BEFORE = { 'a.js': 'a', 'lib/c.js': 'c' };
const AFTER = { 'a.js': 'A', 'b.js': 'B', 'lib/c.js': 'C' };

/** Runs `action` before the nth call of any of these functions of `fs`. */
const hook = (names: string, nth: string | number, action: string) => `
const fs = require('node:fs');
let calls = 0;
for (const name of '${names}'.split(' ')) {
  const original = fs[name];
  fs[name] = (...args) => {
    if (String(args).includes('.archlint-') && ++calls === ${nth}) { ${action} }
    return original(...args);
  };
}`;
const KILL = "process.kill(process.pid, 'SIGKILL');";

/** The writer alone, which starts much sooner than the command. */
function writer(names = 'writeFileSync openSync linkSync renameSync rmSync unlinkSync', action = KILL) {
  const outfile = path.join(temporaryFolder(), 'writer.cjs');
  const contents = `${hook(names, 'Number(process.argv[3])', `if (name === 'writeFileSync') original(args[0], args[1].slice(0, args[1].length >> 1)); ${action}`)}
    const { recover, writeAll } = require('./src/fix/write.ts');
    const [before, after] = ${JSON.stringify([BEFORE, AFTER])};
    const changes = Object.keys(after).map((file) => ({ file, before: before[file] && Buffer.from(before[file]), after: Buffer.from(after[file]) }));
    if (process.argv[2] === 'write') writeAll(process.cwd(), changes, new AbortController().signal);
    else recover(process.cwd());`;
  buildSync({ stdin: { contents, resolveDir: REPOSITORY }, bundle: true, platform: 'node', outfile });
  const isKilled = (cwd: string, job: string, nth: number) =>
    spawnSync(process.execPath, [outfile, job, String(nth)], { cwd }).signal === 'SIGKILL';
  return { outfile, isKilled };
}

const project = () => createProject({ 'package.json': null, ...BEFORE });

describe.skipIf(process.platform === 'win32')('after a kill', () => {
  test('at any step, all is undone or all is finished, and nothing else is left', () => {
    const { isKilled } = writer();
    const outcomes = new Set();
    for (let nth = 1, root = project(); isKilled(root, 'write', nth); nth++, root = project()) {
      const isFinished = recover(root).join().includes('finished');
      outcomes.add(isFinished);
      expect(readTree(root), `step ${nth}`).toEqual(isFinished ? AFTER : BEFORE);
    }
    expect(outcomes.size).toBe(2);
  });

  test.each([
    ['undoing', {}, BEFORE],
    ['undoing around an edit', { 'lib/c.js': 'mine' }, { ...BEFORE, 'lib/c.js': 'mine' }],
    ['finishing around an edit', { 'a.js': 'A, and mine' }, { ...AFTER, 'a.js': 'A, and mine' }],
    ['finishing around an edit of the new file', { 'b.js': 'mine' }, { ...AFTER, 'b.js': 'mine' }],
  ])('%s can be killed at any step too', (_, edits, expected) => {
    const [first, second] = [writer('renameSync'), writer()];
    let nth = 0;
    for (let wasKilled = true; wasKilled;) {
      const root = project();
      first.isKilled(root, 'write', 3);
      writeFiles(root, edits);
      wasKilled = second.isKilled(root, 'recover', ++nth);
      recover(root);
      expect(readTree(root), `step ${nth}`).toEqual(expected);
    }
    expect(nth).toBeGreaterThan(5);
  });

  test('edits on both sides stay, and the file without its change is named', () => {
    const root = project();
    writer('renameSync').isKilled(root, 'write', 2);
    writeFiles(root, { 'a.js': 'mine', 'lib/c.js': 'mine too' });
    expect(() => recover(root)).toThrow('it was finished except in lib/c.js');
    expect(readTree(root)).toEqual({ 'a.js': 'mine', 'b.js': 'B', 'lib/c.js': 'mine too' });
  });

  test('what the user has put back by hand is not fixed again', () => {
    const root = project();
    writer('renameSync').isKilled(root, 'write', 3);
    writeFiles(root, BEFORE);
    recover(root);
    expect(readTree(root)).toEqual(BEFORE);
  });

  test('a run that is still alive is left alone', async () => {
    const root = project();
    const { outfile } = writer('renameSync', "fs.writeSync(1, 'here'); process.kill(process.pid, 'SIGSTOP');");
    const child = spawn(process.execPath, [outfile, 'write', '2'], { cwd: root });
    onTestFinished(() => void child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    const halfway = readTree(root);
    expect(runCli(root, ['--no-cache']).stderr).toContain('Another run of archlint is writing fixes');
    expect(readTree(root)).toEqual(halfway);
    child.kill('SIGCONT');
    await once(child, 'exit');
    expect(readTree(root)).toEqual(AFTER);
  });

  test.each([[[]], [['--fix']]])('archlint %j repairs the program, and says so', (args) => {
    const root = createProject(CLASS);
    expect(fixWith(root, hook('renameSync', 2, KILL)).status).toBe(null);
    expect(runNode(root, 'main.js').status).toBe(1);
    expect(runCli(root, args).stderr).toContain('An earlier --fix was cut off. Its changes have been undone.');
    expect(runNode(root, 'main.js').stdout).toBe('1\n');
    expect(Object.keys(readTree(root))).toEqual(Object.keys(readTree(createProject(CLASS))));
  });
});

describe('a journal from elsewhere', () => {
  const NAME = '.archlint-elsewher-1-1.journal';
  function plant(root: string, file: string, age = 3600) {
    const files = [{ file, after: digest('theirs') }];
    writeFiles(root, { [NAME]: { id: 'x', files }, [path.join(path.dirname(file), '.archlint-x-0.old')]: '' });
    writeFiles(root, { [file]: 'theirs' });
    fs.utimesSync(path.join(root, NAME), Date.now() / 1000 - age, Date.now() / 1000 - age);
  }

  test.each(['../outside/a.js', 'link/a.js', '.git/hooks/a.js', '.env'])('cannot reach %s', (file) => {
    const top = createProject({ 'root/a.js': '', 'outside/b.js': '' });
    fs.symlinkSync(path.join(top, 'outside'), path.join(top, 'root/link'), 'junction');
    plant(path.join(top, 'root'), file);
    const before = readTree(top);
    expect(recover(path.join(top, 'root'))).toEqual([expect.stringContaining('was ignored')]);
    expect(readTree(top)).toEqual(before);
  });

  test('counts as alive while it is fresh', () => {
    const root = createProject(CLASS);
    plant(root, 'new.js', 0);
    const before = readTree(root);
    expect(runCli(root, ['--fix'])).toMatchObject({ status: 2, stderr: expect.stringContaining('Another run') });
    expect(readTree(root)).toEqual(before);
    plant(root, 'new.js');
    expect(recover(root)).toEqual([expect.stringContaining('finished')]);
  });
});

const CLASS = {
  'tsconfig.json': { compilerOptions: { lib: ['es5'], module: 'nodenext' } },
  'archlint.config.json': {},
  'main.js': "import { U } from './u.js';\nconsole.log(U.one());\n",
  'u.js': 'export class U {\n  static one() {\n    return 1;\n  }\n}\n',
  'other.js': 'export {};\n',
};

function fixWith(root: string, script: string) {
  const folder = createProject({ 'hook.cjs': script });
  return runCli(root, ['--fix'], {
    NODE_OPTIONS: `--require ${JSON.stringify(path.join(folder, 'hook.cjs'))}`,
    ARCHLINT_CACHE_DIR: path.join(root, 'out'),
  });
}

test.each([
  ['other.js', 2],
  ['fresh/user.js', 2],
  ['page.html', 2],
  ['archlint.config.json', 2],
  ['.u.js.swp', 0],
  ['logs/today.log', 0],
])('if %s is written while the fixes are planned, the exit code is %i', (file, status) => {
  const root = createProject(CLASS);
  const write = `fs.mkdirSync('${path.dirname(file)}', { recursive: true }); original('${file}', "import { U } from './u.js';");`;
  const result = fixWith(root, hook('writeFileSync', 1, write));
  expect(result.status, result.stderr).toBe(status);
  expect(readTree(root)['u.js'] === CLASS['u.js']).toBe(status === 2);
  expect(result.stderr.includes(`${file.split('/')[0]} was changed while`)).toBe(status === 2);
});
