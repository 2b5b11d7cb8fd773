// The imports to remove so that a group dissolves, each with its remedy.
import { groupBy, memoize } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Group } from '../cycles/groups.js';
import { feedbackArcs } from './feedback-arcs.js';
import { declaringModules, EFFORT, isAutomatic, remedyFor, type Remedy } from './remedies.js';
import { Rewiring } from './rewiring.js';

export interface Cut {
  edge: Edge;
  remedy: Remedy;
  /** `--fix` attempts it. */
  isAutomatic: boolean;
}

export interface CutPlan {
  /** Cheapest first. */
  cuts: Cut[];
  /** Automatic cuts that can take the place of the manual ones, though they are more. */
  alternative: Cut[];
  /** No smaller set exists. */
  isMinimum: boolean;
  isBounded: boolean;
}

/** Outweighs any sum of efforts in a group small enough for the exact search, so that fewer cuts always win. */
const WEIGHT_OF_A_CUT = 1000;

/** Edges looked at to see whether a new import would close a cycle. Past it, such remedies are not offered. */
const REACH_ALLOWANCE = 2_000_000;

/** Outweighs any sum of automatic cuts in a group for which an alternative is looked for. */
const WEIGHT_OF_MANUAL_WORK = 1e7;
const MAX_EDGES_FOR_ALTERNATIVE = 500;

/** So many can be read, and made, one by one. A group that takes more needs a place to start, and a plan as a whole. */
export const FEW_CUTS = 5;

export function planCuts(graph: AnalysedGraph, group: Group): CutPlan {
  const plan = withLikelyCuts(
    graph,
    group,
    cheapestCuts(graph, group, () => 0),
  );
  const automatic = new Set(plan.cuts.filter((cut) => cut.isAutomatic).map(({ edge }) => edge));
  if (automatic.size === plan.cuts.length) return { ...plan, alternative: [] };
  const withoutAlternative = (): CutPlan => {
    // A cut that leaves its files on a cycle is not worth a change, and is not promised.
    const ended = automatic.size > 0 ? new Rewiring(graph, group).ended() : automatic;
    const cuts = plan.cuts.map((cut) => ({ ...cut, isAutomatic: cut.isAutomatic && ended.has(cut.edge) }));
    return { ...plan, cuts, alternative: [] };
  };
  if (group.edges.length > MAX_EDGES_FOR_ALTERNATIVE) return withoutAlternative();

  const members = new Set(group.modules);
  const isOutside = (module: Module): boolean => !members.has(module);
  const mayBeAutomatic = (edge: Edge): boolean => {
    const remedy = declaringModules(graph, edge) ? 'bypass-barrel' : remedyFor(graph, edge, members.size, isOutside);
    return isAutomatic(graph, edge, remedy, isOutside);
  };
  const { cuts } = withLikelyCuts(
    graph,
    group,
    cheapestCuts(graph, group, (edge) => (automatic.has(edge) || mayBeAutomatic(edge) ? 0 : WEIGHT_OF_MANUAL_WORK)),
  );
  if (!cuts.every((cut) => cut.isAutomatic)) return withoutAlternative();
  return { ...plan, alternative: cuts.filter(({ edge }) => !automatic.has(edge)) };
}

/** In a large group, `--fix` looks for cuts of its own. It promises only those that are seldom declined. */
function withLikelyCuts<Plan extends Pick<CutPlan, 'cuts'>>(
  graph: AnalysedGraph,
  { modules }: Group,
  plan: Plan,
): Plan {
  if (plan.cuts.length <= FEW_CUTS) return plan;
  const mocked = new Set(graph.starts.flatMap(({ mocked, partlyMocked }) => [...mocked, ...partlyMocked]));
  const members = new Set(modules);
  const isImportedForEffect = ({ isFreeOfEffects, facts }: Module): boolean =>
    !isFreeOfEffects && facts.imports.some(({ syntax, names }) => syntax === 'import' && names.length === 0);
  const dependsOnOrder =
    modules.some(isImportedForEffect) || graph.loadOrder.some((one) => one.acts && members.has(one.modules[0]!));
  const isLikely = ({ edge, remedy }: Cut): boolean =>
    !mocked.has(edge.to) && !(dependsOnOrder && remedy === 'move-declarations');
  return { ...plan, cuts: plan.cuts.map((cut) => ({ ...cut, isAutomatic: cut.isAutomatic && isLikely(cut) })) };
}

function cheapestCuts(
  graph: AnalysedGraph,
  { modules, edges }: Group,
  penaltyOf: (edge: Edge) => number,
): Omit<CutPlan, 'alternative'> {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const isOutside = (module: Module): boolean => !numbers.has(module);
  const effortOf = (edge: Edge): number => {
    const remedy = remedyFor(graph, edge, modules.length, isOutside);
    const isHard = remedy === 'move-declarations' && !isAutomatic(graph, edge, remedy, isOutside);
    // Whether a barrel can be bypassed is known only once the other cuts are.
    const effort = EFFORT[declaringModules(graph, edge) ? 'bypass-barrel' : isHard ? 'merge-files' : remedy];
    // An import that is there for its side effects looks cheap, but something relies on it.
    return (edge.fact.names.length === 0 ? EFFORT['load-lazily'] : effort) * 4 + Math.min(3, edge.fact.names.length);
  };
  const arcs = [...groupBy(edges, ({ from, to }) => `${from.id} ${to.id}`).values()].map((parallel) => ({
    from: numbers.get(parallel[0]!.from)!,
    to: numbers.get(parallel[0]!.to)!,
    weight: parallel.reduce((sum, edge) => sum + WEIGHT_OF_A_CUT + effortOf(edge) + penaltyOf(edge), 0),
    edges: parallel,
  }));
  const numbered = arcs.map(({ from, to, weight }, index) => ({ from, to, weight, index }));
  const { found, isMinimum, isBounded } = graph.recall(
    `cuts ${modules.length} ${arcs.map(({ from, to, weight }) => `${from} ${to} ${weight}`).join()}`,
    () => {
      const { arcs: chosen, ...quality } = feedbackArcs(modules.length, numbered);
      return { found: chosen.map(({ index }) => index), ...quality };
    },
  );
  const removed = new Set(found.flatMap((index) => arcs[index]!.edges));

  const remaining = groupBy<Pick<Edge, 'from' | 'to'>, Module>(
    edges.filter((edge) => !removed.has(edge)),
    ({ to }) => to,
  );
  let budget = REACH_ALLOWANCE + edges.length;
  const cuts = edges
    .filter((edge) => removed.has(edge))
    .map((edge): Cut => {
      const dependents = memoize((module: Module) => {
        const found = new Set([module]);
        for (const next of found) for (const { from } of remaining.get(next) ?? []) if (budget-- > 0) found.add(from);
        return found;
      });
      const mayImport = (module: Module): boolean =>
        isOutside(module) || (budget > 0 && !dependents(edge.from).has(module) && budget > 0);
      const remedy = remedyFor(graph, edge, modules.length, mayImport);
      // The imports that take its place must be reckoned with by the cuts that follow.
      for (const to of remedy === 'bypass-barrel' ? declaringModules(graph, edge)! : []) {
        remaining.set(to, [...(remaining.get(to) ?? []), { from: edge.from, to }]);
      }
      return { edge, remedy, isAutomatic: isAutomatic(graph, edge, remedy, mayImport) };
    });
  return { cuts: cuts.sort((a, b) => EFFORT[a.remedy] - EFFORT[b.remedy]), isMinimum, isBounded };
}
