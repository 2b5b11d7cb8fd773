// What a piece of state costs: what can go wrong with it, who writes it, and what tests have to do about it.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { isOnlyForTests } from '../../src/analysis/state/caches.js';
import type { Defect } from '../../src/analysis/state/defect.js';
import { shareProgram } from '../../src/analysis/state/owners.js';
import type { Change, State } from '../../src/analysis/state/state.js';
import { unique } from '../../src/base/collections.js';
import type { LinkedUse } from '../../src/graph/graph.js';
import type { Module } from '../../src/graph/types.js';
import { BOX_KEYS } from '../../src/libraries/settings.js';
import type { BindingFact, Place } from '../../src/model/facts.js';
import type { Priority } from '../../src/model/priority.js';
import { COMPUTED_KEY } from '../../src/model/refs.js';
import type { StateKind } from './kinds.js';

export interface Cost {
  priority: Priority;
  /** Other modules that write it, themselves or through a setter. */
  writers: Module[];
  /** A test that has to put it back. */
  resetBy?: { module: Module; place: Place };
}

/** These do harm only after a failure, or after a long time. */
const LATENT_KINDS: readonly StateKind[] = ['cached-failure', 'unbounded-table'];
/** Nobody outside sees these change. */
const CONTAINED_KINDS: readonly StateKind[] = ['cache', 'counter', 'lazy-instance'];

/** A store or a ref exists to be written from anywhere. */
function isIdiom({ store, changes, binding }: State): boolean {
  const isBox = binding.value?.kind === 'call' && changes.every(({ path }) => BOX_KEYS.test(path[0] ?? ''));
  return store !== undefined || (isBox && changes.length > 0);
}

export class Costs {
  private readonly writtenByTests = new Map<BindingFact, Cost['resetBy']>();

  constructor(private readonly graph: AnalysedGraph) {
    for (const module of graph.modules.filter(({ isTest }) => isTest)) {
      for (const write of module.facts.writes) {
        const target = graph.names.resolve(module, write.ref);
        if (
          target?.kind === 'binding' &&
          (write.how !== 'call' || write.method === 'clear') &&
          !target.path.includes(COMPUTED_KEY)
        )
          this.writtenByTests.set(target.binding, { module, place: write });
      }
    }
  }

  of(state: State, kind: StateKind, defect: Defect | undefined): Cost {
    const { module, changes } = state;
    const { roles } = this.graph;
    const setters = changes.filter(
      ({ how, usesArguments, ifUnset, path, isKeptInside }) =>
        how === 'assign' &&
        usesArguments &&
        !ifUnset &&
        !(isKeptInside && !this.graph.isExported(state.binding)) &&
        !path.includes(COMPUTED_KEY),
    );
    // A method that is added at load completes an object.
    const direct = changes
      .filter(({ how, site, isFunction }) => (how === 'call' ? !state.instance : !(site.atLoad && isFunction)))
      .map((change) => change.module);
    // Files that add themselves to a list as they load only register.
    const setterCalls = this.callsOf(state, setters).filter(({ use }) => !(use.atLoad && kind === 'registry'));
    const writers = unique([...direct, ...setterCalls.map((call) => call.module)]).filter(
      (writer) => writer !== module && roles.ships(writer),
    );
    // A test that sets an instance up is more likely to work on a mock.
    const resetBy = state.instance ? undefined : this.resetOf(state);
    const cost = { writers, resetBy };

    if (defect) {
      const isMilder = LATENT_KINDS.includes(kind) || defect.isOnClient || defect.seemsMeant;
      return { ...cost, priority: isMilder ? 'normal' : 'high' };
    }
    if (kind === 'ignored-arguments') return { ...cost, priority: this.harmOfIgnoring(state) };
    if (isIdiom(state)) return { writers, priority: 'low' };
    // What a single module sets through a setter has one owner.
    const isShared =
      !CONTAINED_KINDS.includes(kind) &&
      (direct.includes(writers[0]!) || (writers.length > 1 && shareProgram(this.graph, writers)));
    return { ...cost, priority: resetBy || isShared ? 'normal' : 'low' };
  }

  /** Only callers that are seen to differ show that it goes wrong today. */
  private harmOfIgnoring(state: State): Priority {
    const { graph } = this;
    const makings = state.changes.filter(({ ifUnset }) => ifUnset);
    const calls = this.callsOf(state, makings).filter(({ module }) => !module.isTest);
    const giving = calls.filter(({ use }) => !use.isBare || use.count);
    const varies = ({ module, use }: LinkedUse): boolean =>
      !!use.count || (use.passes ?? []).some((origins) => graph.requests.trailOf(module, use, origins));
    // What the product tears down is made again from the next arguments.
    const isReset = state.changes.some((change) => change.isEmptying && !isOnlyForTests(graph, change));
    if (giving.length > 1 || giving.some(varies)) return isReset ? 'normal' : 'high';
    if (isReset) return 'low';
    if (calls.length === 0) return 'high';
    return giving[0]?.use.passes ? 'normal' : 'low';
  }

  /** The calls, anywhere, of the functions in which the state's own module makes these changes. */
  private callsOf({ module }: State, changes: readonly Change[]): LinkedUse[] {
    const { graph } = this;
    const functions = unique(
      changes.flatMap((change) => (change.module === module && !change.site.nested && change.site.within) || []),
    );
    return functions.flatMap((name) => {
      const target = graph.names.resolve(module, name);
      if (target?.kind !== 'binding') return [];
      return graph
        .usesOf(target.binding)
        .filter(({ use, path }) => use.how === 'call' && path.join() === target.path.join());
    });
  }

  /** By a write of its own, or through a function that only tests call. */
  private resetOf(state: State): Cost['resetBy'] {
    const resets = state.changes.filter(
      ({ how, method, ifUnset, usesArguments }) =>
        method === 'clear' || (how === 'assign' && !ifUnset && !usesArguments),
    );
    const forTests = resets
      .map((change) => this.callsOf(state, [change]))
      .find((calls) => calls.length > 0 && calls.every(({ module }) => module.isTest));
    return forTests ? { module: forTests[0]!.module, place: forTests[0]!.use } : this.writtenByTests.get(state.binding);
  }
}
