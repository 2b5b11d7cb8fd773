// What a finding says to do about its group.
import { findGroups } from '../../src/analysis/cycles/groups.js';
import { Tier, type Option } from '../../src/analysis/plans/options.js';
import type { GroupPlanner, Plan } from '../../src/analysis/plans/plan.js';
import type { Edge } from '../../src/graph/types.js';
import type { StepData } from '../../src/model/cycle-data.js';
import type { Suggestion } from '../../src/model/report.js';
import type { Risk } from '../../src/model/risk.js';
import { manual, sentences } from '../rule.js';
import { idiomOf } from './idioms.js';
import { MESSAGES } from './messages.js';
import { describeStep } from './steps.js';

export interface Advice {
  plan: Plan;
  steps: StepData[];
  suggestions: Suggestion[];
  /** The import to start with. */
  first: Edge;
}

/** With `added` imports, it is about those alone. */
export function adviceOn(planner: GroupPlanner, risk: Risk, added?: ReadonlySet<Edge>): Advice {
  const { context, group } = planner;
  const idiom = idiomOf(context.graph, group.modules, risk);
  // What a framework asks for is not worth a change of design.
  const mayUse = ({ tier }: Option): boolean => tier !== Tier.manual || idiom === undefined || idiom === 'components';
  const plan = planner.plan({ mayUse, urgent: added });
  const steps = plan.steps.map((step) => describeStep(context, step));
  const left = added ? (steps.length > 0 ? [] : [...added]) : importsLeft(planner, plan);
  const byOddness = left.toSorted((a, b) => context.naturalnessOf(a) - context.naturalnessOf(b));
  // A cycle that crashes cannot be accepted. An import that only functions use can wait.
  const isUsedLater = (edge: Edge): boolean => context.uses.get(edge)!.every(({ timing }) => timing !== 'load');
  const crashes = risk === 'breaks' && steps.length === 0;
  const oddest = (crashes && byOddness.find(isUsedLater)) || byOddness[0];
  const wordRest = (edge: Edge): string => {
    if (added) return MESSAGES.dropNewImport(edge);
    if (crashes)
      return (edge.fact.syntax === 'require' && isUsedLater(edge) ? MESSAGES.requireLater : MESSAGES.invert)(edge);
    if (idiom === 'forward-references') return MESSAGES.forwardReferences(edge);
    return idiom === 'relations' ? MESSAGES.nameRelation(edge) : MESSAGES.recursive(edge, steps.length > 0);
  };
  return {
    plan,
    steps,
    suggestions: [
      ...steps.map((step, index) => suggestionFor(step, index === steps.length - 1)),
      ...(oddest && !plan.isCutShort ? [manual(wordRest(oddest))] : []),
    ],
    first: plan.steps[0]?.edges[0] ?? oddest ?? group.edges[0]!,
  };
}

/** How far a plan of several steps goes. */
export function summaryOf(files: number, steps: readonly StepData[]): string {
  const freed = steps.reduce((sum, { frees }) => sum + frees, 0);
  if (steps.length < 2) return '';
  return freed === files ? MESSAGES.dissolves(steps.length) : MESSAGES.shrinks(steps.length, freed);
}

function importsLeft({ context, group: { edges } }: GroupPlanner, { steps }: Plan): Edge[] {
  const gone = new Set([...steps.flatMap(({ freed }) => freed), ...steps.flatMap((step) => step.edges)]);
  const left = edges.filter((edge) => !gone.has(edge) && !gone.has(edge.from) && !gone.has(edge.to));
  return findGroups(context.graph.modules, left).flatMap((rest) => rest.edges);
}

function suggestionFor({ id, title, frees, fix, caveat, changes }: StepData, isLast: boolean): Suggestion {
  const gain = frees > 0 ? MESSAGES.frees(frees) : isLast ? MESSAGES.endsNewCycle : MESSAGES.prepares;
  const details = caveat === undefined ? changes : [caveat];
  return { title: sentences(title, gain), fix, step: id, ...(details && { details }) };
}
