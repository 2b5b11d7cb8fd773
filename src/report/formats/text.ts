import { filesOf } from '../../../rules/rule.js';
import { memoize } from '../../base/collections.js';
import { cycleDataOf } from '../../model/cycle-data.js';
import type { Finding, Report } from '../../model/report.js';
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
    // The items alone are quicker to try than the whole report.
    while (inFull > 0 && !fits(items.slice(0, inFull).map(blockOf))) inFull--;
    while (inFull > 0 && !fits(blocksWith(inFull))) inFull--;
  }
  return `${blocksWith(inFull)
    .map((lines) => lines.join('\n'))
    .join('\n\n')}\n`;
}

/** A cycle that breaks is fixed together with its crash, so only one of the two is listed. */
function firstSteps(items: readonly Item[]): Item[] {
  const firsts = items.map(([first]) => first);
  const crashes = firsts.filter(({ rule }) => rule === 'load-order');
  const needless = new Set<Finding>();
  for (const cycle of firsts.filter(({ data }) => data.risk === 'breaks')) {
    const own = crashes.filter(({ file }) => filesOf(cycle).includes(file));
    const isEnded = own.every((crash) => isEndedByFirstStep(crash, cycle));
    for (const finding of isEnded ? own : [cycle]) needless.add(finding);
  }
  return items.filter(([finding]) => isToDoFirst(finding) && !needless.has(finding)).slice(0, FIRST_STEPS);
}

/** Whether `--fix` can at once free the file whose top level fails, or part the read from the file that it wants. */
function isEndedByFirstStep({ file, data }: Finding, cycle: Finding): boolean {
  const [step] = cycle.rule === 'circular-import' ? cycleDataOf(cycle.data).steps : [];
  if (!step || step.fix === 'manual') return false;
  const isFreed = (one: unknown): boolean => step.freedFiles.includes(one as string);
  const removesRead = step.imports.some(({ from, to }) => from === file && to === data.declaredIn);
  return isFreed((data.chain as string[]).at(-1)) || (removesRead && isFreed(data.declaredIn));
}
