import { expect, test } from 'vitest';
import { feedbackArcs } from '../../src/analysis/cuts/feedback-arcs.js';
import { findingsOf } from '../support/project.js';
import { seededRandom, seeds, type Random } from '../support/random.js';

/** By repeatedly dropping the arcs that start where none ends. */
function isAcyclic(arcs: { from: unknown; to: unknown }[]) {
  for (let rest = arcs; rest.length > 0;) {
    const ends = new Set(rest.map(({ to }) => to));
    const next = rest.filter(({ from }) => ends.has(from));
    if (next.length === rest.length) return false;
    rest = next;
  }
  return true;
}

function randomArcs(random: Random, size: number, count: number) {
  return Array.from({ length: count }, () => ({
    from: random.below(size),
    to: random.below(size),
    weight: 1 + random.below(5),
  }));
}

test.each(seeds(30))('the reported cuts leave no cycle, and none is redundant (seed %i)', async (seed) => {
  const random = seededRandom(seed);
  const size = 2 + random.below(seed % 2 ? 8 : 60);
  const arcs = [...randomArcs(random, size, size * (1 + random.below(3))), { from: 0, to: 1 }, { from: 1, to: 0 }];
  const targetsOf = (node: number) => [...new Set(arcs.filter(({ from }) => from === node).map(({ to }) => to))];
  const text = (node: number) => `${targetsOf(node)
    .map((to) => `import { f${to} as g${to} } from './m${to}.js';`)
    .join('\n')}
    export const f${node} = () => [${targetsOf(node).map((to) => `g${to}`)}];`;
  const files = Object.fromEntries(Array.from({ length: size }, (_, node) => [`m${node}.js`, text(node)]));

  const cuts = (await findingsOf('circular-import', files)).flatMap(({ data }) => data.cuts);
  const imports = arcs.map(({ from, to }) => ({ from: `m${from}.js`, to: `m${to}.js` }));
  const kept = imports.filter((edge) => !cuts.some((cut) => cut.from === edge.from && cut.to === edge.to));
  expect(isAcyclic(kept)).toBe(true);
  expect(cuts.filter((cut) => isAcyclic([...kept, cut]))).toEqual([]);
});

test.each(seeds(60))('a small graph gets the lightest set (seed %i)', (seed) => {
  const random = seededRandom(seed);
  const arcs = randomArcs(random, 6, 11);
  const weigh = (some: typeof arcs) => some.reduce((sum, { weight }) => sum + weight, 0);
  let lightest = Infinity;
  for (let mask = 0; mask < 2 ** arcs.length; mask++) {
    const kept = arcs.filter((_, index) => mask & (1 << index));
    if (isAcyclic(kept)) lightest = Math.min(lightest, weigh(arcs) - weigh(kept));
  }
  const found = feedbackArcs(6, arcs);
  expect([weigh(found.arcs), found.isMinimum]).toEqual([lightest, true]);
});

test('where the work is bounded, the cuts still dissolve the graph and say so', () => {
  const arcs = randomArcs(seededRandom(1), 1500, 12_000);
  const found = feedbackArcs(1500, arcs);
  const cut = new Set(found.arcs);
  const kept = arcs.filter((arc) => !cut.has(arc));
  expect(found.isBounded).toBe(true);
  expect(isAcyclic(kept)).toBe(true);
  expect(found.arcs.slice(0, 3).filter((arc) => isAcyclic([...kept, arc]))).toEqual([]);
});
