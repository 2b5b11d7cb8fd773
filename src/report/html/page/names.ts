import { groupBy, unique } from '../../../base/collections.js';
import type { Cycle } from './model.js';
import type { Item } from './tree.js';
import { count } from './words.js';

/** Nothing for a file of the root package. */
export function packageOf(file: Item | undefined): string | undefined {
  return file?.trail.findLast(({ packageName }) => packageName !== undefined)?.packageName;
}

/** A cycle of files goes by the one that most of its imports point at, and by that file's package. */
export function nameOf({ risk, members, imports }: Cycle): string {
  if (!risk) {
    const [first, second, ...others] = members.map(({ packageName, path }) => packageName ?? path).sort();
    return others.length > 0
      ? `${first} and ${others.length + 1} more import each other`
      : `${first} ⇄ ${second ?? first}`;
  }
  const [hub = members[0]!] = [...groupBy(imports, ({ to }) => to)].sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  const [home, files] = [packageOf(hub), count(members.length, 'file')];
  if (home === undefined) return `${files} at ${hub.path}`;
  const others = unique(members.map(packageOf)).length - 1;
  return `${home}${others > 0 ? ` +${others}` : ''}: ${files} at ${hub.name}`;
}
