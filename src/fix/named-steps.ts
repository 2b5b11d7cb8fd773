// The steps that `--step` names.
import { adviceOn } from '../../rules/circular-import/advice.js';
import { describeStep } from '../../rules/circular-import/steps.js';
import { Tier } from '../analysis/plans/options.js';
import type { GroupPlanner, Step } from '../analysis/plans/plan.js';
import { firstFound } from '../base/collections.js';
import { ArchlintError } from '../base/errors.js';
import { cycleDataOf } from '../model/cycle-data.js';
import type { Finding } from '../model/report.js';
import { printable } from '../report/printable.js';

/** In the order of their plans. Throws unless each can be attempted. */
export function namedSteps(
  ids: readonly string[],
  planners: ReadonlyMap<GroupPlanner, Finding>,
  isUnsafe: boolean,
): Map<GroupPlanner, Step[]> {
  const chosen = new Map<GroupPlanner, Step[]>();
  const open = new Set(ids);
  for (const [planner, { data }] of planners) {
    const { risk, steps } = cycleDataOf(data);
    const plan = steps.some(({ id }) => open.has(id)) ? adviceOn(planner, risk).plan.steps : [];
    chosen.set(
      planner,
      plan.filter(({ id }) => open.delete(id)),
    );
  }
  for (const id of open) {
    const found = firstFound(chosen, ([planner, steps]) => {
      const step = planner.stepOutsidePlan(id);
      return step && steps.push(step);
    });
    if (!found) throw new ArchlintError(unknownStep(id, [...planners.values()]));
  }
  for (const [{ context }, steps] of chosen) {
    for (const step of steps) {
      const { id, fix, title, caveat, changes = [] } = describeStep(context, step);
      // What is only a hazard of order is attempted, as it may be provable.
      if (fix === 'manual') throw new ArchlintError(lines(`The step ${id} has to be made by hand: ${title}`, changes));
      if (step.tier !== Tier.safe && !isUnsafe)
        throw new ArchlintError(lines(`The step ${id} needs --unsafe: ${caveat}`, []));
    }
  }
  return chosen;
}

function unknownStep(id: string, findings: readonly Finding[]): string {
  const steps = findings.flatMap(({ data }) => cycleDataOf(data).steps);
  const head = `There is no step "${id}"; the code may have changed since it was advised.`;
  const rows = steps.map((step) => `${step.id}  ${step.fix.padEnd(6)}  ${step.title}`);
  return lines(`${head} ${steps.length > 0 ? 'The current steps are:' : 'No cycle has a step now.'}`, rows);
}

function lines(head: string, rows: readonly string[]): string {
  return [printable(head), ...rows.map((row) => `  ${printable(row)}`)].join('\n');
}
