// Plans the cuts of large groups together and verifies only the end state, as one cut removes the hazards of another.
import { Rewiring, type Rewire } from '../analysis/cuts/rewiring.js';
import { findGroups } from '../analysis/cycles/groups.js';
import { count } from '../base/wording.js';
import type { Edge } from '../graph/types.js';
import type { Finding } from '../model/report.js';
import { cycleDataOf } from '../report/cycle-data.js';
import { idOf, nameOfImport, type Subject } from './candidates.js';
import { planCut } from './cycles/plan-cut.js';
import { Postponed, reasonOf } from './decline.js';
import { Draft, type FixContext } from './draft.js';
import type { Failure } from './verify/failure.js';
import { bisect, type Trial } from './verify/bisection.js';
import type { Verifier, Version } from './verify/try-out.js';

export interface Made extends Subject {
  summary: string;
  /** Those that it changed. */
  files: string[];
}

interface Outcome {
  version: Version;
  made: Made[];
}

interface Attempt extends Outcome {
  draft: Draft;
}

const RULE = 'circular-import';
/** Each round costs an analysis of the project, and each attempt several. */
const LIMITS = { rounds: 8, checks: 24, failuresOfOneGroup: 12 };

export class Dissolver {
  /** Why an import stays, by the id of its cut. */
  readonly refusals = new Map<string, string>();

  constructor(
    private readonly verifier: Verifier,
    private readonly context: FixContext,
    private readonly mayChange: (file: string) => boolean,
    private readonly onStep: (step: string) => void,
  ) {}

  /** Gives up the cuts that the failures point at. If they point at none, the culprit is looked for by bisection. */
  async dissolve(base: Version, groups: readonly Finding[]): Promise<Outcome> {
    let findings = groups;
    let best: Outcome = { version: base, made: [] };
    let [checks, blamings] = [0, 0];
    const check = async (withheld?: ReadonlySet<string>): Promise<{ made: Made[]; failures: Failure[] }> => {
      checks++;
      const { version: planned, draft, made } = await this.attempt(base, findings, withheld);
      this.onStep(`Checking ${count(made.length, 'cut')} together`);
      const { version, failures } =
        made.length > 0 ? await this.verifier.check(base, planned, draft) : { version: base, failures: [] };
      if (failures.length === 0 && made.length > best.made.length) best = { version, made };
      return { made, failures };
    };
    while (checks < LIMITS.checks && findings.length > 0) {
      const { made, failures } = await check();
      if (failures.length === 0) break;

      const culprits = culpritsAmong(made, failures);
      let unproven = made;
      const tryPart = async (fixes: readonly Made[]): Promise<Trial<Made>> => {
        // One culprit is enough, as the rest is planned again without it.
        if (culprits.size > 0 || checks >= LIMITS.checks) return { fixes, failures: [] };
        const others = unproven.filter((cut) => !fixes.includes(cut));
        const trial = await check(new Set(others.map(idOf)));
        if (trial.failures.length === 0) unproven = others;
        return { fixes, failures: trial.failures };
      };
      if (culprits.size === 0)
        await bisect({ fixes: made, failures }, tryPart, (cut, reason) =>
          culprits.set(cut, `together with other cuts, ${reason}`),
        );
      for (const [cut, reason] of culprits) this.refusals.set(idOf(cut), reason);
      // A group that keeps failing must not hold up the others.
      const blamed = new Set([...culprits.keys()].map(({ file }) => file));
      if (++blamings >= LIMITS.failuresOfOneGroup)
        findings = findings.filter(({ data }) => !cycleDataOf(data).files.some((file) => blamed.has(file)));
    }
    return best;
  }

  private async attempt(base: Version, findings: readonly Finding[], withheld?: ReadonlySet<string>): Promise<Attempt> {
    const attempt: Attempt = { version: base, draft: new Draft(base.analysis, this.context), made: [] };
    for (let round = 0; round < LIMITS.rounds;) {
      const refused = this.refusals.size;
      const draft = new Draft(attempt.version.analysis, this.context);
      const cuts = this.cutsFor(attempt, findings).filter(
        ({ edge }) => !withheld?.has(idOf(subjectOf(edge, attempt.draft))),
      );
      // A move needs its file as it was analysed, so the moves come first, and a second from one file has to wait.
      const made = [...cuts.filter(isMove), ...cuts.filter((cut) => !isMove(cut))].flatMap(
        (cut) => this.make(draft, cut, attempt.draft) ?? [],
      );
      // Cuts that were chosen for the sake of a declined one may now free no file.
      if (this.refusals.size > refused) continue;
      if (made.length === 0) break;
      round++;
      this.onStep(`Trying ${count(attempt.made.push(...made), 'cut')}`);
      attempt.version = await this.verifier.versionAfter(attempt.version, draft);
      attempt.draft.absorb(draft);
      if (made.length === cuts.length && !cuts.some(isMove)) break;
    }
    return attempt;
  }

  private cutsFor({ version, draft }: Attempt, findings: readonly Finding[]): Rewire[] {
    const { graph } = version.analysis;
    const cycles = findings.map(({ data }) => cycleDataOf(data));
    const members = new Set([...cycles.flatMap(({ files }) => files), ...draft.origins.keys()]);
    const counted = new Set(cycles.flatMap(({ imports }) => imports.map(({ from, to }) => `${from}\n${to}`)));
    const suggested = new Set(cycles.flatMap(({ cuts }) => cuts.map(({ from, to }) => `${from}\n${to}`)));
    const pairOf = ({ from, to }: Edge): string => `${from.file}\n${to.file}`;
    // An import that was there and is not in the finding is exempt by a comment.
    const isExempt = (edge: Edge): boolean =>
      !counted.has(pairOf(edge)) &&
      !!draft.graph.byFile
        .get(edge.from.file)
        ?.imports.some(({ to, kind }) => kind === 'load' && to?.file === edge.to.file);
    const edges = graph
      .edges(['load'])
      .filter((edge) => members.has(edge.from.file) && members.has(edge.to.file) && !isExempt(edge));
    const mayCut = (edge: Edge): boolean => {
      const subject = subjectOf(edge, draft);
      return !draft.origins.has(edge.to.file) && this.mayChange(subject.file) && !this.refusals.has(idOf(subject));
    };
    return findGroups(graph.modules, edges).flatMap((group) =>
      new Rewiring(graph, group, mayCut).needed((edge) => suggested.has(pairOf(edge))),
    );
  }

  private make(draft: Draft, { edge, remedy }: Rewire, sofar: Draft): Made | undefined {
    const subject = subjectOf(edge, sofar);
    try {
      const change = planCut(draft, edge, remedy);
      return { ...subject, summary: change.summary, files: draft.apply(change) };
    } catch (error) {
      if (!(error instanceof Postponed)) this.refusals.set(idOf(subject), reasonOf(error));
      return undefined;
    }
  }
}

/** The cuts in the files where the failures show, each with its reason. */
function culpritsAmong(made: readonly Made[], failures: readonly Failure[]): Map<Made, string> {
  const culprits = new Map<Made, string>();
  for (const { reason, files } of failures) {
    const file = files.find((candidate) => made.some((cut) => cut.files.includes(candidate)));
    for (const cut of made) if (file !== undefined && cut.files.includes(file)) culprits.set(cut, reason);
  }
  return culprits;
}

function isMove({ remedy }: Rewire): boolean {
  return remedy === 'move-declarations';
}

/** A new file goes by the one that its code came from. */
function subjectOf({ from, to, fact }: Edge, { origins }: Draft): Subject {
  return { rule: RULE, file: origins.get(from.file) ?? from.file, line: fact.line, name: nameOfImport(to.file) };
}

export function filesOnCycles({ analysis: { graph } }: Version): number {
  return findGroups(graph.modules, graph.edges(['load'])).reduce((sum, { modules }) => sum + modules.length, 0);
}
