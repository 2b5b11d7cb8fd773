import * as v from 'valibot';
import { described, oneOf, strict } from '../../src/config/validation.js';
import { evidence, locate, manual, type Rule, type RuleFinding } from '../../src/engine/rule.js';
import { findGroups, type Group } from '../../src/graph/cycles.js';
import { describeEdge } from '../../src/graph/describe.js';
import { shortestCycle } from '../../src/graph/routes.js';
import type { Edge } from '../../src/graph/types.js';

interface Options {
  include: ('type' | 'lazy')[];
}

export const circularImport: Rule<Options> = {
  name: 'circular-import',
  description: 'Files that load each other.',
  defaultLevel: 'error',
  exemptsImports: true,
  options: strict({
    include: v.optional(described(v.array(oneOf(['type', 'lazy'])), 'Also count erased or lazy imports.'), []),
  }),
  check({ graph, options, isExempt }) {
    const edges = graph.edges(['load', ...options.include]).filter((edge) => !isRecursiveComponent(edge));
    // Only imports on a cycle are asked about, so that a comment on any other import shows up as unused.
    const cyclic = findGroups(graph.modules, edges).flatMap((group) => group.edges);
    return findGroups(
      graph.modules,
      cyclic.filter((edge) => !isExempt(edge)),
    ).map(report);
  },
};

/** A component that renders itself has to import itself. */
function isRecursiveComponent({ from, to }: Edge): boolean {
  return from === to && /\.(vue|svelte|astro)$/.test(from.file);
}

function report(group: Group): RuleFinding {
  const { cycle } = shortestCycle(group);
  const first = cycle[0]!;
  return {
    ...locate(first.from, first.fact),
    message: `${group.modules.length} files load each other.`,
    related: cycle.map((edge) => evidence(edge.from, edge.fact, describeEdge(edge))),
    suggestions: [manual(`Remove the import of ${first.to.file} from ${first.from.file}.`)],
    data: { files: group.modules.map(({ file }) => file), cycle: cycle.map(({ from }) => from.file) },
  };
}
