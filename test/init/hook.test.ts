import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { createRepository, MANIFEST, modules, Sandbox } from '../git/repository.js';
import { BIN, REPOSITORY, temporaryFolder } from '../support/project.js';

const HOOK = '.git/hooks/pre-commit';
const COMMAND = 'node_modules/.bin/archlint --staged';
const hasFramework = spawnSync('pre-commit', ['--version']).status === 0;

/** As a package manager leaves it. */
function install(project: Sandbox) {
  fs.mkdirSync(path.join(project.folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(BIN, path.join(project.folder, 'node_modules/.bin/archlint'));
  return project;
}

function withHook(script: string, mode = 0o755) {
  const repository = createRepository(modules('a')).write({ [HOOK]: script });
  fs.chmodSync(path.join(repository.folder, HOOK), mode);
  return repository;
}

/** The project has a cycle of a.js and b.js that is in no commit yet. */
function expectGuarded(project: Sandbox) {
  expect(project.tryCommit()).toMatchObject({ isCommitted: true });
  expect(project.tryCommit(modules('c: d', 'd: c'))).toEqual({
    isCommitted: false,
    output: expect.stringContaining('2 files load each other'),
  });
}

describe('the hook lets a baselined cycle through and blocks a new one', () => {
  const createProject = (files = {}) => install(createRepository({ ...modules('a: b', 'b: a'), ...files }));

  test('as a plain git hook, also for commit -a and commit <file>', () => {
    const repository = createRepository(modules('a: b', 'b: a'));
    expect(repository.archlint('init', '--yes').status).toBe(0);
    expectGuarded(repository);
    repository.commit(modules('d')).write(modules('d: c'));
    expect(repository.run('git', 'commit', '-am', 'all').status).toBe(1);
    repository.stage().write({ 'a.js': `// edited\n${repository.read('a.js')}` });
    expect(repository.run('git', 'commit', '-m', 'one file', 'a.js').status).toBe(0);
  });

  test('in core.hooksPath', () => {
    const repository = createProject();
    repository.git('config', 'core.hooksPath', 'tools/hooks');
    repository.archlint('init', '--yes');
    expect(repository.read('tools/hooks/pre-commit')).toContain(`\n${COMMAND} || exit $?\n`);
    expectGuarded(repository);
  });

  test('under husky', () => {
    const repository = createProject({ '.husky/pre-commit': 'echo earlier check' });
    repository.run(process.execPath, path.join(REPOSITORY, 'node_modules/husky/bin.js'));
    repository.archlint('init', '--yes');
    expect(repository.read('.husky/pre-commit')).toMatch(/^echo earlier check\n[^]*archlint --staged/);
    expectGuarded(repository);
  });

  test.runIf(hasFramework)('under the pre-commit framework', () => {
    const repository = createProject({
      '.pre-commit-config.yaml': 'repos:\n- repo: meta\n  hooks:\n  - id: identity\n',
    }).at('.', {
      PRE_COMMIT_HOME: temporaryFolder(),
    });
    expect(repository.archlint('init', '--yes').stderr).toContain('Run "pre-commit install"');
    repository.run('pre-commit', 'install');
    expectGuarded(repository);

    // With nothing staged, a commit has nothing to answer for, but a run over all files has.
    expect(repository.commit().run('git', 'commit', '--allow-empty', '-m', 'empty').status).toBe(0);
    expect(repository.run('pre-commit', 'run', '--all-files').stdout).toContain('2 files load each other');
  });

  test('for a project in a subfolder of a linked worktree', () => {
    const folder = "it's $here";
    const repository = createRepository({ 'package.json': null, [`${folder}/package.json`]: MANIFEST }).commit();
    const worktree = new Sandbox();
    repository.git('worktree', 'add', '-q', worktree.folder);
    const project = worktree.at(folder).write(modules('a: b', 'b: a'));
    project.archlint('init', '--yes');
    project.archlint('init', '--yes');
    expect(repository.read(HOOK).match(/^# Stop/gm)).toHaveLength(1);
    expectGuarded(project);
  });
});

describe('a hook that is there', () => {
  test.each([
    ['ends with exit', '#!/bin/sh\nset -u\necho earlier check\nexit 0\n'],
    ['changes the folder', '#!/usr/bin/env bash\ncd .git\necho earlier check'],
  ])('and %s still runs, and so does archlint', (_, script) => {
    const repository = withHook(script);
    repository.archlint('init', '--hook');
    expect(repository.tryCommit()).toEqual({ isCommitted: true, output: expect.stringContaining('earlier check') });
    expect(repository.tryCommit(modules('a: b', 'b: a')).isCommitted).toBe(false);
  });

  test('can still stop a commit with its last command', () => {
    const repository = withHook('#!/bin/sh\nfalse\n');
    repository.archlint('init', '--hook');
    expect(repository.tryCommit().isCommitted).toBe(false);
  });

  test.each([
    ['#!/usr/bin/env python3\nprint(1)\n', 0o755, 'is not a plain shell script'],
    ['#!/bin/sh\n# Generated by a tool\n', 0o755, 'is written by another tool'],
    ['#!/bin/sh\nfalse\n', 0o644, 'is not executable'],
  ])('is left alone where adding to it is not safe: %#', (script, mode, reason) => {
    const repository = withHook(script, mode);
    expect(repository.archlint('init', '--hook').stderr).toContain(reason);
    expect(repository.read(HOOK)).toBe(script);
  });
});

test('hooks that all repositories share are left alone', () => {
  const home = new Sandbox();
  home.write({ config: `[core]\nhooksPath = ${home.folder}/hooks\n` });
  const repository = createRepository(modules('a')).at('.', { GIT_CONFIG_GLOBAL: `${home.folder}/config` });
  expect(repository.archlint('init', '--hook').stderr).toContain('no hook was written');
  expect(home.has('hooks')).toBe(false);
});

test.each([
  [
    'pre-commit:\n    commands:\n        lint:\n            run: eslint  # ours\npre-push: {}\n',
    { commands: { lint: {}, archlint: { run: COMMAND } } },
  ],
  ['pre-commit:\n  jobs:\n    - run: eslint', { jobs: [{ run: 'eslint' }, { name: 'archlint', run: COMMAND }] }],
  ['# examples only\n', { commands: { archlint: { run: COMMAND } } }],
])('lefthook gets one more command, once: %#', (before, hook) => {
  const repository = install(createRepository({ ...modules('a'), 'lefthook.yml': before }));
  repository.archlint('init', '--hook');
  expect(repository.archlint('init', '--hook').stderr).toContain('already runs archlint');
  const after = repository.read('lefthook.yml');
  expect(parse(after)['pre-commit']).toMatchObject(hook);
  expect(after.split('\n')).toEqual(expect.arrayContaining(before.split('\n')));
  expect(repository.has(HOOK)).toBe(false);
});
