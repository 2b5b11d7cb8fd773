import fc from 'fast-check';
import { expect, test } from 'vitest';
import { arrange } from '../../../src/report/html/page/layout/arrange.js';

const size = fc.record({
  width: fc.integer({ min: 40, max: 400 }),
  height: fc.constantFrom(28, 42, 301),
  mayStack: fc.boolean(),
});
const levels = fc.array(size, { minLength: 2, maxLength: 25, size: 'max' }).chain((sizes) => {
  const box = fc.nat(sizes.length - 1);
  const link = fc.record({ from: box, to: box, hasCut: fc.boolean(), strength: fc.nat(2) });
  const links = fc
    .uniqueArray(link, { selector: ({ from, to }) => `${from} ${to}`, maxLength: 40, size: 'max' })
    .map((all) =>
      all.filter(({ from, to }) => from !== to).map((each) => ({ ...each, weight: 1, style: `${each.hasCut}` })),
    );
  return fc.record({ sizes: fc.constant(sizes), links, showsImplied: fc.boolean() });
});
const RUNS = { numRuns: 60, seed: 1 };

const inside = (point, { x, y, width, height }, margin) =>
  point.x > x - margin && point.x < x + width + margin && point.y > y - margin && point.y < y + height + margin;

test('boxes never overlap, and arrows run from box to box around the others', () => {
  const property = fc.property(levels, (level) => {
    const { places, stacks, arrows, width, height } = arrange(level);
    const overlaps = (a, b) =>
      a !== b && a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    expect(places.filter((a) => places.some((b) => overlaps(a, b)))).toEqual([]);
    expect(places.filter((a) => a.x + a.width > width + 1 || a.y + a.height > height + 1)).toEqual([]);
    const outline = (box) => stacks.find((stack) => inside(places[box], stack, 0)) ?? places[box];
    for (const { links, route } of arrows) {
      const { from, to } = level.links[links[0]];
      expect([inside(route[0], outline(from), 1), inside(route.at(-1), outline(to), 1)]).toEqual([true, true]);
      expect(route.filter((point) => places.some((place) => inside(point, place, -1)))).toEqual([]);
    }
  });
  fc.assert(property, RUNS);
});

test('a link is left out only if it is no cut, and drawn ones as strong lead the same way', () => {
  const property = fc.property(levels, (level) => {
    const drawn = arrange(level).arrows.flatMap(({ links }) => links.map((index) => level.links[index]));
    for (const hidden of level.links.filter((link) => !drawn.includes(link))) {
      const reached = new Set([hidden.from]);
      for (const box of reached) {
        for (const { from, to, strength } of drawn) if (from === box && strength >= hidden.strength) reached.add(to);
      }
      expect([level.showsImplied, hidden.hasCut, reached.has(hidden.to)]).toEqual([false, false, true]);
    }
  });
  fc.assert(property, RUNS);
});
