// Finds the lists of globs that match a file, without trying each list on each file.
import { groupBy, memoize, unique } from './collections.js';
import { globMatcher } from './globs.js';

/** The positions of those lists, in order. Each pattern is filed under the rarest name that a match must have. */
export function globIndex(lists: readonly (readonly string[])[]): (file: string) => number[] {
  const patterns = lists.flatMap((list, position) =>
    list.flatMap((glob) => (glob.startsWith('!') ? [] : { position, names: namesIn(glob) })),
  );
  const uses = groupBy(
    patterns.flatMap(({ names }) => names),
    (name) => name,
  );
  const rarest = (names: string[]): string => names.sort((a, b) => uses.get(a)!.length - uses.get(b)!.length)[0] ?? '';
  const byName = groupBy(patterns, ({ names }) => rarest(names));
  const matcherAt = memoize((position: number) => globMatcher(lists[position]!));
  return (file) =>
    unique(['', ...file.split('/')].flatMap((name) => byName.get(name) ?? []).map(({ position }) => position))
      .filter((position) => matcherAt(position)(file))
      .sort((a, b) => a - b);
}

/** The steps without a wildcard. A bracket may hold slashes, so none counts from there on, and a bar may end the pattern. */
function namesIn(glob: string): string[] {
  const steps = glob.includes('|') ? [] : glob.replace(/[^/]*[{([\\"].*/s, '').split('/');
  return steps.filter((step) => /[^.]/.test(step) && !/[*?!+]/.test(step));
}
