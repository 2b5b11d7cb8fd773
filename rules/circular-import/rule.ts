import * as v from 'valibot';
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { findGroups, type Group } from '../../src/analysis/cycles/groups.js';
import { shortestCycle } from '../../src/analysis/cycles/shortest.js';
import { GroupPlanner } from '../../src/analysis/plans/plan.js';
import { unique } from '../../src/base/collections.js';
import { described, listOption, oneOf, strict } from '../../src/base/validation.js';
import { describeEdge } from '../../src/graph/edge-wording.js';
import type { Edge } from '../../src/graph/types.js';
import { RISKS, type Risk } from '../../src/model/risk.js';
import { isComponentFile } from '../../src/project/file-kinds.js';
import { evidence, locate, sentences, type Rule, type RuleFinding } from '../rule.js';
import { adviceOn, summaryOf } from './advice.js';
import { describeCuts } from './cuts.js';
import { idiomOf } from './idioms.js';
import { MESSAGES } from './messages.js';
import { assess, type Assessment } from './risk.js';

interface Options {
  include: ('type' | 'lazy')[];
  minRisk: Risk;
}

const MAX_CYCLE_SHOWN = 100;

export const circularImport: Rule<Options> = {
  name: 'circular-import',
  description: 'Files that load each other.',
  defaultLevel: 'error',
  judgesEachBuild: true,
  readsLoadOrder: true,
  exemptsImports: true,
  options: strict({
    include: listOption('Also count erased or lazy imports.', oneOf(['type', 'lazy'])),
    minRisk: v.optional(described(oneOf(RISKS), 'Report only groups with this risk or a graver one.'), 'deferred'),
  }),
  cycleKinds: ({ include }) => ['load', ...include],
  check({ graph, options, isExempt, mayImport, skipsPlans }) {
    const edges = graph.edges(['load', ...options.include]).filter((edge) => !isMeantSelfImport(edge));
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
      if (isTolerated) return [];
      const finding = outline(graph, group, assessment);
      return skipsPlans ? finding : withPlan(finding, new GroupPlanner(graph, group, mayImport), assessment);
    });
  },
};

/** A component has to import itself to render itself, and a file to export itself as a namespace. */
function isMeantSelfImport({ from, to, fact }: Edge): boolean {
  return from === to && (isComponentFile(from.file) || (fact.syntax === 're-export' && fact.names[0]?.name === '*'));
}

/** All that decides whether the group is known, and how much it matters. */
function outline(graph: AnalysedGraph, { modules, edges }: Group, assessment: Assessment): RuleFinding {
  const { risk, explanation, related } = assessment;
  return {
    ...locate(edges[0]!.from, edges[0]!.fact),
    message: sentences(
      modules.length === 1 ? MESSAGES.selfImport(modules[0]!) : MESSAGES.group(modules.length),
      explanation,
    ),
    priority: risk === 'breaks' ? 'high' : idiomOf(graph, modules, risk) ? 'low' : 'normal',
    appliesToNonProduction: risk === 'breaks' && !modules.some(({ role }) => role === 'sample'),
    related,
    suggestions: [],
    data: {
      files: modules.map(({ file }) => file),
      imports: edges.map(({ from, to, fact }) => ({ from: from.file, to: to.file, line: fact.line })),
      risk,
    },
    // Of equally risky groups, the larger comes first.
    rank: RISKS.indexOf(risk) + 1 / (modules.length + 1),
  };
}

function withPlan(finding: RuleFinding, planner: GroupPlanner, assessment: Assessment): RuleFinding {
  const { risk, unsafeEntries, unchecked } = assessment;
  const { cycle, isProven } = shortestCycle(planner.group);
  const { plan, steps, suggestions, first } = adviceOn(planner, risk);
  const cuts = describeCuts(planner, plan.steps);
  return {
    ...finding,
    ...locate(first.from, first.fact),
    message: sentences(
      finding.message,
      (plan.isBounded || !isProven) && MESSAGES.bounded,
      summaryOf(planner.group.modules.length, steps),
    ),
    related: [
      ...finding.related,
      ...cycle.slice(0, MAX_CYCLE_SHOWN).map((edge) => evidence(edge.from, edge.fact, describeEdge(edge))),
    ],
    suggestions,
    data: {
      files: finding.data!.files,
      cycle: cycle.map(({ from }) => from.file),
      ...finding.data,
      unsafeEntries,
      steps,
      ...cuts.data,
      bounded: unchecked > 0 || plan.isBounded || cuts.isBounded || !isProven,
    },
  };
}
