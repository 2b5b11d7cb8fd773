import * as v from 'valibot';
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { FEW_CUTS, planCuts, type Cut } from '../../src/analysis/cuts/cuts.js';
import { bestPayoffs } from '../../src/analysis/cuts/payoff.js';
import { declaringModules, remedyFor } from '../../src/analysis/cuts/remedies.js';
import { findGroups, type Group } from '../../src/analysis/cycles/groups.js';
import { shortestCycle } from '../../src/analysis/cycles/shortest.js';
import { unique } from '../../src/base/collections.js';
import { described, listOption, oneOf, strict } from '../../src/base/validation.js';
import { describeEdge, namesCarried } from '../../src/graph/edge-wording.js';
import type { Edge, Module } from '../../src/graph/types.js';
import { RELATION_DECORATOR } from '../../src/libraries/clients.js';
import { importIndexOf } from '../../src/model/refs.js';
import type { Suggestion } from '../../src/model/report.js';
import { RISKS, type Risk } from '../../src/model/risk.js';
import { isComponentFile } from '../../src/project/file-kinds.js';
import { evidence, locate, manual, sentences, type Rule, type RuleFinding } from '../rule.js';
import { adviceFor } from './advice.js';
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

/** Entities name each other in their relations, which is how ORMs are meant to be used. */
function declaresEntity({ imports, facts }: Module): boolean {
  return facts.uses.some(({ ref, text }) => {
    const link = imports[importIndexOf(ref) ?? -1];
    return link !== undefined && RELATION_DECORATOR.test(text ?? '');
  });
}

/** Nest's own way to let modules and providers name each other. */
function refersForward(graph: AnalysedGraph, module: Module): boolean {
  return module.facts.uses.some(({ ref }) => {
    const target = graph.names.resolve(module, ref);
    return target?.kind === 'package' && target.specifier === '@nestjs/common' && target.path[0] === 'forwardRef';
  });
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
  const firstCuts = plan.cuts.length > 1 ? bestPayoffs(group, graph.recall) : [];
  const payoffs = plan.cuts.length > FEW_CUTS ? firstCuts : [];
  const freed = payoffs.reduce((sum, { frees }) => sum + frees, 0);
  const isOrm = risk !== 'breaks' && modules.every(declaresEntity);
  const isIdiom =
    isOrm ||
    (risk === 'deferred' &&
      (modules.every(({ file }) => isComponentFile(file)) || modules.every((module) => refersForward(graph, module))));
  const members = new Set(modules);
  // Going round a barrel is a step forward even where the file behind it is still on some cycle.
  const cutOf = (edge: Edge): Cut => ({
    edge,
    remedy: declaringModules(graph, edge)
      ? 'bypass-barrel'
      : remedyFor(graph, edge, members.size, (module) => !members.has(module)),
    isAutomatic: false,
  });
  return {
    ...locate(cycle[0]!.from, cycle[0]!.fact),
    message: sentences(
      modules.length === 1 ? MESSAGES.selfImport(modules[0]!) : MESSAGES.group(modules.length),
      explanation,
      payoffs.length > 0 && MESSAGES.firstCuts(payoffs.length, freed),
      plan.cuts.length > 1 && MESSAGES.allCuts(plan.cuts.length, edges.length),
      (plan.isBounded || !isProven) && MESSAGES.bounded,
    ),
    priority: risk === 'breaks' ? 'high' : isIdiom ? 'low' : 'normal',
    appliesToNonProduction: risk === 'breaks' && !modules.some(({ role }) => role === 'sample'),
    related: [
      ...assessment.related,
      ...cycle.slice(0, MAX_CYCLE_SHOWN).map((edge) => evidence(edge.from, edge.fact, describeEdge(edge))),
    ],
    suggestions: [
      ...payoffs.map(({ edges: [edge], frees }, index) =>
        manual((index === 0 ? MESSAGES.frees : MESSAGES.freesMore)(frees, adviceFor(graph, cutOf(edge!), members))),
      ),
      ...[...plan.cuts, ...plan.alternative].map((cut, index): Suggestion => {
        const advice = isOrm && !cut.isAutomatic ? MESSAGES.nameRelation(cut.edge) : adviceFor(graph, cut, members);
        const title = index < plan.cuts.length ? advice : MESSAGES.alternative(advice);
        return { title, fix: cut.isAutomatic ? 'safe' : 'manual' };
      }),
    ],
    data: {
      files: modules.map(({ file }) => file),
      cycle: cycle.map(({ from }) => from.file),
      imports: edges.map(({ from, to, fact }) => ({ from: from.file, to: to.file, line: fact.line })),
      risk,
      unsafeEntries,
      ...(firstCuts.length > 0 && {
        firstCuts: firstCuts.map(({ edges: [edge], frees }) => ({ ...describeCut(cutOf(edge!)), frees })),
      }),
      cuts: plan.cuts.map(describeCut),
      ...(plan.alternative.length > 0 && { alternativeCuts: plan.alternative.map(describeCut) }),
      cutsAreMinimum: plan.isMinimum,
      bounded: unchecked > 0 || plan.isBounded || !isProven,
    },
    // Of equally risky groups, the larger comes first.
    rank: RISKS.indexOf(risk) + 1 / (modules.length + 1),
  };
}
