import type { Suggestion } from '../../src/engine/types.js';
import type { Graph } from '../../src/graph/graph.js';
import type { State } from '../../src/graph/state.js';

export const fixabilityOf: (graph: Graph, state: State) => Suggestion['fix'] = () => 'manual';
