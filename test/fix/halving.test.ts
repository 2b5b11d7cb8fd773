import { expect, test } from 'vitest';
import { Halving } from '../../src/fix/verify/halving.js';

test.each([0, 3, 8, 12, 15])('halving finds the culprit %i among 16 steps in five trials', (culprit) => {
  const search = new Halving([...Array(16).keys()], 'it fails');
  const answers = Array.from({ length: 5 }, () => search.narrow(!search.withheld.has(culprit)));
  expect(answers).toEqual([undefined, undefined, undefined, undefined, culprit]);
});
