import fs from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { recover, writeAll } from '../../src/fix/write.js';
import { createProject, temporaryFolder } from '../support/project.js';
import { readTree } from './support.js';

const CHANGES = [
  { file: 'a.js', before: Buffer.from('a'), after: Buffer.from('A') },
  { file: 'b.js', after: Buffer.from('B') },
  { file: 'c.js', before: Buffer.from('c'), after: Buffer.from('C') },
];

function setUp() {
  const root = createProject({ 'package.json': null, 'a.js': 'a', 'c.js': 'c' });
  const interruption = new AbortController();
  return { root, interruption, write: (changes = CHANGES) => writeAll(root, changes, interruption.signal) };
}

/** Runs `action` before the nth call of a function of `fs`. */
function beforeCall(name: 'renameSync' | 'writeFileSync', nth: number, action: () => void) {
  const original = fs[name];
  let calls = 0;
  vi.spyOn(fs, name).mockImplementation((...args) => {
    if (++calls === nth) action();
    return original(...args);
  });
}

function failWith(code: string) {
  return () => {
    throw Object.assign(new Error(code), { code });
  };
}

afterEach(() => vi.restoreAllMocks());

test('writes every file and leaves nothing else', async () => {
  const { root, write } = setUp();
  await write();
  expect(readTree(root)).toEqual({ 'a.js': 'A', 'b.js': 'B', 'c.js': 'C' });
});

test.each(['writeFileSync', 'renameSync'] as const)(
  'a failure halfway through %s leaves the originals',
  async (name) => {
    const { root, write } = setUp();
    // The journal is written first.
    beforeCall(name, name === 'writeFileSync' ? 4 : 3, failWith('ENOSPC'));
    await expect(write()).rejects.toThrow('Cannot write c.js: the disk is full. No file was changed.');
    expect(readTree(root)).toEqual({ 'a.js': 'a', 'c.js': 'c' });
  },
);

test('an interruption halfway leaves the originals', async () => {
  const { root, write, interruption } = setUp();
  beforeCall('renameSync', 2, () => setImmediate(() => interruption.abort()));
  await expect(write()).rejects.toThrow('Interrupted. No file was changed.');
  expect(readTree(root)).toEqual({ 'a.js': 'a', 'c.js': 'c' });
});

test.each(['b.js', 'c.js'])('%s is not overwritten if it was edited meanwhile', async (file) => {
  const { root, write } = setUp();
  beforeCall('renameSync', 1, () => fs.writeFileSync(path.join(root, file), 'mine'));
  await expect(write()).rejects.toThrow(`${file} was changed while the fixes were being planned. No file was changed.`);
  expect(readTree(root)).toEqual({ 'a.js': 'a', 'c.js': 'c', [file]: 'mine' });
});

test('an original that cannot be put back is left to the next run', async () => {
  const { root, write } = setUp();
  const { renameSync } = fs;
  vi.spyOn(fs, 'renameSync').mockImplementationOnce(renameSync).mockImplementation(failWith('EROFS'));
  await expect(write()).rejects.toThrow('The next run of archlint will try again');
  vi.restoreAllMocks();
  recover(root);
  expect(readTree(root)).toEqual({ 'a.js': 'a', 'c.js': 'c' });
});

test('nothing is written through a link that leads out of the root', async () => {
  const { root, write } = setUp();
  const outside = temporaryFolder();
  fs.symlinkSync(outside, path.join(root, 'link'), 'junction');
  await expect(write([{ file: 'link/new.js', after: Buffer.from('x') }])).rejects.toThrow(
    'it lies outside the project',
  );
  expect(fs.readdirSync(outside)).toEqual([]);
});
