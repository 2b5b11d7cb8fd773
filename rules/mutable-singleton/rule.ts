import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { stepsIn } from '../../src/analysis/calls/request-data.js';
import { findDefects } from '../../src/analysis/state/defects.js';
import type { State } from '../../src/analysis/state/state.js';
import { groupBy } from '../../src/base/collections.js';
import { listOption, oneOf, strict } from '../../src/base/validation.js';
import { PRIORITIES } from '../../src/model/priority.js';
import { displayName, isBelow } from '../../src/model/refs.js';
import { evidence, locate, type Rule, type RuleFinding } from '../rule.js';
import { adviceFor, type Judged } from './advice.js';
import { fixabilityOf } from './fixability.js';
import { classify, STATE_KINDS, type StateKind } from './kinds.js';
import { MESSAGES } from './messages.js';
import { Costs } from './priority.js';
import { consumersOf, describeChanges, describeDefect, describeState } from './wording.js';

export const mutableSingleton: Rule<{ allow: StateKind[] }> = {
  name: 'mutable-singleton',
  description: 'Module-level or static state that can change after load.',
  defaultLevel: 'warn',
  options: strict({
    allow: listOption('Kinds of state that are not reported.', oneOf(STATE_KINDS)),
  }),
  check({ graph, options }) {
    const defects = new Map(findDefects(graph).map((defect) => [defect.state.binding, defect]));
    const states = [
      ...graph.state.all().filter(({ binding }) => !defects.has(binding)),
      ...[...defects.values()].map(({ state }) => state),
    ];
    const costs = new Costs(graph);
    const judged = states.flatMap((state): Judged[] => {
      const defect = defects.get(state.binding);
      const kind = classify(state, defect);
      return state.module.isTest || options.allow.includes(kind)
        ? []
        : [{ state, kind, defect, cost: costs.of(state, kind, defect) }];
    });
    // The state of one file that costs alike belongs together. A bug stands alone.
    const topicOf = ({ state, cost, defect }: Judged): string =>
      (defect && !defect.seemsMeant) || cost.priority === 'high'
        ? `${state.module.file} ${state.binding.name}`
        : `${state.module.file} ${cost.priority}${defect ? ' kept' : ''}`;
    return [...groupBy(judged, topicOf)].flatMap(([topic, together]) => {
      const advice = adviceFor(graph, together);
      return together.map((one) => report(graph, one, advice, topic));
    });
  },
};

function report(
  graph: AnalysedGraph,
  { state, kind, defect, cost }: Judged,
  advice: string,
  topic: string,
): RuleFinding {
  const { priority, writers, resetBy } = cost;
  const consumers = consumersOf(graph, state);
  const reset = resetBy ? [evidence(resetBy.module, resetBy.place, MESSAGES.resetHere)] : [];
  // No caller could tell its own copy of such a cache from the shared one.
  const isPrivateCache = kind === 'cache' && priority === 'low' && !graph.isExported(state.binding);
  return {
    ...locate(state.module, state.binding),
    symbol: displayName(state.binding.name),
    priority,
    topic,
    message: defect ? describeDefect(defect) : describeState(state, kind, cost),
    related: defect
      ? stepsIn(defect.trail).map(({ module, place, message }) => evidence(module, place, message))
      : [...reset, ...describeChanges(state)],
    suggestions: [{ title: advice, fix: defect || isPrivateCache ? 'manual' : fixabilityOf(graph, state) }],
    data: {
      kind,
      consumers,
      writers: writers.map(({ file }) => file),
      ...(defect && !defect.seemsMeant && { isDefect: true }),
    },
    // The state that most modules write couples the most code.
    rank: PRIORITIES.indexOf(priority) - 1 + (defect ? 0 : 1 / (2 + writers.length + (resetBy ? 2 : 0))),
    yieldsTo: defect ? [] : moreSpecificFindings(graph, state),
  };
}

/** The call that makes the value, and the class that holds it, may each have a finding that says more. */
function moreSpecificFindings(graph: AnalysedGraph, { module, binding }: State): RuleFinding['yieldsTo'] {
  const makers = graph.calls.madeAtLoad(module).filter(({ keptIn }) => keptIn === binding.name);
  const holders = module.facts.classes.filter(({ name, statics }) => statics && isBelow(binding.name, name));
  return [
    ...makers.flatMap((use) =>
      ['captured-singleton', 'import-side-effect'].map((rule) => ({ rule, ...locate(module, use) })),
    ),
    ...holders.map((fact) => ({ rule: 'static-only-class', ...locate(module, fact) })),
  ];
}
