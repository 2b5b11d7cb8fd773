// Plans and verifies fixes in memory, round after round, until none is left that can be made.
import { compareText } from '../base/collections.js';
import { causeOf } from '../base/errors.js';
import { isWithin } from '../base/paths.js';
import type { Config } from '../config/config.js';
import type { Analysis } from '../engine/analyse.js';
import { judge } from '../engine/check-project.js';
import type { Job } from '../engine/job.js';
import { reachesMinPriority } from '../engine/min-priority.js';
import { narrow } from '../engine/report.js';
import { candidatesOf, idOf, type Candidate, type Subject } from './candidates.js';
import { Declined, Postponed } from './decline.js';
import { Draft, type Workbench } from './draft.js';
import { Outsiders } from './outsiders.js';
import { createParser } from './syntax/parsed.js';
import { Verifier, type Version } from './verify/try-out.js';

export interface FixPlan {
  /** New contents by file. */
  changes: ReadonlyMap<string, Buffer>;
  fixed: (Subject & { summary: string })[];
  /** Attempted, but not proven. */
  declined: (Subject & { reason: string })[];
  /** Not attempted: `unsafe` without the flag, or `manual`. */
  left: Candidate[];
}

export interface FixOptions {
  isUnsafe: boolean;
  /** The configuration without `--only`. */
  fullConfig: Config;
}

interface Planned {
  candidate: Candidate;
  files: string[];
  summary: string;
}

/** Findings can share an id, so one may come up again. Past this, the rounds would not end. */
const MOST_REPEATS = 20;

export async function planFixes(job: Job, analysis: Analysis, options: FixOptions): Promise<FixPlan> {
  return new Planner(job, analysis, options).run();
}

class Planner {
  private version: Version;
  private readonly bench: Workbench;
  private readonly verifier: Verifier;
  private readonly fixed: FixPlan['fixed'] = [];
  /** A refusal holds for the version that it was given on: a later fix may remove its cause. */
  private readonly refusals = new Map<string, { reason: string; version: Version }>();
  private readonly made = new Map<string, number>();

  constructor(
    private readonly job: Job,
    analysis: Analysis,
    private readonly options: FixOptions,
  ) {
    this.version = { changes: new Map(), analysis };
    this.bench = { parse: createParser(), outsiders: new Outsiders(analysis) };
    this.verifier = new Verifier(job, options.fullConfig, analysis.project.source, this.bench);
  }

  async run(): Promise<FixPlan> {
    for (;;) {
      const candidates = this.candidates();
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
          declined: candidates
            .filter(isAllowed)
            .map((candidate) => ({ ...candidate, reason: this.refusals.get(candidate.id)!.reason }))
            .sort(byPlace),
          left: candidates.filter((candidate) => !isAllowed(candidate)),
        };
      }
      const { version } = this;
      const batch = next.filter(({ rule }) => rule === next[0]!.rule);
      await this.attempt(batch);
      const isStuck = this.version === version && batch.every(({ id }) => this.refusals.get(id)?.version !== version);
      if (isStuck)
        for (const candidate of batch) this.refuse(candidate, 'the code is not as the analysis describes it');
    }
  }

  private candidates(): Candidate[] {
    const { analysis } = this.version;
    const { scope } = this.job;
    const { findings } = narrow(judge(this.job, analysis), scope);
    const all = candidatesOf(analysis.graph, findings.filter(reachesMinPriority(this.job)));
    return all.filter(({ file }) => scope.length === 0 || scope.some((path) => isWithin(path, file)));
  }

  /** Verifies the candidates together. If that fails, the suspects are tried apart from the others, down to one. */
  private async attempt(candidates: readonly Candidate[]): Promise<void> {
    const draft = new Draft(this.version.analysis, this.bench);
    const planned = this.plan(draft, candidates);
    if (planned.length === 0) return;
    const { version, failures } = await this.verifier.tryOut(this.version, draft);
    if (failures.length === 0) {
      this.version = version;
      for (const { candidate, summary } of planned) {
        this.fixed.push({ ...candidate, summary });
        this.made.set(candidate.id, (this.made.get(candidate.id) ?? 0) + 1);
      }
      return;
    }
    if (planned.length === 1) return this.refuse(planned[0]!.candidate, failures[0]!.reason);

    const blamed = new Set(failures.flatMap(({ files }) => files));
    const suspects = planned.filter(({ files }) => files.some((file) => blamed.has(file)));
    const isTelling = suspects.length > 0 && suspects.length < planned.length;
    const later = isTelling ? suspects : planned.slice(planned.length >> 1);
    for (const part of [planned.filter((one) => !later.includes(one)), later])
      await this.attempt(part.map(({ candidate }) => candidate));
  }

  private plan(draft: Draft, candidates: readonly Candidate[]): Planned[] {
    const settled = new Set<string>();
    return candidates.flatMap((candidate) => {
      if (settled.has(candidate.id)) return [];
      try {
        if ((this.made.get(candidate.id) ?? 0) >= MOST_REPEATS)
          throw new Declined('fixing it does not make it go away');
        const change = candidate.plan(draft);
        const files = draft.apply(change);
        for (const name of change.settles) settled.add(idOf({ ...candidate, name }));
        return { candidate, files, summary: change.summary };
      } catch (error) {
        if (error instanceof Postponed) return [];
        // Code that a planner did not foresee costs that one fix, not the run.
        if (!(error instanceof Declined) && process.env.ARCHLINT_DEBUG) throw error;
        this.refuse(candidate, error instanceof Declined ? error.message : `planning it failed (${causeOf(error)})`);
        return [];
      }
    });
  }

  private refuse({ id }: Candidate, reason: string): void {
    this.refusals.set(id, { reason, version: this.version });
  }
}
