import fc from 'fast-check';

export interface Random {
  /** From 0 up to, but not including, the limit. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
  chance(probability: number): boolean;
}

/** A seeded source of choices, for generators that read best as plain code. */
export function seededRandom(seed: number): Random {
  const draws = fc.sample(fc.noBias(fc.infiniteStream(fc.noBias(fc.nat(999_999)))), { seed, numRuns: 1 })[0];
  const below = (limit: number) => draws.next().value % limit;
  return {
    below,
    pick: (items) => items[below(items.length)],
    chance: (probability) => below(1000) < probability * 1000,
  };
}

/** `ARCHLINT_SAMPLES=2000 npx vitest run <file>` makes a long run of a property test, from `ARCHLINT_FIRST_SEED`. */
export function seeds(usual: number) {
  const first = Number(process.env.ARCHLINT_FIRST_SEED ?? 1);
  return Array.from({ length: Number(process.env.ARCHLINT_SAMPLES ?? usual) }, (_, index) => first + index);
}
