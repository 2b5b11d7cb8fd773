import * as v from 'valibot';
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Change, State } from '../../src/analysis/state/state.js';
import { described, oneOf, strict } from '../../src/base/validation.js';
import { displayName, isBelow } from '../../src/model/refs.js';
import { locate, type Rule, type RuleFinding } from '../rule.js';
import { fixabilityOf } from './fixability.js';
import { classify, GRAVE_KINDS, STATE_KINDS, type StateKind } from './kinds.js';
import { consumersOf, describeChanges, describeState, suggest } from './wording.js';

export const mutableSingleton: Rule<{ allow: StateKind[] }> = {
  name: 'mutable-singleton',
  description: 'Module-level or static state that can change after load.',
  defaultLevel: 'warn',
  options: strict({
    allow: v.optional(described(v.array(oneOf(STATE_KINDS)), 'Kinds of state that are not reported.'), []),
  }),
  check({ graph, options }) {
    const serving = graph.calls.servingRequests(graph.modules);
    const servesRequest = ({ module, site }: Change): boolean =>
      site.inRequest === true || (site.within !== undefined && serving.has(graph.calls.routine(module, site.within)));
    return graph.state.all().flatMap((state) => {
      const kind = classify(state, servesRequest);
      return state.module.isTest || options.allow.includes(kind) ? [] : [report(graph, state, kind)];
    });
  },
};

function report(graph: AnalysedGraph, state: State, kind: StateKind): RuleFinding {
  const consumers = consumersOf(graph, state);
  return {
    ...locate(state.module, state.binding),
    symbol: displayName(state.binding.name),
    message: describeState(state, kind),
    related: describeChanges(state),
    suggestions: [{ title: suggest(state, kind, consumers), fix: fixabilityOf(graph, state) }],
    data: { kind, consumers },
    // Likely bugs first, then the state that other modules write, which couples the most code.
    rank: GRAVE_KINDS.includes(kind) ? 0 : state.changes.some(({ module }) => module !== state.module) ? 1 : 2,
    yieldsTo: moreSpecificFindings(graph, state),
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
