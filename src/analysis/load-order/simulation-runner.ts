// The runs of the simulation on one group, each made once, within one budget.
import { getOrCreate, memoize } from '../../base/collections.js';
import { isEdge, type Module, type ProgramStart } from '../../graph/types.js';
import type { Program } from '../../model/program.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import { planOf } from './interpreter/module-plan.js';
import type { World } from './interpreter/machine.js';
import { simulate, type Outcome } from './interpreter/run.js';
import { comesAfterLoad } from './ways-in.js';

/** Steps for one run, and for all runs on a group: a fixed allowance, and a share that grows with its size. */
const RUN_ALLOWANCE = 5_000_000;
const GROUP_ALLOWANCE = 60_000_000;
const STEPS_PER_ITEM = 50;

export interface SharedWorld extends Pick<World, 'names' | 'footprint' | 'slotsOf'> {
  programOf: (module: Module) => Program | undefined;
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
  private readonly outcomes = memoize<Loader, Map<string, Outcome>>(() => new Map());

  private readonly plans = memoize((inPlay: ReadonlySet<Module>) =>
    memoize((loader: Loader) =>
      memoize((module: Module) =>
        planOf(module, this.shared.programOf(module), this.shared.footprint.touchedIn(module), loader, inPlay),
      ),
    ),
  );

  constructor(
    private readonly group: Group,
    private readonly shared: SharedWorld,
    asynchronous: ReadonlySet<Module>,
  ) {
    this.members = new Set(group.modules);
    const inPlay = new Set(group.modules);
    for (const { imports } of asynchronous.size > 0 ? inPlay : []) {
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

  /** One run shows whether any could go wrong, except where it does not load the whole group. */
  probe(loader: Loader): { dependsOnOrder: boolean; replacesExports: boolean } {
    const { dependsOnOrder, isCutShort, replacesExports } = this.from(this.group.modules[0]!, { loader });
    return { dependsOnOrder: dependsOnOrder || isCutShort || loader.inlines !== undefined, replacesExports };
  }

  /** Loads a file of the group first. */
  from(first: Module, { loader: given, mocked: allMocked, preloaded = [] }: Conditions): Outcome {
    const loader = this.shared.firstAlike(given);
    const mocked = new Set([...(allMocked ?? [])].filter((module) => this.inPlay.has(module)));
    const key = [[first], [...mocked], preloaded].map((modules) => modules.map(({ id }) => id).join()).join(' ');
    return getOrCreate(this.outcomes(loader), key, () =>
      this.run([first], { inPlay: this.inPlay, loader, mocked }, preloaded),
    );
  }

  /** Runs the start itself, and all that lies between it and the group. */
  whole({ sequence, loader, mocked }: ProgramStart, reach: ReadonlySet<Module>): Outcome {
    const firsts = sequence.filter((module) => reach.has(module));
    const inPlay = new Set([...firsts, ...this.inPlay]);
    for (const module of inPlay) {
      // Asked for now, so that all of them are parsed in one round.
      this.shared.programOf(module);
      for (const edge of module.imports.filter(isEdge)) {
        if (edge.kind !== 'type' && !comesAfterLoad(edge) && reach.has(edge.to)) inPlay.add(edge.to);
      }
    }
    return this.run(
      firsts,
      { inPlay, loader, mocked },
      sequence.filter((module) => !reach.has(module)),
    );
  }

  private run(
    firsts: Module[],
    own: Pick<World, 'inPlay' | 'loader' | 'mocked'>,
    preloaded: readonly Module[],
  ): Outcome {
    const outcome = simulate(
      firsts,
      { ...this.shared, ...own, planOf: this.plans(own.inPlay)(own.loader) },
      this.maxSteps,
      preloaded,
    );
    this.budget -= outcome.steps + own.inPlay.size;
    return outcome;
  }
}
