// A group and its options in the numbers that the search works on.
import { getOrCreate, groupBy, numbering, uniqueBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { Group } from '../cycles/groups.js';
import { declarationsIn, type Declaration } from './declarations.js';
import type { Link } from './layout.js';
import type { Moves } from './moves.js';
import type { Move, Option, PlanContext } from './options.js';
import type { Choice, Problem } from './search.js';

const EFFORT_OF_A_HAZARD = 1.3;

/** With `urgent` imports, each step is about one option. */
export function problemOf(
  { graph, uses }: PlanContext,
  { modules, edges }: Group,
  options: readonly Option[],
  moves: Moves,
  { pinned, urgent }: Record<'pinned' | 'urgent', ReadonlySet<Edge> | undefined>,
): Problem {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  const numberOf = (module: Module): number => numbers.get(module) ?? -1;
  const movesOf = new Map<Declaration | undefined, number[]>();
  const links: Link[] = [];
  for (const [index, option] of options.entries()) {
    if (option.kind === 'move') for (const one of option.declarations) getOrCreate(movesOf, one, () => []).push(index);
    if (option.kind !== 'removal') continue;
    for (const { module } of option.heirs?.filter(
      ({ module }) => numbers.has(module) && module !== option.edge.from && module !== option.edge.to,
    ) ?? [])
      links.push({ ...within(numberOf(module), [], []), to: numberOf(option.edge.to), addedBy: index });
  }
  const holding = (declaration: Declaration | undefined): number[] => movesOf.get(declaration) ?? [];
  const byEdge = groupBy(options.keys(), (index) =>
    options[index]!.kind === 'move' ? undefined : options[index]!.edge,
  );

  for (const [index, edge] of edges.entries()) {
    const own = byEdge.get(edge) ?? [];
    const bypass = own.find((option) => options[option]!.kind === 'bypass');
    const endedBy = own.filter((option) => option !== bypass);
    const found = uses.get(edge)!.map((use): Link => ({
      edge: index,
      from: numberOf(edge.from),
      to: numberOf(edge.to),
      carriedBy: holding(use.user),
      followedBy: holding(use.wanted).filter((move) => !pinned?.has(edge) && moves.follows(use, options[move] as Move)),
      source: use.source ? numberOf(use.source) : use.fromPackage === undefined ? undefined : -1,
      bypass: (use.source ?? use.fromPackage) === undefined ? undefined : bypass,
      endedBy: endedBy.length > 0 ? endedBy : undefined,
      isUrgent: urgent?.has(edge) || undefined,
    }));
    links.push(...distinct(found));
  }
  for (const module of new Set(options.flatMap((option) => (option.kind === 'move' ? option.module : [])))) {
    const file = numberOf(module);
    const local = declarationsIn(graph)(module).all.flatMap((user) => [
      ...user.needs.map((needed) => within(file, holding(user), holding(needed))),
      // The old file may have to pass on what has moved below it.
      within(
        file,
        [],
        holding(user).filter((move) => !(options[move] as Move).isUpward),
      ),
    ]);
    links.push(...distinct(local.filter(({ carriedBy, followedBy }) => carriedBy.join() !== followedBy.join())));
  }

  const bundleNumber = numbering<string>();
  const choiceOf = (option: Option): Choice => ({
    tier: option.tier,
    effort: Math.round(option.effort * (option.shifts ? EFFORT_OF_A_HAZARD : 1) * 10) / 10,
    bundle: bundleNumber(urgent ? option.key : bundleOf(option)),
    isMove: option.kind === 'move',
  });
  return { files: modules.length, choices: options.map(choiceOf), links };
}

function within(file: number, carriedBy: number[], followedBy: number[]): Link {
  return { edge: -1, from: file, to: file, carriedBy, followedBy };
}

function distinct(links: readonly Link[]): readonly Link[] {
  return links.length < 2
    ? links
    : uniqueBy(links, (link) => `${link.source} ${link.carriedBy.join()} ${link.followedBy.join()}`);
}

/** What a person would change in one go: the imports of one file that get the same treatment. */
function bundleOf(option: Option): string {
  if (option.kind === 'move') return `${option.remedy} ${option.tier} ${option.isUpward} ${option.module.id}`;
  const isBundled =
    option.kind === 'bypass' || ['type-only', 'load-lazily'].includes(option.remedy) || option.tier === 0;
  return isBundled ? `${option.remedy} ${option.tier} ${option.edge.to.id}` : option.key;
}
