// What was fixed, what was not, and why.
import { count, upperFirst } from '../base/wording.js';
import type { Subject } from '../fix/candidates.js';
import type { FixPlan } from '../fix/plan-fixes.js';
import { printable } from '../report/printable.js';

const MAX_ASSUMED = 10;

export function accountOf(
  { changes, fixed, assumed, declined, left, filesOnCycles: { before, after } }: FixPlan,
  flags: { fixDryRun?: boolean; quiet?: boolean },
): string {
  const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [`${title}:`, ...lines, ''] : []);
  const row = ({ file, line, rule }: Subject, text: string): string =>
    `  ${printable(`${file}:${line}  ${rule}  ${text}`)}`;
  const refusal = (subject: Subject, reason: string): string =>
    row(subject, `${subject.name}: ${reason.replace(/\.$/, '')}.`);
  const explained = (fix: string): string[] =>
    left.flatMap((candidate) =>
      candidate.fix === fix && candidate.obstacle ? refusal(candidate, candidate.obstacle) : [],
    );
  const unsafe = left.filter(({ fix }) => fix === 'unsafe').length;
  const manual = left.length - unsafe;

  const verb = flags.fixDryRun ? 'Would make' : 'Made';
  const totals = [
    fixed.length > 0
      ? `${verb} ${count(fixed.length, 'fix', 'fixes')} in ${count(changes.size, 'file')}`
      : 'Nothing was fixed',
    ...(declined.length > 0 ? [`${declined.length} declined`] : []),
    ...(unsafe > 0 ? [`${unsafe} more with --unsafe`] : []),
    ...(manual > 0 ? [`${manual} left to you`] : []),
  ];
  const details = [
    ...section(
      flags.fixDryRun ? 'Would fix' : 'Fixed',
      fixed.map((one) => row(one, one.summary)),
    ),
    ...section(
      'Assumed to be harmless',
      [
        ...assumed.slice(0, MAX_ASSUMED),
        ...(assumed.length > MAX_ASSUMED ? [`and ${assumed.length - MAX_ASSUMED} more like these`] : []),
      ].map((text) => `  ${printable(upperFirst(text))}.`),
    ),
    ...section(
      'Declined',
      declined.map((one) => refusal(one, one.reason)),
    ),
    ...section('Needs --unsafe', explained('unsafe')),
    ...section('Left to you', explained('manual')),
  ];
  return [
    ...(flags.quiet ? [] : details),
    `${totals.join('; ')}.`,
    ...(before > 0 ? [`Files on cycles: ${before} before, ${after} after.`] : []),
  ].join('\n');
}
