import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { LinkedClass } from '../../src/analysis/state/classes.js';
import { changesCollection } from '../../src/analysis/state/state.js';
import { uniqueBy } from '../../src/base/collections.js';
import type { Module } from '../../src/graph/types.js';
import type { SharedTestVariable, TestTouch } from '../../src/model/facts.js';
import { joinRef, methodRef } from '../../src/model/refs.js';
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

function isChange(
  graph: AnalysedGraph,
  module: Module,
  { value: own, hooksCallImports }: SharedTestVariable,
  touch: TestTouch,
): boolean {
  let [home, value, path] = [module, own, touch.path];
  if (own?.kind === 'alias') {
    const target = graph.names.resolve(module, joinRef(own.ref, ...path));
    if (target?.kind !== 'binding') return false;
    [home, value, path] = [target.module, target.binding.value, target.path];
  }
  const { method } = touch;
  if (method === undefined) return true;
  const instanceOf = value?.kind === 'new' && path.length === 0 ? graph.classes.at(home, value.callee) : undefined;
  // A class that keeps a list of its instances lets any helper reset them.
  if (instanceOf && hooksCallImports && registersItself(instanceOf)) return false;
  return instanceOf
    ? graph.classes.effectOf(instanceOf, method)?.effect === 'accumulates'
    : changesCollection(value, path, method);
}

function registersItself({ module, fact }: LinkedClass): boolean {
  return module.facts.writes.some(
    ({ within, how }) => how === 'call' && within === methodRef(fact.name, 'constructor'),
  );
}
