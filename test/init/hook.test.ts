import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { createRepository, MANIFEST, modules, Sandbox } from '../git/repository.js';
import { findProgram } from '../support/programs.js';
import { BIN, REPOSITORY, temporaryFolder, type Files } from '../support/project.js';

const HOOK = '.git/hooks/pre-commit';
const COMMAND = 'node_modules/.bin/archlint --staged --fail-on-new-problems';
const hasFramework = findProgram('pre-commit') !== undefined;

/** As a package manager leaves it. */
function install(project: Sandbox) {
  fs.mkdirSync(path.join(project.folder, 'node_modules/.bin'), { recursive: true });
  fs.symlinkSync(BIN, path.join(project.folder, 'node_modules/.bin/archlint'));
  fs.symlinkSync(REPOSITORY, path.join(project.folder, 'node_modules/archlint'));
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

/** A merge may bring along a cycle of the other branch, but not make one of two halves. */
function expectMergesGuarded(project: Sandbox) {
  const merge = (branch: string, theirs: Files, ours: Files) => {
    project.git('checkout', '-q', '-b', branch);
    project.commit(theirs).git('checkout', '-q', '-');
    const { status, stdout, stderr } = project.commit(ours).run('git', 'merge', '--no-edit', branch);
    return { status, output: stdout + stderr };
  };
  project.commit(modules('left', 'right'));
  expect(merge('whole', modules('x: y', 'y: x'), modules('z'))).toMatchObject({ status: 0 });
  expect(merge('half', modules('left: right'), modules('right: left'))).toEqual({
    status: 1,
    output: expect.stringContaining('left.js'),
  });
  expect(project.tryCommit().isCommitted).toBe(false);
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
    expectMergesGuarded(repository);
  });

  test('under husky', () => {
    const repository = createProject({ '.husky/pre-commit': 'echo earlier check' });
    repository.run(process.execPath, path.join(REPOSITORY, 'node_modules/husky/bin.js'));
    repository.archlint('init', '--yes');
    expect(repository.read('.husky/pre-commit')).toMatch(/^echo earlier check\n[^]*archlint --staged/);
    expectGuarded(repository);
    expectMergesGuarded(repository);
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
    expectMergesGuarded(repository);
  });

  test.runIf(hasFramework)('under the framework, with no shell, for a subfolder and despite default_stages', () => {
    const repository = createRepository({
      'package.json': null,
      'my web/package.json': MANIFEST,
      '.pre-commit-config.yaml': 'default_stages: [commit]\nrepos:\n- repo: meta\n  hooks:\n  - id: identity\n',
    }).at('.', { PRE_COMMIT_HOME: temporaryFolder() });
    const project = install(repository.at('my web').write(modules('a: b', 'b: a')));
    project.archlint('init', '--yes');
    project.archlint('init', '--yes');
    expect(parse(repository.read('.pre-commit-config.yaml')).repos.slice(1)).toMatchObject([
      {
        hooks: [
          { entry: "node 'my web/node_modules/archlint/bin/archlint.js' --staged --fail-on-new-problems './my web'" },
        ],
      },
    ]);
    repository.stage().run('pre-commit', 'install');
    expectGuarded(project);
    expectMergesGuarded(project);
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
    expectMergesGuarded(project);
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
  [`pre-commit:\n  jobs:\n    - run: ${COMMAND}\n`, { jobs: [{ run: COMMAND }] }],
  ['# examples only\n', { commands: { archlint: { run: COMMAND } } }],
])('lefthook gets one more command, once: %#', (before, hook) => {
  const repository = install(createRepository({ ...modules('a'), 'lefthook.yml': before }));
  repository.archlint('init', '--hook');
  expect(repository.archlint('init', '--hook').stderr).toContain('already runs archlint');
  const after = repository.read('lefthook.yml');
  expect(parse(after)['pre-commit']).toMatchObject(hook);
  expect(parse(after)['pre-merge-commit']).toEqual({ commands: { archlint: { run: COMMAND } } });
  expect(after.split('\n')).toEqual(expect.arrayContaining(before.split('\n')));
  expect(repository.has(HOOK)).toBe(false);
});

test('a hook from before merges were guarded stays, and gets its sibling', () => {
  const script = `#!/bin/sh\n${COMMAND} || exit $?\n`;
  const repository = install(withHook(script));
  repository.archlint('init', '--hook');
  expect(repository.read(HOOK)).toBe(script);
  expectMergesGuarded(repository);
});

test('an entry of the framework that Windows cannot start, or that merges skip, is named', () => {
  const config = `default_stages: [pre-commit]\nrepos:\n- repo: local\n  hooks:\n  - id: archlint\n    entry: ${COMMAND}\n`;
  const repository = install(createRepository({ ...modules('a'), '.pre-commit-config.yaml': config }));
  const { stderr } = repository.archlint('init', '--hook');
  expect(stderr).toContain('node node_modules/archlint/bin/archlint.js --staged');
  expect(stderr).toContain('stages: [pre-commit, pre-merge-commit]');
  expect(parse(repository.read('.pre-commit-config.yaml'))).toEqual({
    ...parse(config),
    default_install_hook_types: ['pre-commit', 'pre-merge-commit'],
  });
});

describe('simple-git-hooks', () => {
  const before = { 'pre-commit': 'npx lint-staged' };
  const after = { 'pre-commit': `${COMMAND} || exit $?; npx lint-staged`, 'pre-merge-commit': COMMAND };

  test.each([
    ['package.json', { 'simple-git-hooks': before }, { 'simple-git-hooks': after }],
    ['.simple-git-hooks.json', before, after],
  ])('gets the command in %s, once', (file, written, expected) => {
    const repository = install(createRepository({ ...modules('a'), [file]: JSON.stringify(written, null, '\t') }));
    expect(repository.archlint('init', '--hook').stderr).toContain('Run "npx simple-git-hooks"');
    repository.archlint('init', '--hook');
    expect(repository.read(file)).toBe(JSON.stringify(expected, null, '\t'));
    expect(repository.has(HOOK)).toBe(false);
  });

  test('is left to the user where its configuration is code', () => {
    const repository = install(createRepository({ '.simple-git-hooks.cjs': 'module.exports = {};' }));
    expect(repository.archlint('init', '--hook').stderr).toContain(`pre-merge-commit hooks run:\n  ${COMMAND}`);
    expect(repository.has(HOOK)).toBe(false);
  });
});

test('under pnpm the hook holds no path with a version', () => {
  const repository = createRepository(modules('a'));
  const home = path.join(repository.folder, 'node_modules/.pnpm/archlint@0.1.0/node_modules/archlint');
  for (const part of ['bin', 'dist', 'package.json'])
    fs.cpSync(path.join(REPOSITORY, part), path.join(home, part), { recursive: true });
  fs.symlinkSync(home, path.join(repository.folder, 'node_modules/archlint'));
  repository.run(process.execPath, 'node_modules/archlint/bin/archlint.js', 'init', '--hook');
  expect(repository.read(HOOK)).toContain(`node ${repository.folder}/node_modules/archlint/bin/archlint.js --staged`);
});

test("a folder that starts with a dash is no option in the framework's entry", () => {
  const files = {
    'package.json': null,
    '-x/package.json': MANIFEST,
    '.pre-commit-config.yaml': 'repos:\n- repo: meta\n',
  };
  const repository = createRepository(files);
  const project = install(repository.at('-x').write(modules('a')));
  project.archlint('init', '--hook');
  project.stage(modules('a: gone'));
  const { entry } = parse(repository.read('.pre-commit-config.yaml')).repos[1].hooks[0];
  expect(repository.run('sh', '-c', entry)).toMatchObject({ status: 1, stderr: expect.stringContaining('gone.js') });
});
