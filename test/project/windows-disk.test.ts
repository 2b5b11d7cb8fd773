// Simulates what Windows does, by changing the answers of node:fs.
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { writeAtomically } from '../../src/base/write-atomically.js';
import { writeAll } from '../../src/fix/write.js';
import { diskSource } from '../../src/project/disk.js';
import { createProject } from '../support/project.js';

afterEach(() => vi.restoreAllMocks());

function failRenames(...codes: string[]) {
  vi.spyOn(Atomics, 'wait').mockReturnValue('timed-out');
  const rename = vi.spyOn(fs, 'renameSync');
  for (const code of codes) {
    rename.mockImplementationOnce(() => {
      throw Object.assign(new Error(code), { code });
    });
  }
  return rename;
}

test('a reparse point that is no link is listed as what it is', () => {
  const root = createProject({ 'a.js': '', 'lib/b.js': '' });
  fs.symlinkSync('a.js', path.join(root, 'link.js'));
  const asLink = (name: string) => ({
    name,
    isFile: () => false,
    isDirectory: () => false,
    isSymbolicLink: () => true,
  });
  vi.spyOn(fs, 'readdirSync').mockReturnValueOnce(['a.js', 'lib', 'link.js'].map(asLink) as never);
  expect(Object.fromEntries(diskSource(root).list(''))).toEqual({ 'a.js': 'file', lib: 'folder', 'link.js': 'link' });
});

test('a file that another program holds for a moment is written', async () => {
  const root = createProject({ 'a.js': 'old' });
  const file = path.join(root, 'a.js');
  failRenames('EPERM', 'EBUSY', 'EACCES');
  writeAtomically(file, 'new', 'a.js');
  expect(fs.readFileSync(file, 'utf8')).toBe('new');

  failRenames('EBUSY');
  const change = { file: 'a.js', before: Buffer.from('new'), after: Buffer.from('fixed') };
  await writeAll(root, [change], new AbortController().signal);
  expect(fs.readFileSync(file, 'utf8')).toBe('fixed');
});

test.each([
  ['EPERM', 8, 'permission denied'],
  ['ENOSPC', 1, 'the disk is full'],
])('a lasting %s ends after %i attempts, and leaves nothing behind', (code, attempts, cause) => {
  const root = createProject({});
  const rename = failRenames(...Array(20).fill(code));
  expect(() => writeAtomically(path.join(root, 'a.js'), 'new', 'a.js')).toThrow(`Cannot write a.js: ${cause}.`);
  expect(rename).toHaveBeenCalledTimes(attempts);
  expect(fs.readdirSync(root)).toEqual(['package.json']);
});
