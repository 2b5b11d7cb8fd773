import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createRepository, modules, Sandbox, STATIC_CLASS } from './repository.js';

/** `main` has since repaired the cycle that `feature` still has. */
function createBranches() {
  const repository = createRepository({ ...modules('a: b', 'b: a'), 'util.js': STATIC_CLASS }).commit();
  repository.git('branch', 'feature');
  repository.commit(modules('b')).git('checkout', '-q', 'feature');
  return repository.commit(modules('c: d', 'd: c'));
}

test('compares the disk with the merge base', () => {
  const repository = createBranches().write({ ...modules('e: f', 'f: e'), 'util.js': null, 'moved.js': STATIC_CLASS });
  expect(repository.report('--since', 'main')).toMatchObject({
    status: 1,
    found: ['c.js d.js', 'e.js f.js'],
    change: { since: 'main', staged: false, existing: 2 },
  });
  expect(repository.report('--since', 'main', '--staged').found).toEqual(['c.js d.js']);
});

test('a file that was merely touched has not changed', () => {
  const repository = createBranches();
  fs.utimesSync(path.join(repository.folder, 'a.js'), 1, 1);
  expect(repository.report('--since', 'HEAD')).toMatchObject({ status: 0, change: { files: 0 } });
});

test.each([
  ['nowhere', 'git knows no such branch, tag or commit'],
  ['--all', 'needs a branch, tag or commit'],
  ['', 'needs a branch, tag or commit'],
])('rejects the ref "%s"', (ref, message) => {
  const outcome = createBranches().archlint(`--since=${ref}`);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test.each(['--single-branch', '--no-single-branch'])(
  'in a shallow clone (%s), the command that it names helps',
  (flag) => {
    const clone = new Sandbox();
    clone.git('clone', '-q', '--depth', '1', flag, '-b', 'feature', `file://${createBranches().folder}`, '.');
    const { status, stderr } = clone.archlint('--since', 'origin/main');
    expect(status).toBe(2);
    expect(stderr).toContain('fetch-depth: 0');
    clone.git(...stderr.match(/Run "git (.+?)"/)[1].split(' '));
    expect(clone.report('--since', 'origin/main').found).toEqual(['c.js d.js']);
  },
);
