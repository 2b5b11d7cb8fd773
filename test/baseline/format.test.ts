import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newFindings } from '../../src/baseline/new-findings.js';
import { Entries, tallyFindings } from '../../src/baseline/entries.js';
import { parseBaseline, printBaseline } from '../../src/baseline/format.js';

const NAME = fc.oneof(
  fc.constantFrom('__proto__', 'constructor', '', '0', 'a"b', '=======', 'a\nb'),
  fc.string({ unit: 'binary' }),
);
const FINDING = fc.record({ rule: NAME, file: NAME, symbol: NAME, message: fc.constant(''), data: fc.constant({}) });
const print = (findings) => printBaseline({ findings: tallyFindings(findings), problems: new Entries() });

test('any findings survive being written and read, in any order, and one more is new', () => {
  fc.assert(
    fc.property(fc.array(FINDING, { minLength: 1 }), (findings) => {
      const known = parseBaseline(print(findings), 'baseline').findings;
      expect(newFindings(findings, known)).toEqual([]);
      expect(newFindings([...findings, findings[0]], known)).toHaveLength(1);
      expect(print(findings.toReversed())).toBe(print(findings));
    }),
    { seed: 5, numRuns: 200 },
  );
});

test('a symbol that is a piece of source survives a formatter', () => {
  const finding = (symbol) => ({ rule: 'any', file: 'a.js', symbol, data: {} });
  expect(newFindings([finding(`env[ "MODE" ]`)], tallyFindings([finding(`env['MODE']`)]))).toEqual([]);
});
