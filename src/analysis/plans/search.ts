// Chooses the options that free the most files for the least effort, and puts them into steps.
import { groupBy, unique } from '../../base/collections.js';
import { Layout, type Link, type Measure } from './layout.js';
import { Tier } from './options.js';

/** Plain data, so that the answer can be kept. */
export interface Problem {
  files: number;
  choices: Choice[];
  links: Link[];
}

export interface Choice {
  tier: Tier;
  effort: number;
  /** Options of one bundle make one step. Moves do if they share a declaration or serve one import. */
  bundle: number;
  isMove: boolean;
}

export interface FoundStep {
  /** What it is about, and the bypasses that it needs. */
  options: number[];
  companions: number[];
  /** The files that leave their cycles. No new file is ever on one. */
  freed: number[];
  /** The imports that go away. */
  edges: number[];
}

/** Links looked at to rate options alone, and to do all else. Past the second, the plan may have needless steps. */
const ALLOWANCE = { rating: 4_000_000, all: 60_000_000 };
const MAX_MANUAL_STEPS = 10;
/** Changes of design that leave more than this share of a group as it is are not worth their risk. */
const MAX_LEFT_BY_HAND = 0.95;
/** What a pull request costs, whatever is in it. */
const EFFORT_OF_A_STEP = 2;

export interface Found {
  steps: FoundStep[];
  /** The files that are still on cycles. */
  left: number[];
  isBounded: boolean;
  isCutShort: boolean;
}

/** The steps that `--fix` can make or, given those, the manual ones that follow them. */
export function search(problem: Problem, automatic?: readonly FoundStep[]): Found {
  const planner = new Search(problem, automatic ?? []);
  for (const tier of automatic ? [Tier.manual] : [Tier.safe, Tier.changesApi, Tier.assumed]) planner.addSteps(tier);
  return { steps: planner.steps, left: planner.left, isBounded: planner.isSpent, isCutShort: planner.isCutShort };
}

class Search {
  readonly steps: FoundStep[];
  left: number[];
  isCutShort = false;
  private readonly layout: Layout;
  private readonly choices: readonly Choice[];
  private readonly linksByEdge: Map<number, Link[]>;
  private now: Measure;

  constructor({ files, choices, links }: Problem, done: readonly FoundStep[]) {
    this.steps = [...done];
    this.choices = choices;
    this.layout = new Layout(
      files,
      choices.map(({ isMove }) => isMove),
      links,
    );
    this.linksByEdge = groupBy(links, ({ edge }) => edge);
    for (const [rank, { options, companions }] of done.entries()) {
      for (const option of options) this.layout.join(option, options[0]!);
      for (const option of [...options, ...companions]) this.layout.take(option, rank);
    }
    this.left = this.layout.settle();
    this.now = this.layout.measure();
  }

  get isSpent(): boolean {
    return this.layout.work > ALLOWANCE.all;
  }

  /** One option alone often frees nothing. So all are taken, and then those are given up that turn out needless. */
  addSteps(tier: Tier): void {
    const { layout, choices } = this;
    const fits = (own: Tier): boolean => (tier === Tier.manual ? own === tier : own <= tier);
    const open = [...choices.keys()].filter((option) => fits(choices[option]!.tier) && !layout.has(option));
    if (this.now.files === 0 || !open.some((option) => choices[option]!.tier === tier)) return;
    const useful = this.takeAll(open);
    if (costOf(layout.measure()) >= costOf(this.now)) return useful.forEach((option) => layout.drop(option));
    const needed = this.withoutNeedless(this.leastValuableFirst(useful));
    const bundles = this.bundled(needed);
    for (const option of needed) layout.drop(option);
    this.order(bundles, needed, tier);
  }

  /** Without the moves whose new file would be on a cycle itself. */
  private takeAll(options: readonly number[]): number[] {
    const { layout } = this;
    for (const option of options) this.takeForNow(option);
    for (let { entangled } = layout.measure(); entangled.length > 0; { entangled } = layout.measure()) {
      const open = entangled.filter((move) => options.includes(move));
      // A step that is planned already must keep its new file off the cycles.
      for (const option of open.length > 0 ? open : options) layout.drop(option);
    }
    return options.filter((option) => layout.has(option));
  }

  /** After the steps so far, and else in the order of the options, in which small moves come first. */
  private takeForNow(option: number): void {
    this.layout.take(option, this.choices.length + option);
  }

  private leastValuableFirst(options: readonly number[]): number[] {
    const { layout, choices } = this;
    const importsOf = (option: number): number => new Set(layout.linksOf(option).map(({ edge }) => edge)).size;
    const values = new Map(options.map((option) => [option, importsOf(option) ** 0.5 / choices[option]!.effort / 4]));
    for (const option of options) layout.drop(option);
    const limit = layout.work + ALLOWANCE.rating;
    for (const option of options.toSorted((a, b) => values.get(b)! - values.get(a)!)) {
      if (layout.work > limit) break;
      this.takeForNow(option);
      const gain = Math.max(0, costOf(this.now) - costOf(layout.measure()));
      values.set(option, values.get(option)! + gain / choices[option]!.effort);
      layout.drop(option);
    }
    for (const option of options) this.takeForNow(option);
    return options.toSorted((a, b) => choices[b]!.tier - choices[a]!.tier || values.get(a)! - values.get(b)! || b - a);
  }

  /** Most are needless, so they are tried in runs, which grow while they succeed. */
  private withoutNeedless(options: readonly number[]): number[] {
    const { layout } = this;
    const least = costOf(layout.measure());
    for (let start = 0, length = 1; start < options.length && !this.isSpent;) {
      const run = options.slice(start, start + length);
      for (const option of run) layout.drop(option);
      const after = layout.measure();
      const isNeedless = costOf(after) <= least && after.entangled.length === 0;
      if (!isNeedless) for (const option of run) this.takeForNow(option);
      if (isNeedless || length === 1) start += length;
      length = isNeedless ? length * 2 : Math.ceil(length / 4);
    }
    return options.filter((option) => layout.has(option)).sort((a, b) => a - b);
  }

  private bundled(options: readonly number[]): number[][] {
    const { layout, choices } = this;
    const leaderOf = (option: number): number => layout.leaderOf(option);
    const moves = options.filter((option) => choices[option]!.isMove);
    for (const move of moves) {
      const links = layout.linksOf(move).flatMap((link) => (link.edge < 0 ? link : this.linksByEdge.get(link.edge)!));
      const kin = links.flatMap(({ edge, carriedBy, followedBy }) =>
        edge < 0 && !followedBy.includes(move)
          ? carriedBy
          : [...followedBy, ...(carriedBy.includes(move) ? carriedBy : [])],
      );
      for (const other of unique(kin)) {
        if (!moves.includes(other) || choices[other]!.bundle !== choices[move]!.bundle || this.isSpent) continue;
        const [before, joining] = [leaderOf(other), moves.filter((one) => leaderOf(one) === leaderOf(other))];
        if (before === leaderOf(move)) continue;
        for (const one of joining) layout.join(one, leaderOf(move));
        if (layout.measure().entangled.length > 0) for (const one of joining) layout.join(one, before);
      }
    }
    const keyOf = (option: number): number =>
      choices[option]!.isMove ? -1 - leaderOf(option) : choices[option]!.bundle;
    return [...groupBy(options, keyOf).values()];
  }

  /** Each time the step that frees the most for its effort, or else the one that loosens the group the most. */
  private order(bundles: readonly number[][], needed: readonly number[], tier: Tier): void {
    const { layout, choices, steps } = this;
    const isNeeded = new Set(needed);
    const first = steps.length;
    const start = { count: first, measure: this.now };
    let useful = start;
    let open = bundles.map((options) => ({
      options,
      companions: this.companionsOf(options).filter((one) => isNeeded.has(one)),
    }));
    while (open.length > 0 && (tier !== Tier.manual || steps.length < first + MAX_MANUAL_STEPS)) {
      let best: { step: (typeof open)[number]; after: Measure; score: number } | undefined;
      for (const step of open) {
        const all = [...step.options, ...step.companions];
        // What is safe by itself comes up here only because of a step that is not.
        if (steps.length === first && all.every((option) => choices[option]!.tier < tier)) continue;
        if (best && this.isSpent) break;
        for (const option of all) layout.take(option, steps.length);
        const after = layout.measure();
        for (const option of all) layout.drop(option);
        const gain = costOf(this.now) - costOf(after) + (this.now.links - after.links) / 10;
        const score = gain / all.reduce((sum, option) => sum + choices[option]!.effort, EFFORT_OF_A_STEP);
        if (after.entangled.length === 0 && after.files <= this.now.files && score > (best?.score ?? -Infinity))
          best = { step, after, score };
      }
      if (!best) break;
      const isGain = costOf(best.after) < costOf(this.now);
      this.commit(best.step, best.after);
      if (isGain) useful = { count: steps.length, measure: this.now };
      const isLeft = (option: number): boolean => !layout.has(option);
      open = open
        .map(({ options, companions }) => ({ options: options.filter(isLeft), companions: companions.filter(isLeft) }))
        .filter(({ options }) => options.length > 0);
    }
    if (tier === Tier.manual && costOf(useful.measure) > costOf(start.measure) * MAX_LEFT_BY_HAND) useful = start;
    this.isCutShort = tier === Tier.manual && open.length > 0 && useful !== start;
    for (const { options, companions } of steps.splice(useful.count))
      for (const option of [...options, ...companions]) layout.drop(option);
    this.now = useful.measure;
    for (const option of needed) if (!layout.has(option)) layout.join(option, option);
    this.left = layout.settle();
  }

  /** The bypasses of the imports that want what the moves take, or that the moved code uses. */
  private companionsOf(options: readonly number[]): number[] {
    const links = options.flatMap((option) => (this.choices[option]!.isMove ? this.layout.linksOf(option) : []));
    const alongside = links.flatMap((link) =>
      link.edge < 0
        ? []
        : link.followedBy.some((one) => options.includes(one))
          ? this.linksByEdge.get(link.edge)!
          : link,
    );
    return unique(alongside.flatMap(({ bypass }) => bypass ?? []));
  }

  private commit(step: Pick<FoundStep, 'options' | 'companions'>, after: Measure): void {
    const { layout } = this;
    const all = [...step.options, ...step.companions];
    const isInUse = (edge: number): boolean => this.linksByEdge.get(edge)!.some((link) => layout.usesImport(link));
    const links = all.flatMap((option) => layout.linksOf(option));
    const served = unique(links.map(({ edge }) => edge)).filter((edge) => edge >= 0);
    const touched = served.filter(isInUse);
    const before = this.left;
    for (const option of all) layout.take(option, this.steps.length);
    const left = new Set((this.left = layout.settle()));
    const gone = touched.filter((edge) => !isInUse(edge));
    this.steps.push({
      ...step,
      freed: before.filter((file) => !left.has(file)),
      edges: [gone, touched].find(({ length }) => length > 0) ?? served,
    });
    this.now = after;
  }
}

function costOf({ files, urgent }: Measure): number {
  return files + urgent;
}
