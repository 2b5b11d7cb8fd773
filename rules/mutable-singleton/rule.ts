import * as v from 'valibot';
import { described, oneOf, strict } from '../../src/config/validation.js';
import { locate, type Rule, type RuleFinding } from '../../src/engine/rule.js';
import type { Graph } from '../../src/graph/graph.js';
import type { State } from '../../src/graph/state.js';
import { displayName } from '../../src/parse/refs.js';
import { fixabilityOf } from './fixability.js';
import { classify, STATE_KINDS, type StateKind } from './kinds.js';
import { consumersOf, describeChanges, describeState, suggest } from './wording.js';

export const mutableSingleton: Rule<{ allow: StateKind[] }> = {
  name: 'mutable-singleton',
  description: 'Module-level or static state that can change after load.',
  defaultLevel: 'warn',
  options: strict({
    allow: v.optional(described(v.array(oneOf(STATE_KINDS)), 'Kinds of state that are not reported.'), []),
  }),
  check: ({ graph, options }) =>
    graph.state.all().flatMap((state) => {
      const kind = classify(state);
      return state.module.isTest || options.allow.includes(kind) ? [] : [report(graph, state, kind)];
    }),
};

function report(graph: Graph, state: State, kind: StateKind): RuleFinding {
  const consumers = consumersOf(graph, state);
  return {
    ...locate(state.module, state.binding),
    symbol: displayName(state.binding.name),
    message: describeState(state, kind),
    related: describeChanges(state),
    suggestions: [{ title: suggest(state, kind, consumers), fix: fixabilityOf(graph, state) }],
    data: { kind, consumers },
    // State that other modules write couples the most code.
    rank: state.changes.some(({ module }) => module !== state.module) ? 0 : 1,
  };
}
