import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Routine } from '../../src/analysis/calls/call-graph.js';
import type { LinkedClass } from '../../src/analysis/state/classes.js';
import { changesCollection } from '../../src/analysis/state/state.js';
import { uniqueBy } from '../../src/base/collections.js';
import type { Module } from '../../src/graph/types.js';
import type { SharedTestVariable, TestTouch, Write } from '../../src/model/facts.js';
import { COMPUTED_KEY, hasComputedKey, isBelow, joinRef, methodRef, type Ref } from '../../src/model/refs.js';
import { evidence, locate, manual, type Messages, type Rule, type RuleFinding } from '../rule.js';

const MESSAGES = {
  finding: (name: string, tests: number) =>
    `${tests} tests change ${name} and nothing resets it between them, so each depends on those that ran before it.`,
  calls: (method: string) => `a test calls .${method}()`,
  changes: 'a test changes it',
  reset: (name: string) => `Reset ${name} in beforeEach(), so that every test starts from the same state.`,
  create: (name: string) =>
    `Create ${name} in each test, or in beforeEach(), so that every test starts from the same state.`,
} satisfies Messages;

export const sharedTestState: Rule = {
  name: 'shared-test-state',
  description: 'State that several tests of a file change, with no reset between them.',
  defaultLevel: 'warn',
  check: ({ graph }) =>
    graph.modules.flatMap((module) =>
      module.facts.sharedTestVariables.flatMap((variable) => check(graph, module, variable)),
    ),
};

function check(graph: AnalysedGraph, module: Module, variable: SharedTestVariable): RuleFinding | [] {
  const changes = variable.touches.filter((touch) => isChange(graph, module, variable, touch));
  const firstOfEachTest = uniqueBy(changes, ({ test }) => test);
  const tests = firstOfEachTest.length;
  if (tests < 2) return [];
  const { name, value } = variable;
  return {
    ...locate(module, variable),
    symbol: name,
    appliesToNonProduction: module.role !== 'sample',
    // A seed, a counter, or a setting that each test makes for itself seldom fails a test that runs alone.
    priority:
      (value?.kind === 'primitive' || value?.kind === 'alias') && !changes.some(({ method }) => method)
        ? 'low'
        : 'normal',
    topic: module.file,
    message: MESSAGES.finding(name, tests),
    related: uniqueBy(firstOfEachTest, ({ line }) => line).map((touch) =>
      evidence(module, touch, touch.method ? MESSAGES.calls(touch.method) : MESSAGES.changes),
    ),
    suggestions: [manual(value?.kind === 'alias' ? MESSAGES.reset(name) : MESSAGES.create(name))],
    data: { tests },
  };
}

function isChange(graph: AnalysedGraph, module: Module, { value: own }: SharedTestVariable, touch: TestTouch): boolean {
  let [home, value, path] = [module, own, touch.path];
  if (own?.kind === 'alias') {
    const target = graph.names.resolve(module, joinRef(own.ref, ...path));
    if (target?.kind !== 'binding') return false;
    [home, value, path] = [target.module, target.binding.value, target.path];
    const resets = ({ module: at, name }: Routine): boolean =>
      at.facts.writes.some((write) => {
        const written = write.within === name && overwrites(write) ? graph.names.resolve(at, write.ref) : undefined;
        return (
          written?.kind === 'binding' &&
          written.binding === target.binding &&
          written.path.every((key, index) => [path[index], COMPUTED_KEY, 'length'].includes(key))
        );
      });
    if (routinesRunBy(graph, module, touch).some(resets)) return false;
  }
  const { method } = touch;
  if (method === undefined) return true;
  const instanceOf = value?.kind === 'new' && path.length === 0 ? graph.classes.at(home, value.callee) : undefined;
  if (!instanceOf) return changesCollection(value, path, method);
  return (
    graph.classes.effectOf(instanceOf, method)?.effect === 'accumulates' &&
    !routinesRunBy(graph, module, touch).some((routine) => visitsInstances(graph, routine, instanceOf))
  );
}

/** Sets or empties its target, whatever was there. Filling one key of a table is neither. */
function overwrites({ how, method, ref, ifUnset, usesArguments }: Write): boolean {
  if (how === 'call') return method === 'clear' || method === 'splice';
  return how !== 'update' && !ifUnset && !(usesArguments && hasComputedKey(ref));
}

/** The project's functions that a test's helpers are, or call. */
function routinesRunBy({ calls }: AnalysedGraph, module: Module, { helpers }: TestTouch): Routine[] {
  const routines = new Set<Routine>();
  const add = (from: Module, ref: Ref): void => {
    const callees = calls.calleesOf(from, { ref, how: 'call' });
    if (Array.isArray(callees)) for (const callee of callees) routines.add(callee);
  };
  for (const ref of helpers) add(module, ref);
  for (const routine of routines) for (const { ref } of calls.madeBy(routine)) add(routine.module, ref);
  return [...routines];
}

/** A class that keeps a list of its instances lets a helper reset them all. */
function visitsInstances({ calls, classes }: AnalysedGraph, routine: Routine, linked: LinkedClass): boolean {
  return classes.lineage(linked).some(({ module, fact }) => {
    if (module !== routine.module) return false;
    const lists = module.facts.writes.filter(
      ({ within, how }) => how === 'call' && within === methodRef(fact.name, 'constructor'),
    );
    const acts = [...calls.madeBy(routine), ...module.facts.writes.filter(({ within }) => within === routine.name)];
    return lists.some((list) => acts.some(({ ref }) => isBelow(ref, joinRef(list.ref, COMPUTED_KEY))));
  });
}
