// A version of the project with its analysis, and the checks that let one follow another.
import { partition, unique } from '../../base/collections.js';
import type { Config } from '../../config/config.js';
import { analyseImports, loadAllPrograms, withLoadOrder, type Analysis } from '../../engine/analyse.js';
import { checkAnalysis } from '../../engine/check-project.js';
import type { Job } from '../../engine/job.js';
import type { Finding } from '../../model/report.js';
import type { FileSource } from '../../project/file-source.js';
import { overlay } from '../../project/overlay.js';
import { Draft, type FixContext } from '../draft.js';
import { newCycles, newEarlyReads, newErrors, newProblems, newStaleImports } from './analysis.js';
import { harmToOtherBuilds } from './builds.js';
import { isTypeChecked, newCompilerErrors } from './compiler.js';
import { reorderedEffects } from './effect-order.js';
import type { Failure } from './failure.js';
import { newLinkErrors } from './linking.js';
import { pickedUpFiles } from './new-files.js';
import { CompilerPrograms } from './program.js';

export interface Version {
  /** The contents of the files that differ from the disk. */
  changes: ReadonlyMap<string, Buffer>;
  analysis: Analysis;
}

export class Verifier {
  private programs: CompilerPrograms | undefined;
  private readonly findings = new WeakMap<Version, Finding[]>();

  /** `fullConfig` has the rules that `--only` left out, whose errors a fix may not cause either. */
  constructor(
    private readonly job: Job,
    private readonly fullConfig: Config,
    private readonly disk: FileSource,
    private readonly context: FixContext,
  ) {}

  /** Its load order is not simulated until it is checked. */
  async versionAfter(base: Version, draft: Draft): Promise<Version> {
    const changes = new Map([...base.changes, ...draft.contents]);
    const analysis = await analyseImports(this.job, overlay(this.disk, changes));
    await loadAllPrograms(this.job, analysis);
    return { changes, analysis };
  }

  /**
   * What is wrong with the version that a draft leads to. The expensive checks run only if the others find nothing.
   * With `assume`, a side effect may come at another moment, and it is told of that.
   */
  async check(
    base: Version,
    planned: Version,
    draft: Draft,
    assume?: (failure: Failure) => void,
  ): Promise<{ version: Version; failures: Failure[] }> {
    const before = base.analysis;
    const changed = [...draft.contents.keys()];
    const [old, next] = [new Draft(before, this.context), new Draft(planned.analysis, this.context)];
    const early = firstFailures([
      () => newProblems(before, planned.analysis),
      () => newLinkErrors(before.graph, planned.analysis.graph, changed, draft.origins),
      () => pickedUpFiles(before, planned.analysis, changed),
      () => newCycles(old.graph, next.graph),
      () => {
        const [assumed, others] = partition(
          reorderedEffects(old, next, draft),
          ({ isOfOrder }) => !!assume && !!isOfOrder,
        );
        for (const failure of assumed) assume!(failure);
        return others;
      },
    ]);
    if (early.length > 0) return { version: planned, failures: early };

    const after = await withLoadOrder(this.job, planned.analysis);
    const version = { ...planned, analysis: after };
    const failures = firstFailures([
      () => [
        ...newProblems(before, after),
        ...newEarlyReads(before.graph, after.graph, changed),
        ...newStaleImports(before.graph, after.graph),
        ...harmToOtherBuilds(before, after, changed),
      ],
      () => newErrors(this.findingsOf(base), this.findingsOf(version)),
      () => newCompilerErrors((this.programs ??= new CompilerPrograms()), before, after, affectedBy(draft)),
    ]);
    return { version, failures };
  }

  private findingsOf(version: Version): Finding[] {
    if (!this.findings.has(version))
      this.findings.set(
        version,
        checkAnalysis({ ...this.job, config: this.fullConfig, skipsPlans: true }, version.analysis).findings,
      );
    return this.findings.get(version)!;
  }
}

function firstFailures(checks: readonly (() => Failure[])[]): Failure[] {
  for (const check of checks) {
    const failures = check();
    if (failures.length > 0) return failures;
  }
  return [];
}

/** The changed files and their barrels, and those that the compiler checks against exports whose types may differ. */
function affectedBy(draft: Draft): string[] {
  const importers = [...draft.reshaped].flatMap((file) =>
    draft.graph.byFile.get(file)!.importers.map(({ from }) => from.file),
  );
  return unique([
    ...[...draft.contents.keys()].flatMap((file) => [file, ...draft.withBarrels(file)]),
    ...importers.filter((file) => isTypeChecked(draft.project, file)),
  ]);
}
