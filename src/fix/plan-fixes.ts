// Plans and verifies fixes in memory, round after round, until none is left that can be made.
import { compareText } from '../base/collections.js';
import { isWithin } from '../base/paths.js';
import { count } from '../base/wording.js';
import type { Config } from '../config/config.js';
import { loadAllPrograms, type Analysis } from '../engine/analyse.js';
import { checkAnalysis } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import { reachesMinPriority } from '../engine/min-priority.js';
import { narrow } from '../engine/report.js';
import { roleByPath } from '../graph/roles.js';
import type { Finding } from '../model/report.js';
import { candidatesOf, idOf, type Candidate, type Subject, type Untried } from './candidates.js';
import { CycleFixes } from './cycle-fixes.js';
import { Declined, Postponed, reasonOf } from './decline.js';
import { Dissolver, filesOnCycles } from './dissolve.js';
import { Draft, type FixContext } from './draft.js';
import { UntrackedReferences } from './untracked-references.js';
import { createParser } from './syntax/parsed.js';
import { bisect, type Trial } from './verify/bisection.js';
import { Verifier, type Version } from './verify/try-out.js';

export interface FixPlan {
  /** New contents by file. */
  changes: ReadonlyMap<string, Buffer>;
  fixed: (Subject & { summary: string })[];
  /** The changes of order that `--unsafe --step` has let pass. */
  assumed: string[];
  /** Attempted, but not proven. */
  declined: (Subject & { reason: string })[];
  /** Not attempted: `unsafe` without the flag, or `manual`. */
  left: Untried[];
  filesOnCycles: { before: number; after: number };
}

export interface FixOptions {
  isUnsafe: boolean;
  /** The ids of the only steps to make. */
  steps?: readonly string[];
  /** The configuration without `--only`. */
  fullConfig: Config;
  /** Of the findings in the job's scope. Default: all. */
  selects?: (finding: Finding) => boolean;
  onStep?: (step: string) => void;
}

interface Planned {
  candidate: Candidate;
  files: string[];
  summary: string;
}

/** Findings can share an id, so one may come up again. Past this, the rounds would not end. */
const MAX_REPEATS = 20;
const MAX_CHECKS_OF_CYCLES = 30;

export async function planFixes(job: Job, analysis: Analysis, options: FixOptions): Promise<FixPlan> {
  await loadAllPrograms(job, analysis);
  return new Planner(job, analysis, options).run();
}

class Planner {
  private version: Version;
  private readonly context: FixContext;
  private readonly verifier: Verifier;
  private readonly fixed: FixPlan['fixed'] = [];
  /** A refusal holds for the version that it was given on: a later fix may remove its cause. */
  private readonly refusals = new Map<string, { reason: string; version: Version }>();
  private readonly made = new Map<string, number>();
  private dissolved: { version: Version; rest: ReturnType<CycleFixes['rest']> } | undefined;
  private readonly assumed: string[] = [];
  private readonly allowance = { checks: MAX_CHECKS_OF_CYCLES };
  private judged: { version: Version; findings: Finding[] } | undefined;

  constructor(
    private readonly job: Job,
    analysis: Analysis,
    private readonly options: FixOptions,
  ) {
    this.version = { changes: new Map(), analysis };
    this.context = { parse: createParser(), untracked: new UntrackedReferences(analysis) };
    this.verifier = new Verifier(job, options.fullConfig, analysis.project.source, this.context);
  }

  async run(): Promise<FixPlan> {
    const before = filesOnCycles(this.version);
    for (;;) {
      // Cycles come first: the other fixes are easier to prove without them.
      const cycles = await this.dissolveCycles();
      const candidates = this.options.steps ? [] : this.candidates();
      const isAllowed = ({ fix }: Candidate): boolean => fix === 'safe' || (fix === 'unsafe' && this.options.isUnsafe);
      const open = candidates.filter(
        (candidate) => isAllowed(candidate) && this.refusals.get(candidate.id)?.version !== this.version,
      );
      const untried = open.filter(({ id }) => !this.refusals.has(id));
      const next = untried.length > 0 ? untried : open;
      if (next.length === 0) {
        const byPlace = (a: Subject, b: Subject): number => compareText(a.file, b.file) || a.line - b.line;
        return {
          changes: this.version.changes,
          fixed: this.fixed.sort(byPlace),
          assumed: this.assumed,
          declined: [
            ...cycles.declined,
            ...candidates
              .filter(isAllowed)
              .map((candidate) => ({ ...candidate, reason: this.refusals.get(candidate.id)!.reason })),
          ].sort(byPlace),
          left: [...cycles.left, ...candidates.filter((candidate) => !isAllowed(candidate))],
          filesOnCycles: { before, after: filesOnCycles(this.version) },
        };
      }
      const { version } = this;
      const batch = next.filter(({ rule }) => rule === next[0]!.rule);
      await bisect(
        await this.attempt(batch),
        (part) => this.attempt(part.map(({ candidate }) => candidate)),
        ({ candidate }, reason) => this.refuse(candidate, reason),
      );
      const isStuck = this.version === version && batch.every(({ id }) => this.refusals.get(id)?.version !== version);
      if (isStuck)
        for (const candidate of batch) this.refuse(candidate, 'the code is not as the analysis describes it');
    }
  }

  /** Until a pass makes nothing, as each may remove what an earlier one was declined for. */
  private async dissolveCycles(): Promise<ReturnType<CycleFixes['rest']>> {
    const { steps, isUnsafe, onStep } = this.options;
    while (this.dissolved?.version !== this.version) {
      const base = this.version;
      const mayChange = (file: string): boolean => this.mayChange(file);
      const fixes = new CycleFixes(base, this.job.config, this.findings(), { isUnsafe, steps, mayChange });
      const dissolver = new Dissolver(this.verifier, this.context, base, {
        allowance: this.allowance,
        isNamed: steps !== undefined,
        isUnsafe,
        onStep,
      });
      const { version, made, assumed } = await dissolver.dissolve([...fixes.planners.keys()], fixes.choose);
      this.version = version;
      this.fixed.push(...made);
      this.assumed.push(...assumed);
      const isLast = steps !== undefined || filesOnCycles(version) >= filesOnCycles(base);
      if (isLast) this.dissolved = { version, rest: fixes.rest(dissolver.refusals, made.length > 0) };
    }
    return this.dissolved.rest;
  }

  private findings(): Finding[] {
    const { job, version } = this;
    if (this.judged?.version !== version)
      this.judged = {
        version,
        findings: narrow(checkAnalysis(job, version.analysis), job.scope)
          .findings.filter((finding) => this.options.steps !== undefined || reachesMinPriority(job)(finding))
          .filter(this.options.selects ?? (() => true)),
      };
    return this.judged.findings;
  }

  private candidates(): Candidate[] {
    return candidatesOf(this.version.analysis.graph, this.findings()).filter(({ file }) => this.mayChange(file));
  }

  /** Fixtures and examples are often as they are on purpose, so a path into them has to be named. */
  private mayChange(file: string): boolean {
    const { scope } = this.job;
    const isSample = this.version.analysis.graph.byFile.get(file)?.role === 'sample';
    if (scope.length === 0) return !isSample;
    return scope.some((path) => isWithin(path, file) && (!isSample || roleByPath(`${path}/`) === 'sample'));
  }

  /** Verifies the candidates together, and keeps them if they pass. */
  private async attempt(candidates: readonly Candidate[]): Promise<Trial<Planned>> {
    const draft = new Draft(this.version.analysis, this.context);
    const fixes = this.plan(draft, candidates);
    if (fixes.length === 0) return { fixes, failures: [] };
    this.options.onStep?.(`Checking ${count(fixes.length, 'fix', 'fixes')} of ${fixes[0]!.candidate.rule}`);
    const next = await this.verifier.versionAfter(this.version, draft);
    const { version, failures } = await this.verifier.check(this.version, next, draft);
    if (failures.length === 0) {
      this.version = version;
      for (const { candidate, summary } of fixes) {
        this.fixed.push({ ...candidate, summary });
        this.made.set(candidate.id, (this.made.get(candidate.id) ?? 0) + 1);
      }
    }
    return { fixes, failures };
  }

  private plan(draft: Draft, candidates: readonly Candidate[]): Planned[] {
    const settled = new Set<string>();
    return candidates.flatMap((candidate) => {
      if (settled.has(candidate.id)) return [];
      try {
        if ((this.made.get(candidate.id) ?? 0) >= MAX_REPEATS) throw new Declined('fixing it does not make it go away');
        const change = candidate.plan(draft);
        const files = draft.apply(change);
        for (const name of change.settles) settled.add(idOf({ ...candidate, name }));
        return { candidate, files, summary: change.summary };
      } catch (error) {
        if (error instanceof Postponed) return [];
        this.refuse(candidate, reasonOf(error));
        return [];
      }
    });
  }

  private refuse({ id }: Candidate, reason: string): void {
    this.refusals.set(id, { reason, version: this.version });
  }
}
