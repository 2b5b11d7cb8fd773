// The seeded choices behind one program.
import { seededRandom, type Random } from '../../support/random.js';

/** By name: a weight, and how to make it. One that does not apply returns nothing, before it has changed anything. */
export type Productions<Result> = Record<string, [number, () => Result | undefined | false]>;

export interface Choices extends Random {
  oneOf<Result>(productions: Productions<Result>): Result;
  /** Later items are likelier, so that code works on what was just declared. */
  recent<Item>(items: readonly Item[]): Item;
  shuffled<Item>(items: readonly Item[]): Item[];
  times<Item>(min: number, max: number, make: (index: number) => Item): Item[];
}

/** Each program favours some productions and all but omits others, so that rare ones meet (swarm testing). */
const BIASES = [0.02, 0.02, 1, 1, 1, 4];

export function seededChoices(seed: number): Choices {
  const random = seededRandom(seed);
  const biases = new Map<string, number>();
  const biasOf = (name: string) => biases.get(name) ?? biases.set(name, random.pick(BIASES)).get(name);
  const fraction = () => (random.below(10_000) + 1) / 10_001;
  const inOrderOfDraw = <Item>(items: readonly Item[], weightOf: (item: Item) => number) =>
    items
      .map((item) => ({ item, rank: -Math.log(fraction()) / weightOf(item) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);
  return {
    ...random,
    oneOf(productions) {
      const possible = Object.entries(productions).filter(([, [weight]]) => weight > 0);
      for (const [, [, make]] of inOrderOfDraw(possible, ([name, [weight]]) => weight * biasOf(name))) {
        const result = make();
        if (result !== undefined && result !== false) return result;
      }
      throw new Error(`None applies of ${Object.keys(productions).join(', ')}.`);
    },
    recent: (items) => items[Math.max(random.below(items.length), random.below(items.length))],
    shuffled: (items) => inOrderOfDraw(items, () => 1),
    times: (min, max, make) => Array.from({ length: min + random.below(max - min + 1) }, (_, index) => make(index)),
  };
}
