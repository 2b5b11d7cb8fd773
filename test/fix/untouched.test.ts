import { expect, test } from 'vitest';
import { fusedStatement } from '../../src/fix/verify/untouched.js';

const BEFORE = 'const a = 1\nexport const b = 2\n;[a].forEach(run)\n';

test('a statement that has lost the semicolon before it is noticed', () => {
  expect(fusedStatement('a.js', BEFORE, 'const a = 1\n[a].forEach(run)\n')).toBe('const a = 1');
  expect(fusedStatement('a.js', BEFORE, 'const a = 1\n;[a].forEach(run)\n')).toBeUndefined();
});
