// Two ways to draw fewer arrows and say the same. Boxes are numbers from 0.
import { feedbackArcs, type Arc } from '../../../../analysis/cuts/feedback-arcs.js';
import { groupBy } from '../../../../base/collections.js';

/** Its weight is the number of imports. */
export interface Link extends Arc {
  /** Links of one style look the same. */
  style: string;
  hasCut: boolean;
  /** A link can be implied only by a way that is at least as strong: a lazy chain says nothing about a load. */
  strength: number;
}

/** The arcs that have to run against the flow: those that should yield where that is enough, else the lightest. */
export function backArcs<Each extends Arc>(
  size: number,
  arcs: readonly Each[],
  shouldYield: (arc: Each) => boolean,
): Set<Each> {
  const weighed = arcs.map((arc) => ({ ...arc, arc, weight: arc.weight * (shouldYield(arc) ? 1 : 1000) }));
  return new Set(feedbackArcs(size, weighed).arcs.map(({ arc }) => arc));
}

/** Leaves out a → c where there are a → b and b → c. Cuts and links against the flow stay. */
export function withoutImplied(links: readonly Link[], against: ReadonlySet<Link>): Link[] {
  const forward = groupBy(
    links.filter((link) => !against.has(link) && !link.hasCut),
    ({ from }) => from,
  );
  const isImplied = (link: Link): boolean => {
    const reached = new Set([link.from]);
    for (const box of reached) {
      for (const step of forward.get(box) ?? [])
        if (step !== link && step.strength >= link.strength) reached.add(step.to);
    }
    return reached.has(link.to);
  };
  return links.filter((link) => link.hasCut || against.has(link) || !isImplied(link));
}

/** Sorts boxes into stacks whose members have the very same arrows, so that one set of arrows serves them all. */
export function stacksOf(size: number, links: readonly Link[], mayStack: (box: number) => boolean): number[][] {
  const arrows = Array.from({ length: size }, (): string[] => []);
  for (const { from, to, style } of links) {
    arrows[from]!.push(`to ${to} ${style}`);
    arrows[to]!.push(`from ${from} ${style}`);
  }
  const alike = groupBy(arrows.keys(), (box) => (mayStack(box) ? arrows[box]!.sort().join() : box));
  return [...alike.values()].flatMap((boxes) => (boxes.length >= 3 ? [boxes] : boxes.map((box) => [box])));
}
