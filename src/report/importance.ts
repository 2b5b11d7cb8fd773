// The order in which people should see findings.
import { groupBy } from '../base/collections.js';
import { byPriority } from '../model/priority.js';
import type { Finding } from '../model/report.js';

/** Findings with one cause. The first represents them. */
export type Item = [Finding, ...Finding[]];

/** These cost less than a cycle or shared state of the same priority, and join in later. */
const LATE_TURNS: ReadonlyMap<string, number> = new Map([
  ['monkey-patch', 0.5],
  ['shared-test-state', 1.5],
  ['static-only-class', 1.5],
  ['test-switch', 1.5],
  ['hardwired-dependency', 2.5],
]);

const URGENCY = { defect: 0, cycleWithStep: 1, debt: 2 };

function urgencyOf({ priority, rule, data }: Finding): number {
  if (rule === 'circular-import' && data.risk !== 'breaks')
    return Array.isArray(data.steps) && data.steps.length > 0 ? URGENCY.cycleWithStep : URGENCY.debt;
  return priority === 'high' || data.isDefect === true ? URGENCY.defect : URGENCY.debt;
}

/** A defect, or a cycle with a step to take, in code that ships. */
export function isToDoFirst(finding: Finding): boolean {
  return finding.priority !== 'low' && urgencyOf(finding) !== URGENCY.debt;
}

/** By priority, and then defects before cycles before debt. Among those each rule has its turn, so that none buries the others. */
export function itemsByImportance(findings: readonly Finding[]): Item[] {
  const items = groupBy(findings, (finding) =>
    finding.topic === undefined ? finding : `${finding.rule} ${finding.priority} ${finding.topic}`,
  );
  const queues = groupBy(
    [...items.values()] as Item[],
    ([first]) => `${first.rule} ${first.priority} ${urgencyOf(first)}`,
  );
  return [...queues.values()]
    .flatMap((queue) => queue.map((item, turn) => ({ item, turn: turn + (LATE_TURNS.get(item[0].rule) ?? 0) })))
    .sort((a, b) => byPriority(a.item[0], b.item[0]) || urgencyOf(a.item[0]) - urgencyOf(b.item[0]) || a.turn - b.turn)
    .map(({ item }) => item);
}

/** Errors come first within a priority. */
export function inOrderOfImportance(findings: readonly Finding[]): Finding[] {
  const isWarning = ({ severity }: Finding): number => Number(severity === 'warning');
  return itemsByImportance(findings)
    .flat()
    .sort((a, b) => byPriority(a, b) || isWarning(a) - isWarning(b));
}
