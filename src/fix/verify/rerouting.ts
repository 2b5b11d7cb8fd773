import type { Graph } from '../../graph/graph.js';

/** For each file, the one whose import made it load. */
export type Loaders = ReadonlyMap<string, string>;

/** The last file on the way to `file` whose import the other version does not have. */
export function reroutedOnWayTo(file: string, loaderOf: Loaders, other: Graph): string | undefined {
  for (let [to, from] = [file, loaderOf.get(file)]; from !== undefined; [to, from] = [from, loaderOf.get(from)]) {
    const isKept = other.byFile.get(from)?.imports.some((link) => link.kind === 'load' && link.to?.file === to);
    if (!isKept && other.byFile.has(from)) return from;
  }
  return undefined;
}
