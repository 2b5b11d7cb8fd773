// What git stores need not be what the disk shows: filtered files, links, and blobs that are not fetched yet.
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { createRepository, modules, Sandbox } from './repository.js';

test('files under a clean and smudge filter are read as they are checked out', () => {
  const repository = createRepository({
    '.gitattributes': '*.js filter=secret\n',
    ...modules('a: b', 'b: a', 'c: d', 'd'),
  });
  repository.git('config', 'filter.secret.clean', 'base64');
  repository.git('config', 'filter.secret.smudge', 'base64 -d');
  repository.commit().stage(modules('a: b c', 'd: c')).write(modules('d'));
  expect(repository.report('--staged')).toMatchObject({ found: ['c.js d.js'], problems: [], change: { existing: 1 } });
});

describe('a link to a folder', () => {
  const FILES = modules('a: current/b', 'calm/b', 'back/b: ../a');
  const link = (repository: Sandbox, target: string) => {
    fs.rmSync(path.join(repository.folder, 'current'), { force: true, recursive: true });
    fs.symlinkSync(target, path.join(repository.folder, 'current'));
    return repository;
  };

  test('closes a cycle when it is retargeted, whatever the disk has by then', () => {
    const repository = link(link(createRepository(FILES), 'calm').commit(), 'back');
    expect(repository.report('--since', 'HEAD').found).toEqual(['a.js back/b.js']);
    expect(repository.stage().report('--staged').found).toEqual(['a.js back/b.js']);
    expect(link(repository, 'calm').report('--staged').found).toEqual(['a.js back/b.js']);
  });

  test.each([{}, modules('current/b')])('closes a cycle when it is added (%#)', (before) => {
    const repository = link(createRepository({ ...FILES, ...before }).commit(), 'back').stage();
    expect(repository.report('--staged').found).toEqual(['a.js back/b.js']);
  });

  test('is missed when it is deleted, and may have led to itself', () => {
    const repository = link(createRepository(FILES), 'calm').commit();
    repository.git('rm', '-q', 'current');
    expect(repository.report('--staged', '--fail-on-new-problems').change.newProblems).toMatchObject([
      { file: 'a.js' },
    ]);
    link(link(repository, 'current').commit(), 'back').stage();
    expect(repository.report('--staged').found).toEqual(['a.js back/b.js']);
  });
});

test('a partial clone fetches all the older blobs at once', () => {
  const origin = createRepository(modules('a', 'b', 'c', 'd'))
    .commit()
    .commit(modules('a: b', 'b: a', 'c: a', 'd: a'));
  origin.git('config', 'uploadpack.allowFilter', 'true');
  const clone = new Sandbox(undefined, { GIT_NO_LAZY_FETCH: '0' });
  clone.git('clone', '-q', '--filter=blob:none', `file://${origin.folder}`, '.');
  const packs = () =>
    fs.readdirSync(path.join(clone.folder, '.git/objects/pack')).filter((name) => name.endsWith('.pack'));
  const before = packs().length;
  expect(clone.report('--since', 'HEAD~').found).toEqual(['a.js b.js']);
  expect(packs()).toHaveLength(before + 1);
});

test.each(['ICASE', 'GLOB', 'NOGLOB'])('GIT_%s_PATHSPECS changes nothing', (name) => {
  const repository = createRepository(modules('a: a')).stage();
  expect(repository.at('.', { [`GIT_${name}_PATHSPECS`]: '1' }).report('--staged').found).toEqual(['a.js']);
});
