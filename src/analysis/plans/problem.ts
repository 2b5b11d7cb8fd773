// A group and its options in the numbers that the search works on.
import { getOrCreate, groupBy, numbering, uniqueBy } from '../../base/collections.js';
import { isEdge, type Edge, type Module } from '../../graph/types.js';
import type { Group } from '../cycles/groups.js';
import { declarationsIn, type Declaration } from './declarations.js';
import type { Link } from './layout.js';
import type { Moves } from './moves.js';
import type { Move, Option, PlanContext, Removal } from './options.js';
import type { Choice, Problem } from './search.js';

const EFFORT_OF_A_HAZARD = 1.3;

/** With `urgent` imports, each step is about one option. */
export function problemOf(
  context: PlanContext,
  { modules, edges }: Group,
  options: readonly Option[],
  moves: Moves,
  { pinned, urgent }: Record<'pinned' | 'urgent', ReadonlySet<Edge> | undefined>,
): Problem {
  const { graph, uses } = context;
  const numberOf = numbersOf(modules);
  const crashing = crashingImports(context);
  const movesOf = new Map<Declaration | undefined, number[]>();
  const links: Link[] = [];
  for (const [index, option] of options.entries())
    if (option.kind === 'move') for (const one of option.declarations) getOrCreate(movesOf, one, () => []).push(index);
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
      urgency: urgent ? Number(urgent.has(edge)) || undefined : crashing.has(edge) ? modules.length : undefined,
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

  return { files: modules.length, choices: choicesOf(options, !!urgent), links };
}

/** What is left of a problem once only some of its files are on cycles, with manual options for their imports. */
export function restOf(
  { files, choices, links }: Problem,
  { modules, edges }: Group,
  left: ReadonlySet<number>,
  removals: readonly Removal[],
  isUrgent: boolean,
): Problem {
  const numberOf = numbersOf(modules);
  const optionOf = new Map(removals.map(({ edge }, index) => [edge, choices.length + index]));
  const ended = links.flatMap((link): Link | [] => {
    const option = optionOf.get(edges[link.edge]!);
    return !left.has(link.from)
      ? []
      : option === undefined
        ? link
        : { ...link, endedBy: [...(link.endedBy ?? []), option] };
  });
  const added = removals.flatMap(({ edge, heirs = [] }) =>
    heirs
      .filter(({ module }) => left.has(numberOf(module)) && module !== edge.from && module !== edge.to)
      .map(({ module }) => ({
        ...within(numberOf(module), [], []),
        to: numberOf(edge.to),
        addedBy: optionOf.get(edge),
      })),
  );
  return {
    files,
    choices: [...choices, ...choicesOf(removals, isUrgent, choices.length)],
    links: [...ended, ...added],
  };
}

function numbersOf(modules: readonly Module[]): (module: Module) => number {
  const numbers = new Map(modules.map((module, index) => [module, index]));
  return (module) => numbers.get(module) ?? -1;
}

function choicesOf(options: readonly Option[], areSeparate: boolean, firstBundle = 0): Choice[] {
  const bundleNumber = numbering<string>();
  return options.map((option) => ({
    tier: option.tier,
    effort: Math.round(option.effort * (option.shifts ? EFFORT_OF_A_HAZARD : 1) * 10) / 10,
    bundle: firstBundle + bundleNumber(areSeparate ? option.key : bundleOf(option)),
    isMove: option.kind === 'move',
  }));
}

/** Those by which a file that reads too early reaches back to one that is still loading. */
function crashingImports({ graph, uses }: PlanContext): Set<Edge> {
  const reads = graph.loadOrder.flatMap(({ breakages }) => breakages.map(({ read }) => read));
  return new Set(
    reads.flatMap(({ running, chain }) =>
      running.imports.filter(isEdge).filter((edge) => uses.has(edge) && chain.some(({ from }) => from === edge.to)),
    ),
  );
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
