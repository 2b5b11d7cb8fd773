// Which steps of the cycles' plans a run makes, and what it says about the others.
import { adviceOn } from '../../rules/circular-import/advice.js';
import { plannersFor } from '../../rules/circular-import/planners.js';
import { Tier, type Option } from '../analysis/plans/options.js';
import type { GroupPlanner, Step } from '../analysis/plans/plan.js';
import { firstFound } from '../base/collections.js';
import type { Config } from '../config/config.js';
import { importPolicyOf } from '../engine/import-policy.js';
import { cycleDataOf } from '../model/cycle-data.js';
import type { Finding } from '../model/report.js';
import type { Subject, Untried } from './candidates.js';
import { subjectOf } from './cycles/refactors.js';
import type { StepChoice } from './dissolve.js';
import { namedSteps } from './named-steps.js';
import type { Version } from './verify/try-out.js';

export interface StepOptions {
  isUnsafe: boolean;
  /** The ids of the only steps to make. */
  steps?: readonly string[];
  mayChange: (file: string) => boolean;
}

const UNPROVEN = 'it may change the order of side effects';
const NEEDS_OTHERS = 'it depends on a step that was not made';

export class CycleFixes {
  readonly planners = new Map<GroupPlanner, Finding>();
  private readonly named: Map<GroupPlanner, Step[]> | undefined;

  constructor(
    { analysis: { graph } }: Version,
    config: Config,
    findings: readonly Finding[],
    private readonly options: StepOptions,
  ) {
    const mayImport = importPolicyOf(config, graph);
    for (const finding of findings.filter(({ rule }) => rule === 'circular-import'))
      for (const planner of plannersFor(graph, finding, mayImport)) this.planners.set(planner, finding);
    this.named = options.steps && namedSteps(options.steps, this.planners, options.isUnsafe);
  }

  /** A named step is made as it was advised, or not at all. */
  readonly choose: StepChoice = (planner, { mayUse, pinned }) =>
    this.named?.get(planner)!.filter(({ options }) => options.every(mayUse)) ??
    planner.plan({
      pinned,
      mayUse: (option) => this.isAllowed(option) && mayUse(option) && this.isInScope(planner, option),
    }).steps;

  /** Of the steps that are still advised, once no more can be made. */
  rest(
    refusals: ReadonlyMap<string, string>,
    hasMade: boolean,
  ): { declined: (Subject & { reason: string })[]; left: Untried[] } {
    const rest: ReturnType<CycleFixes['rest']> = { declined: [], left: [] };
    for (const [planner, { data }] of this.planners) {
      const steps = this.named?.get(planner) ?? adviceOn(planner, cycleDataOf(data).risk).plan.steps;
      for (const step of steps.filter(({ options }) => this.named ?? this.isInScope(planner, options[0]!))) {
        const subject = subjectOf(step.edges[0]!);
        const reason = firstFound(step.options, ({ key }) => refusals.get(key));
        const mock = firstFound(step.options, (option) => option.mock);
        const obstacle = mock ? `${mock.by.file} mocks ${mock.of.file}` : reason;
        const mayAssume = (mock ?? firstFound(step.options, ({ shifts }) => shifts)) && step.tier !== Tier.manual;
        if (mayAssume && !this.named)
          rest.left.push({
            ...subject,
            fix: 'unsafe',
            obstacle: `${obstacle ?? UNPROVEN}; to accept that, use --unsafe --step ${step.id}`,
          });
        else if (this.named ? reason !== undefined || !hasMade : this.isAllowed(step))
          rest.declined.push({ ...subject, reason: reason ?? NEEDS_OTHERS });
        else if (!this.named) rest.left.push({ ...subject, fix: step.tier === Tier.manual ? 'manual' : 'unsafe' });
      }
    }
    return rest;
  }

  private isAllowed({ tier }: { tier: Tier }): boolean {
    return tier <= (this.options.isUnsafe ? Tier.changesApi : Tier.safe);
  }

  private isInScope(planner: GroupPlanner, option: Option): boolean {
    return planner.importsServedBy(option).some(({ from }) => this.options.mayChange(from.file));
  }
}
