import { filesOf } from '../../../rules/rule.js';
import { memoize } from '../../base/collections.js';
import type { Report } from '../../model/report.js';
import { byCause } from '../causes.js';
import type { FormatContext } from '../context.js';
import { isToDoFirst, itemsByImportance, type Item } from '../importance.js';
import { TextBlocks } from './text-blocks.js';

/** Without --verbose, the report fits on two screens. */
const MAX_LINES = 100;
const FIRST_STEPS = 3;

export function formatText(report: Report, context: FormatContext): string {
  const text = new TextBlocks(context);
  const byCommonCause = itemsByImportance(report.findings);
  const items = context.verbose ? byCommonCause.flat().map((finding): Item => [finding]) : byCommonCause;
  const urgent = byCommonCause.filter(([{ priority }]) => priority !== 'low');
  const blockOf = memoize((item: Item) => text.item(item));
  const blocksWith = (inFull: number): string[][] =>
    [
      text.toolchain(report.toolchain),
      ...items.slice(0, inFull).map(blockOf),
      text.rest(items.slice(inFull)),
      text.repairs(report.baseline?.repaired ?? []),
      text.diagnostics('Notices', report.notices),
      text.diagnostics('Problems that left the analysis incomplete', byCause(report.problems)),
      text.firstSteps(items.length > 1 ? firstSteps(urgent) : []),
      text.summary(report),
    ].filter((lines) => lines.length > 0);

  const fits = (blocks: string[][]): boolean => blocks.reduce((sum, { length }) => sum + length + 1, -1) <= MAX_LINES;
  // An item takes at least three lines. Low ones are shown in full only if all of them fit.
  let inFull = context.verbose ? items.length : Math.min(items.length, Math.floor(MAX_LINES / 3));
  if (!context.verbose && (inFull < items.length || !fits(blocksWith(inFull)))) {
    inFull = Math.min(inFull, urgent.length);
    while (inFull > 0 && !fits(items.slice(0, inFull).map(blockOf))) inFull--;
    while (inFull > 0 && !fits(blocksWith(inFull))) inFull--;
  }
  return `${blocksWith(inFull)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** A cycle that breaks is fixed together with its crash: by its first step, if `--fix` can make that. */
function firstSteps(items: readonly Item[]): Item[] {
  const firsts = items.map(([first]) => first);
  const crashes = firsts.filter(({ rule }) => rule === 'load-order');
  const needless = new Set(
    firsts.flatMap((cycle) => {
      const own = cycle.data.risk === 'breaks' ? crashes.filter(({ file }) => filesOf(cycle).includes(file)) : [];
      const isAutomatic = (cycle.suggestions[0]?.fix ?? 'manual') !== 'manual';
      return own.length === 0 ? [] : own.length === 1 && isAutomatic ? own : cycle;
    }),
  );
  return items.filter(([finding]) => isToDoFirst(finding) && !needless.has(finding)).slice(0, FIRST_STEPS);
}
