import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { LinkedClass } from '../../src/analysis/state/classes.js';
import { changesCollection } from '../../src/analysis/state/state.js';
import { groupBy } from '../../src/base/collections.js';
import { strict } from '../../src/base/validation.js';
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

export const sharedTestState: Rule<object> = {
  name: 'shared-test-state',
  description: 'State that several tests of a file change, with no reset between them.',
  defaultLevel: 'warn',
  options: strict({}),
  check: ({ graph }) =>
    graph.modules.flatMap((module) =>
      module.facts.sharedTestVariables.flatMap((variable) => check(graph, module, variable)),
    ),
};

function check(graph: AnalysedGraph, module: Module, variable: SharedTestVariable): RuleFinding[] {
  const changes = variable.touches.filter((touch) => isChange(graph, module, variable, touch));
  const byTest = [...groupBy(changes, ({ test }) => test).values()];
  if (byTest.length < 2) return [];
  const { name, value } = variable;
  return [
    {
      ...locate(module, variable),
      symbol: name,
      appliesToNonProduction: module.role !== 'sample',
      // A seed, a counter, or a setting that each test makes for itself seldom fails a test that runs alone.
      priority:
        (value?.kind === 'primitive' || value?.kind === 'alias') && !changes.some(({ method }) => method)
          ? 'low'
          : 'normal',
      topic: module.file,
      message: MESSAGES.finding(name, byTest.length),
      related: [
        ...groupBy(
          byTest.map(([first]) => first!),
          ({ line }) => line,
        ).values(),
      ].map(([first]) => evidence(module, first!, first!.method ? MESSAGES.calls(first!.method) : MESSAGES.changes)),
      suggestions: [manual(value?.kind === 'alias' ? MESSAGES.reset(name) : MESSAGES.create(name))],
      data: { tests: byTest.length },
    },
  ];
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
