import * as v from 'valibot';
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { planCuts, type Cut } from '../../src/analysis/cuts/cuts.js';
import { findGroups, type Group } from '../../src/analysis/cycles/groups.js';
import { shortestCycle } from '../../src/analysis/cycles/shortest.js';
import { unique } from '../../src/base/collections.js';
import { described, oneOf, strict } from '../../src/base/validation.js';
import { describeEdge, namesCarried } from '../../src/graph/edge-wording.js';
import type { Edge } from '../../src/graph/types.js';
import { RISKS, type Risk } from '../../src/model/risk.js';
import { isComponentFile } from '../../src/project/file-kinds.js';
import { evidence, locate, type Rule, type RuleFinding } from '../rule.js';
import { adviceFor } from './advice.js';
import { assess, type Assessment } from './risk.js';

interface Options {
  include: ('type' | 'lazy')[];
  minRisk: Risk;
}

const LONGEST_CYCLE_SHOWN = 100;

export const circularImport: Rule<Options> = {
  name: 'circular-import',
  description: 'Files that load each other.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  exemptsImports: true,
  options: strict({
    include: v.optional(described(v.array(oneOf(['type', 'lazy'])), 'Also count erased or lazy imports.'), []),
    minRisk: v.optional(described(oneOf(RISKS), 'Report only groups with this risk or a graver one.'), 'deferred'),
  }),
  check({ graph, options, isExempt }) {
    const edges = graph.edges(['load', ...options.include]).filter((edge) => !isRecursiveComponent(edge));
    // Only imports on a cycle are asked about, so that a comment on any other import shows up as unused.
    const cyclic = findGroups(graph.modules, edges).flatMap((group) => group.edges);
    const groups = findGroups(
      graph.modules,
      cyclic.filter((edge) => !isExempt(edge)),
    );
    const verdictOf = new Map(
      graph.loadOrder.flatMap((verdict) => verdict.modules.map((module) => [module, verdict] as const)),
    );
    return groups.flatMap((group) => {
      const assessment = assess(group.modules, unique(group.modules.flatMap((module) => verdictOf.get(module) ?? [])));
      // A risk that is low only as far as it was checked, or only until load has ended, is not tolerated.
      const isTolerated =
        RISKS.indexOf(assessment.risk) > RISKS.indexOf(options.minRisk) &&
        assessment.unchecked === 0 &&
        !assessment.hasStaleImports;
      return isTolerated ? [] : report(graph, group, assessment);
    });
  },
};

/** A component that renders itself has to import itself. */
function isRecursiveComponent({ from, to }: Edge): boolean {
  return from === to && isComponentFile(from.file);
}

function describeCut({ edge, remedy }: Cut): object {
  const { line, column, specifier } = edge.fact;
  return { from: edge.from.file, to: edge.to.file, line, column, specifier, names: namesCarried(edge), remedy };
}

function report(graph: AnalysedGraph, group: Group, assessment: Assessment): RuleFinding {
  const { modules, edges } = group;
  const { risk, unsafeEntries, unchecked, explanation } = assessment;
  const { cycle, isProven } = shortestCycle(group);
  const plan = planCuts(graph, group);
  const subject =
    modules.length === 1 ? `${modules[0]!.file} imports itself` : `${modules.length} files load each other`;
  const cure =
    plan.cuts.length > 1 ? ` Cutting ${plan.cuts.length} of their ${edges.length} imports dissolves the group.` : '';
  const caveat = plan.isBounded || !isProven ? ' The search for short cycles and few cuts was bounded.' : '';
  return {
    ...locate(cycle[0]!.from, cycle[0]!.fact),
    message: `${subject}. Risk: ${risk}; ${explanation}${cure}${caveat}`,
    related: [
      ...assessment.related,
      ...cycle.slice(0, LONGEST_CYCLE_SHOWN).map((edge) => evidence(edge.from, edge.fact, describeEdge(edge))),
    ],
    suggestions: [...plan.cuts, ...plan.alternative].map((cut, index) => ({
      title: `${index < plan.cuts.length ? '' : 'Or, in place of the manual steps: '}${adviceFor(graph, cut)}`,
      fix: cut.isAutomatic ? 'safe' : 'manual',
    })),
    data: {
      files: modules.map(({ file }) => file),
      cycle: cycle.map(({ from }) => from.file),
      imports: edges.map(({ from, to, fact }) => ({ from: from.file, to: to.file, line: fact.line })),
      risk,
      unsafeEntries,
      cuts: plan.cuts.map(describeCut),
      ...(plan.alternative.length > 0 && { alternativeCuts: plan.alternative.map(describeCut) }),
      cutsAreMinimum: plan.isMinimum,
      bounded: unchecked > 0 || plan.isBounded || !isProven,
    },
    rank: RISKS.indexOf(risk),
  };
}
