import { expect, test } from 'vitest';
import { Bisection } from '../../src/fix/verify/bisection.js';

test.each([0, 3, 8, 12, 15])('bisection finds the culprit %i among 16 steps in five trials', (culprit) => {
  const search = new Bisection([...Array(16).keys()], 'it fails');
  const answers = Array.from({ length: 5 }, () => search.narrow(!search.withheld.has(culprit)));
  expect(answers).toEqual([undefined, undefined, undefined, undefined, culprit]);
});
