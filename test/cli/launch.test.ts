import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.js';

test('the command line stores its bytecode, and does without it when it is damaged or cannot be stored', () => {
  const copy = createProject({ 'project/a.js': '', 'project/package.json': {} });
  for (const entry of ['bin', 'dist', 'package.json']) fs.cpSync(entry, path.join(copy, entry), { recursive: true });
  const lint = () => {
    const { stdout, stderr } = spawnSync(process.execPath, ['../bin/archlint.js'], {
      cwd: path.join(copy, 'project'),
      encoding: 'utf8',
    });
    expect(stdout + stderr).toBe('No findings in 1 file.\n');
  };
  lint();
  lint();
  const folder = path.join(copy, '.bytecode');
  const file = path.join(folder, fs.readdirSync(folder)[0]);
  const damaged = fs.readFileSync(file).fill(7, 1000, 100_000);
  fs.writeFileSync(file, damaged);
  lint();
  expect(fs.readFileSync(file).equals(damaged)).toBe(false);
  fs.rmSync(folder, { recursive: true });
  fs.writeFileSync(folder, '');
  lint();
});

test('lint() leaves the flags of V8 alone, also when it starts threads', () => {
  const script = `import v8 from 'node:v8'; import { lint } from 'archlint';
    const before = v8.cachedDataVersionTag();
    await lint({ cwd: process.argv[1] });
    console.log(v8.cachedDataVersionTag() === before);`;
  const args = ['--input-type=module', '-e', script, createProject({ 'a.js': '', 'b.js': '1' })];
  const env = { ...process.env, ARCHLINT_THREADS: '2' };
  expect(spawnSync(process.execPath, args, { env, encoding: 'utf8' }).stdout).toBe('true\n');
});
