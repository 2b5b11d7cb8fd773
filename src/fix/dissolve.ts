// Makes the steps of plans together and verifies only the end state, as one step removes the hazards of another.
import { findGroups } from '../analysis/cycles/groups.js';
import type { Option } from '../analysis/plans/options.js';
import type { GroupPlanner, Step } from '../analysis/plans/plan.js';
import { count } from '../base/wording.js';
import { refactorsOf, type Refactor } from './cycles/refactors.js';
import { Rounds } from './cycles/rounds.js';
import type { FixContext } from './draft.js';
import { bisect, type Trial } from './verify/bisection.js';
import type { Failure } from './verify/failure.js';
import type { Verifier, Version } from './verify/try-out.js';

interface Outcome {
  version: Version;
  made: Refactor[];
}

/** The steps to make for a group, of those options that have not been refused. */
export type StepChoice = (planner: GroupPlanner, isOpen: (option: Option) => boolean) => Step[];

/** Each check costs several analyses of the project. */
const LIMITS = { checks: 24, failuresOfOneGroup: 12 };

export class Dissolver {
  /** Why an option was given up, by its key. */
  readonly refusals = new Map<string, string>();
  /** The moves that failed with importers outside their group following them. */
  private readonly confined = new Set<string>();
  private best: Outcome;
  private checks = 0;

  constructor(
    private readonly verifier: Verifier,
    private readonly context: FixContext,
    private readonly base: Version,
    private readonly onStep?: (step: string) => void,
  ) {
    this.best = { version: base, made: [] };
  }

  /** Gives up what the failures point at, and plans again. If they point at nothing, it looks by bisection. */
  async dissolve(all: readonly GroupPlanner[], choose: StepChoice): Promise<Outcome> {
    let planners = all;
    const isOpen = ({ key }: Option): boolean => !this.refusals.has(key);
    for (let blamings = 0; this.checks < LIMITS.checks;) {
      const refactors = planners.flatMap((planner) =>
        choose(planner, isOpen).flatMap((step) => refactorsOf(planner, step)),
      );
      const refused = this.refusals.size;
      const { failures } = await this.attempt(refactors);
      if (this.refusals.size > refused) continue;
      if (failures.length === 0) break;

      const culprits = culpritsAmong(refactors, failures);
      if (culprits.size === 0) await this.search(refactors, failures, culprits);
      for (const [refactor, reason] of culprits) {
        const { key } = refactor.options[0]!;
        if (reachesOutside(refactor) && !this.confined.has(key)) this.confined.add(key);
        else this.refuse(refactor, reason);
      }
      // A group that keeps failing must not hold up the others.
      if (++blamings >= LIMITS.failuresOfOneGroup)
        planners = planners.filter((planner) => ![...culprits.keys()].some((one) => one.planner === planner));
    }
    return this.best;
  }

  /** One culprit is enough, as the rest is planned again without it. */
  private async search(
    fixes: Refactor[],
    failures: readonly Failure[],
    culprits: Map<Refactor, string>,
  ): Promise<void> {
    const proven: Refactor[] = [];
    const tryPart = async (part: readonly Refactor[]): Promise<Trial<Refactor>> => {
      if (culprits.size > 0 || this.checks >= LIMITS.checks) return { fixes: part, failures: [] };
      const trial = await this.attempt(fixes.filter((one) => proven.includes(one) || part.includes(one)));
      if (trial.failures.length === 0) proven.push(...part);
      return { fixes: part, failures: trial.failures };
    };
    const prefix = fixes.length > 1 ? 'together with other steps, ' : '';
    await bisect({ fixes, failures }, tryPart, (refactor, reason) => culprits.set(refactor, prefix + reason));
  }

  private async attempt(refactors: readonly Refactor[]): Promise<{ failures: Failure[] }> {
    if (refactors.length === 0) return { failures: [] };
    for (const refactor of refactors) Object.assign(refactor, { summary: '', files: [] });
    this.onStep?.(`Trying ${count(refactors.length, 'change')} of cycles together`);
    const isConfined = ({ options }: Refactor): boolean => this.confined.has(options[0]!.key);
    const rounds = new Rounds(this.verifier, this.context, this.base, refactors, isConfined);
    await rounds.make();
    for (const [refactor, reason] of rounds.refusals) this.refuse(refactor, reason);
    if (rounds.refusals.size > 0) return { failures: [] };
    this.checks++;
    const { version, failures } = await this.verifier.check(this.base, rounds.version, rounds.draft);
    const made = refactors.filter(({ summary }) => summary !== '').map((refactor) => ({ ...refactor }));
    const isBetter = this.best.made.length === 0 || filesOnCycles(version) < filesOnCycles(this.best.version);
    if (failures.length === 0 && made.length > 0 && isBetter) this.best = { version, made };
    return { failures };
  }

  private refuse({ options }: Refactor, reason: string): void {
    for (const { key } of options) this.refusals.set(key, reason);
  }
}

/** Those that changed the files where the failures show, each with its reason. */
function culpritsAmong(made: readonly Refactor[], failures: readonly Failure[]): Map<Refactor, string> {
  const culprits = new Map<Refactor, string>();
  for (const { reason, files } of failures) {
    const file = files.find((candidate) => made.some((one) => one.files.includes(candidate)));
    for (const one of made)
      if (file !== undefined && one.files.includes(file) && !culprits.has(one)) culprits.set(one, reason);
  }
  return culprits;
}

function reachesOutside({ newFile, files, planner }: Refactor): boolean {
  const { graph, members } = planner.context;
  const isOutside = (file: string): boolean => graph.byFile.has(file) && !members.has(graph.byFile.get(file)!);
  return !!newFile && !newFile.isUpward && files.some(isOutside);
}

export function filesOnCycles({ analysis: { graph } }: Version): number {
  return findGroups(graph.modules, graph.edges(['load'])).reduce((sum, { modules }) => sum + modules.length, 0);
}
