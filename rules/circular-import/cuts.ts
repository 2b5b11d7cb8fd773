// The fewest imports to cut, for those who count imports. The plan is what to do.
import { fewestCuts } from '../../src/analysis/cuts/cuts.js';
import { bestPayoffs } from '../../src/analysis/cuts/payoff.js';
import { Tier, type Remedy } from '../../src/analysis/plans/options.js';
import { cheapestOptions, type GroupPlanner, type Step } from '../../src/analysis/plans/plan.js';
import { namesCarried } from '../../src/graph/edge-wording.js';
import type { Edge } from '../../src/graph/types.js';

const EFFORT_OF_A_REDESIGN = 25;

/** `data` holds the fields of the finding. */
export function describeCuts(planner: GroupPlanner, steps: readonly Step[]): { data: object; isBounded: boolean } {
  const { group, context } = planner;
  const cheapest = cheapestOptions(planner);
  const describe = (
    edge: Edge,
    remedy: Remedy = (cheapest.get(edge) ?? planner.manualFor(edge))?.remedy ?? 'move-declarations',
  ): object => {
    const { line, column, specifier } = edge.fact;
    const place = { from: edge.from.file, to: edge.to.file, line, column };
    // A cut's remedy is one of those that cuts have always had.
    return {
      ...place,
      specifier,
      names: namesCarried(edge),
      remedy: remedy === 'extract-member' ? 'move-declarations' : remedy,
    };
  };
  const effortOf = (edge: Edge): number =>
    cheapest.get(edge)?.effort ?? EFFORT_OF_A_REDESIGN * context.naturalnessOf(edge) ** 0.5;
  const { edges, isMinimum, isBounded } = fewestCuts(group, effortOf, context.graph.recall);
  const firstCuts = edges.length > 1 ? bestPayoffs(group, context.graph.recall) : [];

  const safe = steps.filter(({ tier }) => tier === Tier.safe);
  const isAutomatic = (edge: Edge): boolean => cheapest.get(edge)?.tier === Tier.safe;
  const hasAlternative =
    !edges.every(isAutomatic) && safe.flatMap(({ freed }) => freed).length === group.modules.length;
  const alternativeCuts = (hasAlternative ? safe : []).flatMap(({ edges: own, remedy }) =>
    own.filter((edge) => !edges.includes(edge)).map((edge) => describe(edge, remedy)),
  );
  return {
    data: {
      ...(firstCuts.length > 0 && {
        firstCuts: firstCuts.map(({ edges: [edge], frees }) => ({ ...describe(edge!), frees })),
      }),
      cuts: edges.toSorted((a, b) => effortOf(a) - effortOf(b) || 0).map((edge) => describe(edge)),
      ...(alternativeCuts.length > 0 && { alternativeCuts }),
      cutsAreMinimum: isMinimum,
    },
    isBounded,
  };
}
