import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { getOrCreate } from '../../src/base/collections.js';
import { refOfTarget, type Module } from '../../src/graph/types.js';
import type { BindingFact, Place, Write } from '../../src/model/facts.js';
import { displayName, type Ref } from '../../src/model/refs.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';

const MESSAGES = {
  missesSwap: (kept: string, read: string) =>
    `${kept} keeps what ${read} gave at load, so it never sees a replacement.`,
  missesSwapBy: (kept: string, read: string, swapper: string) =>
    `${kept} keeps what ${read} gave at load, so it never sees a replacement made by ${swapper}().`,
  singleton: (name: string) => `${name} is the singleton`,
  replaced: 'it is replaced here',
  readLate: (kept: string, read: string) => `Use ${read} where ${kept} is needed, or pass the value in as a parameter.`,
  useGetter: (kept: string, read: string) =>
    `Use ${read} where ${kept} is needed, as a static getter can, or pass the value in as a parameter.`,
} satisfies Messages;

/** A place where a singleton is swapped for another. */
interface Swap {
  module: Module;
  write: Write;
  /** The property of the binding, or '' for the binding itself. */
  key: string;
}

/** A read at load whose result a binding keeps. */
interface Capture extends Place {
  ref: Ref;
  keeper: string;
  /** Absent where the variable is copied without a call. */
  callText?: string;
}

export const capturedSingleton: Rule = {
  name: 'captured-singleton',
  description: 'A replaceable singleton that is copied at load, so that swapping it later has no effect.',
  defaultLevel: 'warn',
  check({ graph }) {
    const swaps = findSwaps(graph);

    return graph.modules
      .filter(({ isTest }) => !isTest)
      .flatMap((module) => capturesIn(graph, module).flatMap((capture) => check(graph, module, capture, swaps)));
  },
};

/** Tests count here: a double that a test installs is the usual swap. */
function findSwaps({ modules, names }: AnalysedGraph): Map<BindingFact, Swap[]> {
  const swaps = new Map<BindingFact, Swap[]>();
  for (const module of modules) {
    for (const write of module.facts.writes) {
      const target = write.how === 'assign' && !write.ifUnset ? names.resolve(module, write.ref) : undefined;
      if (target?.kind === 'binding' && target.path.length <= 1)
        getOrCreate(swaps, target.binding, () => []).push({ module, write, key: target.path.join() });
    }
  }
  return swaps;
}

function capturesIn(graph: AnalysedGraph, module: Module): Capture[] {
  const captures: Capture[] = [];
  for (const { ref, keptIn, how, text, line, column } of graph.calls.madeAtLoad(module))
    if (keptIn && how === 'call') captures.push({ ref, keeper: keptIn, callText: text, line, column });
  for (const { name, kind, value, line, column } of module.facts.bindings)
    if (value?.kind === 'alias' && (kind === 'const' || kind === 'static'))
      captures.push({ ref: value.ref, keeper: name, line, column });
  return captures;
}

function check(
  graph: AnalysedGraph,
  module: Module,
  capture: Capture,
  swaps: Map<BindingFact, Swap[]>,
): RuleFinding | [] {
  const { names } = graph;
  const source = names.declarationOf(module, capture.ref);
  const target = capture.callText === undefined ? source : names.resolve(module, capture.ref);
  if (target?.kind !== 'binding') return [];
  const name = refOfTarget(target);
  const accessor = target.module.facts.accessors.find((candidate) => candidate.function === name);
  const isCopy =
    capture.callText === undefined && target.path.length === 0 && target.binding.value?.kind !== 'accessor';
  const held = isCopy ? target : accessor && names.declarationOf(target.module, accessor.returns);
  if (held?.kind !== 'binding') return [];
  const singleton = held.binding;
  // Numbers, strings and flags are settings; keeping their first value is often the point.
  if (singleton.value?.kind === 'primitive') return [];

  const swappers = (swaps.get(singleton) ?? []).filter(
    (swap) => swap.key === held.path.join() && (swap.module !== target.module || swap.write.within !== name),
  );
  const keeper = names.bindingsOf(module).get(capture.keeper);
  // A copy that is assigned again is being kept up to date, and one beside its original is a saved default.
  if (
    swappers.length === 0 ||
    keeper === singleton ||
    (keeper && swaps.get(keeper)?.some(({ key }) => key === '')) ||
    (isCopy && target.module === module)
  )
    return [];

  const symbol = capture.callText ?? displayName(name);
  const read = capture.callText === undefined ? symbol : `${symbol}()`;
  const kept = displayName(capture.keeper);
  const swapper = swappers[0]!.write.within;
  return {
    ...locate(module, capture),
    symbol,
    message: swapper ? MESSAGES.missesSwapBy(kept, read, displayName(swapper)) : MESSAGES.missesSwap(kept, read),
    related: [
      evidence(target.module, singleton, MESSAGES.singleton(displayName(singleton.name))),
      ...swappers.map(({ module: at, write }) => evidence(at, write, MESSAGES.replaced)),
    ],
    suggestions: [manual(keeper?.kind === 'static' ? MESSAGES.useGetter(kept, read) : MESSAGES.readLate(kept, read))],
    data: { keptIn: kept, singleton: displayName(singleton.name) },
  };
}
