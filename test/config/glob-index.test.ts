import fc from 'fast-check';
import { expect, test } from 'vitest';
import { globIndex } from '../../src/base/glob-index.js';
import { globMatcher } from '../../src/base/globs.js';

const NAMES = ['a', 'b', '(a)', '[a]', 'a.js', 'é'];
const STEPS = [
  ...NAMES,
  '*',
  '**',
  '.',
  '',
  '?',
  '*.js',
  '{a,b/a/b}',
  '@(a|b)',
  '!(a)',
  'a\\b',
  '\\[a\\]',
  '"a"',
  'a|b',
];
const pathOf = (steps: string[]) =>
  fc.array(fc.constantFrom(...steps), { minLength: 1, maxLength: 3 }).map((chosen) => chosen.join('/'));

test('the index finds the same lists as trying each', () => {
  const glob = fc.tuple(fc.constantFrom('', '', '', '!'), pathOf(STEPS)).map((parts) => parts.join(''));
  const lists = fc.array(fc.array(glob, { maxLength: 2 }), { maxLength: 6 });
  fc.assert(
    fc.property(lists, fc.array(pathOf(NAMES), { minLength: 10 }), (all, files) => {
      const matchers = all.map(globMatcher);
      expect(files.map(globIndex(all))).toEqual(
        files.map((file) => [...all.keys()].filter((at) => matchers[at](file))),
      );
    }),
    { seed: 1, numRuns: 1000 },
  );
});
