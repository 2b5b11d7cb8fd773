// The runs of the simulation on one group, each made once, within one budget.
import { memoize } from '../../base/collections.js';
import type { Reach } from '../../graph/reach.js';
import { isEdge, type Module, type ProgramStart } from '../../graph/types.js';
import type { Program } from '../../model/program.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import { planOf, type ModulePlan } from './interpreter/module-plan.js';
import type { World } from './interpreter/machine.js';
import { simulate, type Outcome } from './interpreter/run.js';
import { withBarrels } from './loading.js';
import { isReplayable } from './replayable.js';
import { comesAfterLoad } from './ways-in.js';

/** Steps for one run, and for all runs on a group: a fixed allowance, and a share that grows with its size. */
const RUN_ALLOWANCE = 5_000_000;
const GROUP_ALLOWANCE = 60_000_000;
const STEPS_PER_ITEM = 50;

export interface SharedWorld extends Pick<World, 'names' | 'footprint' | 'slotsOf' | 'changesTo' | 'unset'> {
  /** Undefined if it has not been loaded yet, and null if the file cannot be simulated. */
  programOf: (module: Module) => Program | null | undefined;
  /** One object for all loaders that are equal. */
  firstAlike: (loader: Loader) => Loader;
}

export interface Conditions {
  loader: Loader;
  mocked?: ReadonlySet<Module>;
  /** Modules outside the group that have loaded before. */
  preloaded?: readonly Module[];
}

export class SimulationRunner {
  readonly members: ReadonlySet<Module>;
  /** The members, and the modules below them that a top-level `await` holds up. */
  private readonly inPlay: ReadonlySet<Module>;
  private readonly maxSteps: number;
  private readonly allowance: number;
  private budget: number;
  private readonly outcomes = memoize<Loader, Map<string | ProgramStart, { outcome: Outcome; lacks: Module[] }>>(
    () => new Map(),
  );

  private readonly plans = memoize<ReadonlySet<Module>, (loader: Loader) => Map<Module, ModulePlan>>(() =>
    memoize(() => new Map()),
  );
  /** The files whose programs a run lacked. It is made again once they are there. */
  readonly missing = new Set<Module>();

  constructor(
    private readonly group: Group,
    private readonly shared: SharedWorld,
    asynchronous: Reach,
  ) {
    this.members = new Set(group.modules);
    const inPlay = new Set(group.modules);
    for (const { imports } of asynchronous.modules.length > 0 ? inPlay : []) {
      for (const { to, kind } of imports) if (to && kind === 'load' && asynchronous.has(to)) inPlay.add(to);
    }
    this.inPlay = inPlay;
    const share = STEPS_PER_ITEM * (group.modules.length + group.edges.length);
    this.maxSteps = RUN_ALLOWANCE + share;
    this.budget = this.allowance = GROUP_ALLOWANCE + share;
  }

  /** The part of the group's budget that is used. */
  get spent(): number {
    return 1 - this.budget / this.allowance;
  }

  get isSpent(): boolean {
    return this.budget <= 0;
  }

  readonly canReplay = memoize(
    (loader: Loader): boolean =>
      ![...this.inPlay].some(({ facts }) => facts.awaitsAtLoad) && isReplayable(this.group, loader),
  );

  firstAlike(loader: Loader): Loader {
    return this.shared.firstAlike(loader);
  }

  /** For work on the group other than runs. */
  spend(steps: number): void {
    this.budget -= steps;
  }

  /** One run shows whether any could go wrong, except where it does not load the whole group. */
  probe(loader: Loader): Pick<Outcome, 'dependsOnOrder' | 'replacesExports' | 'actors'> {
    const { dependsOnOrder, isCutShort, replacesExports, actors } = this.from(this.group.modules[0]!, {
      loader: withBarrels(loader),
    });
    return { dependsOnOrder: dependsOnOrder || isCutShort || loader.inlines !== undefined, replacesExports, actors };
  }

  /** Loads a file of the group first. */
  from(first: Module, { loader: given, mocked: allMocked, preloaded = [] }: Conditions): Outcome {
    const loader = this.shared.firstAlike(given);
    const mocked = new Set([...(allMocked ?? [])].filter((module) => this.inPlay.has(module)));
    const key = [[first], [...mocked], preloaded].map((modules) => modules.map(({ id }) => id).join()).join(' ');
    return this.run(key, [first], { inPlay: this.inPlay, loader, mocked }, preloaded);
  }

  /** Runs the files of the group one after another, in its order. */
  inTurn(loader: Loader, preloaded: readonly Module[]): Outcome {
    return this.run('', this.group.modules, { inPlay: this.members, loader, mocked: new Set() }, preloaded);
  }

  /** Runs the start itself, and all that lies between it and the group. */
  whole(start: ProgramStart, reach: Reach): Outcome {
    const { sequence, loader, mocked } = start;
    const firsts = sequence.filter((module) => reach.has(module));
    const inPlay = new Set([...firsts, ...this.inPlay]);
    for (const module of inPlay) {
      // Asked for now, so that all of them are parsed in one round.
      if (this.shared.programOf(module) === undefined) this.missing.add(module);
      for (const edge of module.imports.filter(isEdge)) {
        if (edge.kind !== 'type' && !comesAfterLoad(edge) && reach.has(edge.to)) inPlay.add(edge.to);
      }
    }
    return this.run(
      start,
      firsts,
      { inPlay, loader, mocked, isWholeStart: true },
      sequence.filter((module) => !reach.has(module)),
    );
  }

  private run(
    key: string | ProgramStart,
    firsts: Module[],
    own: Pick<World, 'inPlay' | 'loader' | 'mocked' | 'isWholeStart'>,
    preloaded: readonly Module[],
  ): Outcome {
    const { inPlay, loader } = own;
    const known = this.outcomes(loader).get(key);
    if (known && !known.lacks.some((module) => this.shared.programOf(module) !== undefined)) return known.outcome;

    const plans = this.plans(inPlay)(loader);
    const lacks: Module[] = [];
    const plan = (module: Module): ModulePlan => {
      const program = this.shared.programOf(module);
      const made = planOf(module, program ?? undefined, this.shared.footprint.touchedIn(module), loader, inPlay);
      if (program === undefined) lacks.push(module);
      else plans.set(module, made);
      return made;
    };
    const world = {
      ...this.shared,
      ...own,
      // They serve replay, and tell a probe which files act.
      skipsSummaries: !this.canReplay(loader) && firsts[0] !== this.group.modules[0],
      planOf: (module: Module) => plans.get(module) ?? plan(module),
    };
    const outcome = simulate(firsts, world, this.maxSteps, preloaded);
    // They hold on to all that the run has made.
    if (!this.canReplay(loader)) outcome.summaries = undefined;
    for (const module of lacks) this.missing.add(module);
    this.outcomes(loader).set(key, { outcome, lacks });
    this.budget -= outcome.steps + inPlay.size - (known ? known.outcome.steps + inPlay.size : 0);
    return outcome;
  }
}
