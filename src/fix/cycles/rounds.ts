// Makes refactors in rounds, each on a new analysis: members leave their owners, declarations move, imports follow,
// and what nobody imports any more is no longer passed on. Only the end state has to be right.
import { isStarExport, takesOnlyTypes } from '../../analysis/plans/names-taken.js';
import type { Bypass } from '../../analysis/plans/options.js';
import { isRedirectable, mayTakeFrom } from '../../analysis/plans/redirects.js';
import { groupBy, memoize, unique, uniqueBy } from '../../base/collections.js';
import { isEdge, type Edge } from '../../graph/types.js';
import { Postponed, reasonOf } from '../decline.js';
import { Draft, type Change, type FixContext } from '../draft.js';
import type { Verifier, Version } from '../verify/try-out.js';
import { passedOn, planBypass } from './bypass.js';
import { planMockCarry } from './carry-mock.js';
import { planExtraction } from './extract-members.js';
import { planMove } from './move.js';
import { hasTypeFile, isStillNeeded, namesPassedOn, planDropExports, planExportBeside } from './re-exports.js';
import { extractionsOf, relocationOf, type Refactor } from './refactors.js';
import { planTypeOnly } from './type-only.js';

interface Task {
  refactor: Refactor;
  /** The same in every round. */
  id: string;
  /** The refactor is whole without it. */
  isOptional?: boolean;
  /** Its summary is that of the refactor. */
  isMain?: boolean;
  plan: () => Change;
}

/** Which importers stay behind. */
interface Limits {
  /** Only those in the move's group follow it. */
  isConfined: (move: Refactor) => boolean;
  pinned: ReadonlySet<Edge>;
}

const MAX_ROUNDS = 12;

export class Rounds {
  version: Version;
  /** All that has been made. */
  readonly draft: Draft;
  /** Once there is one, the version is not to be used. */
  readonly refusals = new Map<Refactor, string>();
  private readonly moves: Refactor[];

  constructor(
    private readonly verifier: Verifier,
    private readonly context: FixContext,
    base: Version,
    private readonly refactors: readonly Refactor[],
    private readonly limits: Limits,
  ) {
    this.version = base;
    this.draft = new Draft(base.analysis, context);
    this.moves = refactors.filter(({ newFile }) => newFile);
  }

  async make(): Promise<void> {
    const extractions = memoize(({ newFile }: Refactor) => extractionsOf(newFile!));
    await this.run((draft) =>
      this.moves.flatMap((refactor) =>
        extractions(refactor).map((extraction) => ({
          refactor,
          id: `${refactor.newFile!.file} ${extraction.owner}`,
          plan: () => planExtraction(draft, extraction, (edge) => this.mayFollow(refactor, edge)),
        })),
      ),
    );
    await this.run((draft) =>
      this.moves.map((refactor) => ({
        refactor,
        id: refactor.newFile!.file,
        isMain: true,
        plan: () => planMove(draft, relocationOf(refactor.newFile!, extractions(refactor))),
      })),
    );
    await this.run((draft) =>
      uniqueBy([...this.importTasks(draft), ...this.mockTasks(draft), ...this.followingTasks(draft)], ({ id }) => id),
    );
    await this.run((draft) => this.tidyingTasks(draft));
  }

  /** A task whose file another has changed may have to wait for the next analysis. */
  private async run(tasksFor: (draft: Draft) => Task[]): Promise<void> {
    const done = new Set<string>();
    for (let round = 1, isWaiting = true; isWaiting && this.refusals.size === 0; round++) {
      const draft = new Draft(this.version.analysis, this.context);
      isWaiting = false;
      for (const { refactor, id, isOptional, isMain, plan } of tasksFor(draft).filter(({ id }) => !done.has(id))) {
        try {
          const change = plan();
          refactor.files.push(...draft.apply(change));
          if (isMain) refactor.summary ||= change.summary;
          done.add(id);
        } catch (error) {
          const mayWait = error instanceof Postponed && round < MAX_ROUNDS;
          if (mayWait) isWaiting = true;
          else if (isOptional) done.add(id);
          else
            this.refusals.set(
              refactor,
              error instanceof Postponed ? 'too many other changes are in its files' : reasonOf(error),
            );
        }
      }
      if (this.refusals.size > 0 || draft.contents.size === 0) return;
      this.version = await this.verifier.versionAfter(this.version, draft);
      this.draft.absorb(draft);
      for (const move of this.moves) {
        const { file } = move.newFile!;
        if (draft.origins.has(file) && !this.version.analysis.graph.byFile.has(file))
          this.refusals.set(move, `${file} would be ignored or excluded`);
      }
    }
  }

  /** Moved code has taken some of its file's imports along. */
  private edgesLike({ graph }: Draft, { from, to, kind, fact }: Edge): Edge[] {
    const files = [
      from.file,
      ...[...this.draft.origins].flatMap(([file, origin]) => (origin === from.file ? file : [])),
    ];
    const imports = files.flatMap((file) => graph.byFile.get(file)!.imports.filter(isEdge));
    const isTaken = ({ name }: { name: string }): boolean => fact.names.some((one) => one.name === name);
    return imports.filter((edge) => edge.to.file === to.file && edge.kind === kind && edge.fact.names.some(isTaken));
  }

  private importTasks(draft: Draft): Task[] {
    return this.refactors.flatMap((refactor) => {
      const [option] = refactor.options;
      if (option!.kind === 'move') return [];
      const isBypass = option!.kind === 'bypass';
      return this.edgesLike(draft, option!.edge)
        .filter((edge) => (isBypass ? passedOn(draft, edge).size > 0 : takesOnlyTypes(draft.graph, edge)))
        .map((edge) => ({
          refactor,
          id: idOf(edge),
          isMain: true,
          plan: () => (isBypass ? planBypass : planTypeOnly)(draft, edge),
        }));
    });
  }

  private mockTasks(draft: Draft): Task[] {
    return this.refactors.flatMap((refactor) => {
      const [option] = refactor.options;
      return (option!.kind === 'bypass' ? option!.carried : []).map((mock) => ({
        refactor,
        id: `mock ${mock.by.file} ${mock.of.file}`,
        plan: () => planMockCarry(draft, mock, (option as Bypass).sources[0]!),
      }));
    });
  }

  private followingTasks(draft: Draft): Task[] {
    const { graph } = draft;
    return [...groupBy(this.moves, ({ newFile }) => newFile!.origin.file)].flatMap(([origin, moves]) =>
      graph.byFile.get(origin)!.importers.flatMap((edge): Task[] => {
        if (isStarExport(edge))
          return moves
            .filter(({ newFile }) => newFile!.isUpward)
            .map((refactor) => ({
              refactor,
              id: `${idOf(edge)} ${refactor.newFile!.file}`,
              plan: () => planExportBeside(draft, edge, refactor.newFile!.file),
            }));
        const followed = moves.filter(
          (move) => passedOn(draft, edge, new Set([move.newFile!.file])).size > 0 && this.mayFollow(move, edge),
        );
        if (followed.length === 0) return [];
        const files = new Set(followed.map(({ newFile }) => newFile!.file));
        const isFor = ({ from, to }: Edge): boolean =>
          from.file === this.originOf(edge.from.file) && to.file === origin;
        const needing = followed.find(({ edges, newFile }) => newFile!.isUpward || edges.some(isFor));
        return [
          {
            refactor: needing ?? followed[0]!,
            id: idOf(edge),
            isOptional: !needing,
            plan: () => planBypass(draft, edge, files),
          },
        ];
      }),
    );
  }

  private mayFollow(move: Refactor, edge: Edge): boolean {
    const { graph, members, mocks, mayImport } = move.planner.context;
    const { origin, file, isUpward } = move.newFile!;
    const isInGroup = members.has(graph.byFile.get(this.originOf(edge.from.file))!);
    const isPinned = [...this.limits.pinned].some(
      ({ from, to }) => from.file === this.originOf(edge.from.file) && to === origin,
    );
    const isLeftAlone =
      this.limits.isConfined(move) ||
      mocks.isMocked(origin) ||
      edge.from.role === 'sample' ||
      edge.fact.specifier === origin.home?.name ||
      hasTypeFile(this.draft, origin);
    const target = { ...this.version.analysis.graph.byFile.get(origin.file)!, file };
    return (
      (isInGroup || isUpward || !isLeftAlone) &&
      !isPinned &&
      edge.from.file !== file &&
      isRedirectable(edge) &&
      mayTakeFrom(edge, target, mayImport)
    );
  }

  private tidyingTasks(draft: Draft): Task[] {
    const { graph } = draft;
    const before = this.draft.graph;
    const drops = [...groupBy(this.moves, ({ newFile }) => newFile!.origin)].flatMap(([old, moves]): Task[] => {
      const module = graph.byFile.get(old.file)!;
      const names = namesPassedOn(draft, module, new Set(moves.map(({ newFile }) => newFile!.file))).filter(
        (name) => !isStillNeeded(draft, module, name, !before.names.exportsOf(old).has(name)),
      );
      const plan = (): Change => planDropExports(draft, module, names);
      return names.length > 0 ? [{ refactor: moves[0]!, id: old.file, isOptional: true, plan }] : [];
    });
    // Some compilers keep an import whose last value has gone with the moved code.
    const emptied = this.moves.flatMap((refactor) => {
      const wasEmpty = ({ from, to }: Edge): boolean =>
        refactor.planner.group.edges.some(
          (old) => old.from.file === from.file && old.to.file === to.file && takesOnlyTypes(before, old),
        );
      return unique(refactor.files)
        .flatMap((file) => graph.byFile.get(file)!.imports.filter(isEdge))
        .filter(
          (edge) =>
            refactor.planner.context.members.has(before.byFile.get(edge.to.file)!) &&
            takesOnlyTypes(graph, edge) &&
            !wasEmpty(edge),
        )
        .map((edge) => ({ refactor, id: idOf(edge), isOptional: true, plan: () => planTypeOnly(draft, edge) }));
    });
    return [...drops, ...uniqueBy(emptied, ({ id }) => id)];
  }

  private originOf(file: string): string {
    return this.draft.origins.get(file) ?? file;
  }
}

function idOf({ from, to, fact }: Edge): string {
  return `${from.file} ${to.file} ${fact.names.map(({ name }) => name).join()}`;
}
