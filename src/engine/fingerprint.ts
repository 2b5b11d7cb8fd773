import { createHash } from 'node:crypto';
import { filesOf, type RuleFinding } from '../../rules/rule.js';

/** Returns a function that gives each finding of a rule its fingerprint. Equal ones are numbered in the order given. */
export function createFingerprinter(rule: string): (finding: RuleFinding) => string {
  const seen = new Map<string, number>();
  return (finding) => {
    const identity = JSON.stringify([rule, filesOf(finding), finding.symbol ?? '']);
    const occurrence = seen.get(identity) ?? 0;
    seen.set(identity, occurrence + 1);
    return createHash('sha256').update(`${identity}${occurrence}`).digest('hex').slice(0, 32);
  };
}
