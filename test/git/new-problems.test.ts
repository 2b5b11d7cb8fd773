import { expect, test } from 'vitest';
import { createRepository, modules } from './repository.js';

const FLAG = '--fail-on-new-problems';
const withOldProblem = () => createRepository(modules('a: b', 'b', 'old: gone')).commit();

test('a rename that leaves an import pointing nowhere fails, and is named', () => {
  const repository = withOldProblem();
  repository.git('mv', 'b.js', 'c.js');
  expect(repository.report('--staged').status).toBe(0);
  for (const args of [['--staged'], ['--since', 'HEAD']]) {
    expect(repository.report(...args, FLAG)).toMatchObject({
      status: 1,
      problems: [{ file: 'a.js' }, { file: 'old.js' }],
      change: { newProblems: [{ file: 'a.js' }] },
      stderr: expect.stringMatching(/^The change introduces 1 problem:\n {2}a\.js:1 {2}Cannot find "\.\/b\.js"/),
    });
  }
});

test('an older problem passes after its line and its file have moved, but a second one does not', () => {
  const repository = withOldProblem();
  repository.stage({ 'old.js': null, 'lib/old.js': `\n${repository.read('old.js')}` });
  expect(repository.report('--staged', FLAG)).toMatchObject({ status: 0, problems: [{ file: 'lib/old.js', line: 2 }] });
  repository.stage({ 'lib/old.js': `${repository.read('lib/old.js')}import './lost.js';\n` });
  expect(repository.report('--staged', FLAG).change.newProblems).toMatchObject([{ line: 4 }]);
});

test('a merge does not introduce the problem of the other branch', () => {
  const repository = withOldProblem();
  repository.git('checkout', '-q', '-b', 'topic');
  repository.commit({ 'broken.js': 'const = 1;' }).git('checkout', '-q', 'main');
  repository.commit(modules('c')).git('merge', '--no-commit', 'topic');
  expect(repository.report('--staged', FLAG)).toMatchObject({ status: 0, problems: [{}, {}] });
});

test('the flag needs a change to judge', () => {
  expect(withOldProblem().archlint(FLAG)).toMatchObject({ status: 2, stderr: expect.stringContaining('--strict') });
});

test('the hook says that it could not run the staged version of a configuration', () => {
  const repository = withOldProblem().stage({ 'archlint.config.js': 'export default {};' });
  expect(repository.report('--staged').stderr).toBe('');
  repository.write({ 'archlint.config.js': 'export default { rules: {} };' });
  expect(repository.report('--staged').stderr).toContain(
    'archlint.config.js is code, so its staged version was not run',
  );
});
