// The project's files are what git says they are.
import { describe, expect, test } from 'vitest';
import { temporaryFolder } from '../support/project.js';
import { createRepository, modules, STATIC_CLASS } from './repository.js';

const CYCLE = modules('a: b', 'b: a');

test('a tracked file is analysed, whatever .gitignore says', () => {
  const top = createRepository({
    '.gitignore': 'gen\n*.local.js\n',
    ...modules('gen/a: ../b.local', 'b.local: gen/a', 'gen/c: c', 'main'),
  });
  expect(top.report().found).toEqual([]);
  top.git('add', '-f', 'gen/a.js', 'b.local.js');
  expect(top.report().found).toEqual(['b.local.js gen/a.js']);
});

test('a linked worktree has the excludes of its repository, and is no part of the one around it', () => {
  const top = createRepository(CYCLE).commit();
  top.write({ '.git/info/exclude': 'notes\n' }).git('worktree', 'add', '-q', 'trees/topic');
  const topic = top.at('trees/topic').write(modules('notes/x: x'));
  expect([top.report().found, topic.report().found]).toEqual([['a.js b.js'], ['a.js b.js']]);
});

test('.gitignore follows core.ignorecase', () => {
  const top = createRepository({ '.gitignore': 'OLD\n', ...modules('old/a: a', 'main') });
  expect(top.report().found).toEqual(['old/a.js']);
  top.git('config', 'core.ignorecase', 'true');
  expect(top.report().found).toEqual([]);
});

describe('a renamed file keeps its baseline entries', () => {
  const renamed = () => {
    const top = createRepository({ ...modules('a: b', 'b: a'), 'util.js': STATIC_CLASS });
    top.archlint('baseline');
    return top
      .commit()
      .stage({ 'b.js': null, 'util.js': null, ...modules('a: c', 'c: a'), 'lib/helpers.js': STATIC_CLASS });
  };
  const clean = { status: 0, found: [], baseline: { repaired: [] } };

  test('in the hook, and after the commit', () => {
    const top = renamed();
    expect([top.report('--staged'), top.commit().report(), top.report('--since', 'HEAD~')]).toMatchObject([
      clean,
      clean,
      clean,
    ]);
  });

  test('after the baseline was committed again with its old names, as a rebase does', () => {
    const top = renamed().commit();
    top.commit({ 'archlint-baseline.json': `${top.read('archlint-baseline.json')}\n` });
    expect(top.report()).toMatchObject(clean);
  });

  test('in a shallow clone, where its findings tell what it was', () => {
    const top = renamed().commit();
    const clone = top.at(temporaryFolder());
    clone.git('clone', '-q', '--depth', '1', `file://${top.folder}`, '.');
    expect(clone.report()).toMatchObject(clean);
    expect(clone.write({ 'more.js': STATIC_CLASS.replace('Util', 'More') }).report().found).toEqual([
      'static-only-class more.js More',
    ]);
  });
});

describe('a submodule', () => {
  const withSubmodule = () => {
    const library = createRepository(modules('a', 'b: a', 'old: old')).commit();
    const top = createRepository(modules('main')).commit();
    top.git('-c', 'protocol.file.allow=always', 'submodule', 'add', '-q', library.folder, 'lib');
    return top;
  };

  test('brings its findings when it is added', () => {
    expect(withSubmodule().report('--staged').found).toEqual(['lib/old.js']);
  });

  test('is judged by the commits that it moves between', () => {
    const top = withSubmodule().commit();
    top.at('lib').commit(modules('a: b'));
    expect(top.report('--since', 'HEAD').found).toEqual(['lib/a.js lib/b.js']);
    top.stage().at('lib').git('checkout', '-q', 'HEAD~');
    expect(top.at('.', { GIT_INDEX_FILE: '.git/index' }).report('--staged').found).toEqual(['lib/a.js lib/b.js']);
  });
});

describe('a sparse checkout', () => {
  test('shows a cycle through a file outside the cone', () => {
    const top = createRepository(modules('web/a', 'api/b: ../web/a')).commit();
    top.git('sparse-checkout', 'set', 'web');
    top.write(modules('web/a: ../api/b'));
    expect(top.report('--since', 'HEAD')).toMatchObject({ found: ['api/b.js web/a.js'], problems: [] });
  });

  test('does not cost the baseline the entries of what is not checked out', () => {
    const top = createRepository({ ...modules('web/a'), 'api/util.js': STATIC_CLASS });
    top.archlint('baseline');
    top.commit().git('sparse-checkout', 'set', 'web');
    top.archlint('baseline');
    expect(top.read('archlint-baseline.json')).toContain('api/util.js');
  });
});
