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

/** By priority. Within one, each rule has its turn, so that no rule buries the others. */
export function itemsByImportance(findings: readonly Finding[]): Item[] {
  const items = groupBy(findings, (finding) =>
    finding.topic === undefined ? finding : `${finding.rule} ${finding.priority} ${finding.topic}`,
  );
  const queues = groupBy([...items.values()] as Item[], ([{ rule, priority }]) => `${rule} ${priority}`);
  return [...queues.values()]
    .flatMap((queue) => queue.map((item, turn) => ({ item, turn: turn + (LATE_TURNS.get(item[0].rule) ?? 0) })))
    .sort((a, b) => byPriority(a.item[0], b.item[0]) || a.turn - b.turn)
    .map(({ item }) => item);
}

/** Errors come first within a priority. */
export function inOrderOfImportance(findings: readonly Finding[]): Finding[] {
  const isWarning = ({ severity }: Finding): number => Number(severity === 'warning');
  return itemsByImportance(findings)
    .flat()
    .sort((a, b) => byPriority(a, b) || isWarning(a) - isWarning(b));
}
