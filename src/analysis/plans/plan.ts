// The plan for one group: the refactors that take its files off their cycles, in the order in which to make them.
import { createHash } from 'node:crypto';
import { compareText, memoize, partition, unique } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Group } from '../cycles/groups.js';
import { naturalnessIn } from './direction.js';
import { manualOption } from './manual.js';
import { Mocks } from './mocks.js';
import { Moves } from './moves.js';
import { NewFiles, type NewFile } from './new-files.js';
import type { ImportPolicy, Move, Option, PlanContext, Remedy, Tier } from './options.js';
import { OrderHazards } from './order-hazards.js';
import { problemOf, restOf } from './problem.js';
import { bypassOption, typeOnlyOption } from './redirects.js';
import { search } from './search.js';
import { usesIn } from './uses.js';

/** One refactor that a person would commit. */
export interface Step {
  id: string;
  remedy: Remedy;
  tier: Tier;
  /** Those that it is about come first, and then the bypasses that they need. */
  options: Option[];
  /** The imports that go away. */
  edges: Edge[];
  /** The files that are on no cycle afterwards, given the steps before it. */
  freed: Module[];
  newFile?: NewFile;
}

export interface Plan {
  steps: Step[];
  isBounded: boolean;
  /** More manual steps would follow. */
  isCutShort: boolean;
}

export interface PlanRequest {
  mayUse?: (option: Option) => boolean;
  /** These imports keep their target, whatever moves out of it. */
  pinned?: ReadonlySet<Edge>;
  /** The plan is to take these imports off their cycles, and to do no more. */
  urgent?: ReadonlySet<Edge>;
}

export class GroupPlanner {
  readonly context: PlanContext;
  /** Without the manual ones, which few imports are asked for. */
  readonly options: readonly Option[];
  readonly manualFor = memoize((edge: Edge) => manualOption(this.context, edge));
  private readonly moves: Moves;

  constructor(
    graph: AnalysedGraph,
    readonly group: Group,
    mayImport: ImportPolicy,
  ) {
    const members = new Set(group.modules);
    const uses = usesIn(graph, group);
    this.context = {
      graph,
      members,
      uses,
      naturalnessOf: naturalnessIn(graph, members, uses),
      mocks: new Mocks(graph, members),
      hazards: new OrderHazards(graph, members),
      mayImport,
    };
    this.moves = new Moves(this.context);
    this.options = [
      ...group.edges.flatMap((edge) => typeOnlyOption(this.context, edge) ?? bypassOption(this.context, edge) ?? []),
      ...this.moves
        .all()
        .sort((a, b) => Number(a.isUpward) - Number(b.isUpward) || a.declarations.size - b.declarations.size),
    ];
  }

  plan({ mayUse = (): boolean => true, pinned, urgent }: PlanRequest = {}): Plan {
    const { context, group } = this;
    const isAsked = (option: Option): boolean =>
      !urgent || this.importsServedBy(option).some((edge) => urgent.has(edge));
    const isOpen = (option: Option): boolean => mayUse(option) && isAsked(option);
    const options = this.options.filter(isOpen);
    const problem = problemOf(context, group, options, this.moves, { pinned, urgent });
    const automatic = context.graph.recall(JSON.stringify(problem), () => search(problem));
    const left = new Set(automatic.left.map((index) => group.modules[index]!));
    const removals = group.edges.flatMap((edge) => (left.has(edge.from) && this.manualFor(edge)) || []).filter(isOpen);
    const rest = restOf(problem, group, new Set(automatic.left), removals, !!urgent);
    const { steps, isBounded, isCutShort } = context.graph.recall(JSON.stringify([rest, automatic]), () =>
      search(rest, automatic.steps),
    );
    options.push(...removals);
    const newFiles = new NewFiles(context.graph);
    return {
      isBounded: isBounded || automatic.isBounded,
      isCutShort,
      steps: steps.map((found): Step => {
        const own = found.options.map((index) => options[index]!);
        const all = [...own, ...found.companions.map((index) => options[index]!)];
        const edges = found.edges.map((index) => group.edges[index]!);
        const [first] = own as [Option];
        // What the moved code imports goes along with it, which is not what the step is for.
        const wanting =
          first.kind === 'move' && !first.isUpward ? edges.filter(({ from }) => from !== first.module) : [];
        return {
          id: idOf(own),
          remedy: first.remedy,
          tier: Math.max(...all.map(({ tier }) => tier)) as Tier,
          options: all,
          edges: partition(wanting.length > 0 ? wanting : edges, (edge) => urgent?.has(edge) ?? true).flat(),
          freed: found.freed.map((index) => group.modules[index]!),
          newFile: first.kind === 'move' ? newFiles.for(own as Move[]) : undefined,
        };
      }),
    };
  }

  /** A step that is offered only for the imports of a change is found by its one option. */
  stepOutsidePlan(id: string): Step | undefined {
    const wanted = [...this.options, ...this.group.edges.flatMap((edge) => this.manualFor(edge) ?? [])].find(
      (option) => idOf([option]) === id,
    );
    if (!wanted) return undefined;
    const urgent = new Set(this.importsServedBy(wanted));
    const mayUse = (option: Option): boolean =>
      option.key === wanted.key || (wanted.kind === 'move' && option.kind === 'bypass');
    return this.plan({ urgent, mayUse }).steps.find((step) => step.id === id);
  }

  /** The imports that the option changes or removes. */
  importsServedBy(option: Option): Edge[] {
    if (option.kind !== 'move') return [option.edge];
    return unique(
      [...option.declarations].flatMap((one) => this.moves.usesOf(one, option.isUpward)).map(({ edge }) => edge),
    );
  }
}

/** Of the planner's `options`, the one with the least effort that ends each import by itself. */
export function cheapestOptions(planner: GroupPlanner): Map<Edge, Option> {
  const endsImport = (option: Option, edge: Edge): boolean =>
    planner.context.uses.get(edge)!.every(({ source, fromPackage, user, wanted }) => {
      if (option.kind !== 'move') return option.kind === 'removal' || (source ?? fromPackage) !== undefined;
      return option.declarations.has((option.isUpward ? user : wanted)!);
    });
  const hardestFirst = planner.options.toSorted((a, b) => b.tier - a.tier || b.effort - a.effort);
  return new Map(
    hardestFirst.flatMap((option) =>
      planner.importsServedBy(option).flatMap((edge) => (endsImport(option, edge) ? [[edge, option] as const] : [])),
    ),
  );
}

function idOf(options: readonly Option[]): string {
  const keys = unique(options.map(({ key }) => key)).sort(compareText);
  return createHash('sha256').update(keys.join('\0')).digest('hex').slice(0, 7);
}
