// Makes the steps of plans together and verifies only the end state, as one step removes the hazards of another.
import { findGroups } from '../analysis/cycles/groups.js';
import type { Option } from '../analysis/plans/options.js';
import type { GroupPlanner, PlanRequest, Step } from '../analysis/plans/plan.js';
import { unique } from '../base/collections.js';
import { count } from '../base/wording.js';
import type { Edge } from '../graph/types.js';
import { refactorsOf, type Refactor } from './cycles/refactors.js';
import { Rounds } from './cycles/rounds.js';
import type { FixContext } from './draft.js';
import { bisect, type Trial } from './verify/bisection.js';
import type { Failure } from './verify/failure.js';
import type { Verifier, Version } from './verify/try-out.js';

interface Outcome {
  version: Version;
  made: Refactor[];
  /** The changes of order that were taken to be harmless. */
  assumed: string[];
}

interface DissolveOptions {
  allowance: Allowance;
  /** The steps are to be made as they were advised. With `isUnsafe`, the user has accepted their caveats. */
  isNamed: boolean;
  isUnsafe: boolean;
  onStep?: (step: string) => void;
}

/** The steps to make for a group, of those options that have not been refused. */
export type StepChoice = (planner: GroupPlanner, request: Required<Omit<PlanRequest, 'urgent'>>) => Step[];

/** What one run may still spend. Each check costs several analyses of the project. */
export interface Allowance {
  checks: number;
}

/** A group that keeps failing must not hold up the others. */
const FAILURES_OF_ONE_GROUP = { withHazards: 8, inAll: 12 };

export class Dissolver {
  /** Why an option was given up, by its key. */
  readonly refusals = new Map<string, string>();
  /** The moves that failed with importers outside their group following them. */
  private readonly confined = new Set<string>();
  /** The imports in a group that failed to follow a move. */
  private readonly pinned = new Set<Edge>();
  private readonly failures = new Map<GroupPlanner, number>();
  private best: Outcome;

  constructor(
    private readonly verifier: Verifier,
    private readonly context: FixContext,
    private readonly base: Version,
    private readonly options: DissolveOptions,
  ) {
    this.best = { version: base, made: [], assumed: [] };
  }

  /** Gives up what the failures point at, and plans again. If they point at nothing, it looks by bisection. */
  async dissolve(planners: readonly GroupPlanner[], choose: StepChoice): Promise<Outcome> {
    while (this.options.allowance.checks > 0) {
      const refactors = planners.flatMap((planner) => {
        const failed = this.failures.get(planner) ?? 0;
        const isOpen = ({ key, shifts }: Option): boolean =>
          !this.refusals.has(key) && failed < FAILURES_OF_ONE_GROUP[shifts ? 'withHazards' : 'inAll'];
        return choose(planner, { mayUse: isOpen, pinned: this.pinned }).flatMap((step) => refactorsOf(planner, step));
      });
      const refused = this.refusals.size;
      const failures = await this.attempt(refactors);
      if (this.refusals.size > refused) continue;
      if (failures.length === 0) break;

      const blames = blamesFor(refactors, failures);
      if (blames.length === 0) await this.search(refactors, failures, blames);
      this.giveUp(blames);
      for (const planner of unique(blames.map(({ refactor }) => refactor.planner)))
        this.failures.set(planner, (this.failures.get(planner) ?? 0) + 1);
    }
    return this.best;
  }

  /** As little as may do: first an importer's following, and then the move itself. */
  private giveUp(blames: readonly Blame[]): void {
    const reaching = unique(blames.map(({ refactor }) => refactor)).filter(
      (one) => reachesOutside(one) && !this.isConfined(one),
    );
    for (const { options } of reaching) this.confined.add(options[0]!.key);
    const known = new Set(this.pinned);
    for (const { refactor, failure } of blames) {
      const followers = this.options.isNamed ? [] : followersAt(refactor, failure).filter((edge) => !known.has(edge));
      for (const edge of followers) this.pinned.add(edge);
      if (followers.length === 0 && !reaching.includes(refactor))
        this.refuse(optionsBehind(refactor, failure), failure.reason);
    }
  }

  /** One culprit is enough, as the rest is planned again without it. */
  private async search(fixes: Refactor[], failures: readonly Failure[], blames: Blame[]): Promise<void> {
    const proven: Refactor[] = [];
    const tryPart = async (part: readonly Refactor[]): Promise<Trial<Refactor>> => {
      if (blames.length > 0 || this.options.allowance.checks <= 0) return { fixes: part, failures: [] };
      const found = await this.attempt(fixes.filter((one) => proven.includes(one) || part.includes(one)));
      if (found.length === 0) proven.push(...part);
      return { fixes: part, failures: found };
    };
    const prefix = fixes.length > 1 ? 'together with other changes, ' : '';
    await bisect({ fixes, failures }, tryPart, (refactor, reason) =>
      blames.push({ refactor, failure: { reason: prefix + reason, files: [] } }),
    );
  }

  private async attempt(refactors: readonly Refactor[]): Promise<Failure[]> {
    const { allowance, isNamed, isUnsafe, onStep } = this.options;
    if (refactors.length === 0) return [];
    for (const refactor of refactors) Object.assign(refactor, { summary: '', files: [] });
    onStep?.(`Trying ${count(refactors.length, 'change')} to cycles`);
    const rounds = new Rounds(this.verifier, this.context, this.base, refactors, {
      isConfined: (one) => this.isConfined(one),
      pinned: this.pinned,
    });
    await rounds.make();
    for (const [{ options }, reason] of rounds.refusals) this.refuse(options, reason);
    if (rounds.refusals.size > 0) return [];
    allowance.checks--;
    const assumed: string[] = [];
    const mayAssume =
      isNamed && isUnsafe && refactors.some(({ options }) => options.some(({ shifts, mock }) => shifts ?? mock));
    const assume = mayAssume ? ({ reason }: Failure): void => void assumed.push(reason) : undefined;
    const { version, failures } = await this.verifier.check(this.base, rounds.version, rounds.draft, assume);
    const made = refactors.filter(({ summary }) => summary !== '').map((refactor) => ({ ...refactor }));
    const isBetter = this.best.made.length === 0 || filesOnCycles(version) < filesOnCycles(this.best.version);
    if (failures.length === 0 && made.length > 0 && isBetter) this.best = { version, made, assumed };
    return failures;
  }

  private isConfined({ options }: Refactor): boolean {
    return this.confined.has(options[0]!.key);
  }

  private refuse(options: readonly Option[], reason: string): void {
    for (const { key } of options) if (!this.refusals.has(key)) this.refusals.set(key, reason);
  }
}

interface Blame {
  refactor: Refactor;
  failure: Failure;
}

/** Those that changed the files where the failures show. */
function blamesFor(made: readonly Refactor[], failures: readonly Failure[]): Blame[] {
  return failures.flatMap((failure) => {
    const file = failure.files.find((candidate) => made.some(({ files }) => files.includes(candidate)));
    const suspects = made.filter(({ files }) => files.includes(file ?? ''));
    const moving = suspects.filter(({ options }) => options.some((option) => movesStatementOf(option, failure)));
    return (moving.length > 0 ? moving : suspects).map((refactor) => ({ refactor, failure }));
  });
}

function followersAt({ newFile, planner }: Refactor, { files: [file] }: Failure): Edge[] {
  return newFile?.isUpward === false
    ? planner.group.edges.filter(({ from, to }) => from.file === file && to === newFile.origin)
    : [];
}

/** No other move of the same statement would fare better. */
function optionsBehind({ options, planner }: Refactor, failure: Failure): Option[] {
  const moving = planner.options.filter((option) => movesStatementOf(option, failure));
  return moving.length > 0 ? moving : options;
}

function movesStatementOf(option: Option, { files, line }: Failure): boolean {
  return (
    option.kind === 'move' &&
    option.module.file === files[0] &&
    [...option.declarations].some(({ code }) => code.line === line)
  );
}

function reachesOutside({ newFile, files, planner }: Refactor): boolean {
  const { graph, members } = planner.context;
  const isOutside = (file: string): boolean => graph.byFile.has(file) && !members.has(graph.byFile.get(file)!);
  return !!newFile && !newFile.isUpward && files.some(isOutside);
}

export function filesOnCycles({ analysis: { graph } }: Version): number {
  return findGroups(graph.modules, graph.edges(['load'])).reduce((sum, { modules }) => sum + modules.length, 0);
}
