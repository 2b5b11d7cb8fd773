// `paths` of a tsconfig, and `alias` of archlint's configuration.
import path from 'node:path';
import { firstFound, groupBy, unique } from '../../base/collections.js';
import { matchStar } from '../../base/globs.js';
import { join, relativeToRoot } from '../../base/paths.js';
import { stringsOf, type JsonObject } from '../../project/json.js';

export interface Mapping {
  pattern: string;
  targets: string[];
}

export function configuredMappings(
  alias: Readonly<Record<string, string | string[]>>,
  folder: string,
  root: string,
): Mappings {
  const entries = Object.entries(alias).flatMap(([name, value]): [string, string[]][] => {
    const targets = stringsOf(value).map((target) =>
      path.isAbsolute(target) ? relativeToRoot(root, target) : join(folder, target),
    );
    if (name.includes('*')) return [[name, targets]];
    const pattern = name.replace(/\/$/, '');
    return [
      [pattern, targets],
      [`${pattern}/*`, targets.map((target) => join(target, '*'))],
    ];
  });
  return new Mappings(entries);
}

export function tsconfigMappings(table: JsonObject): Mappings {
  return new Mappings(Object.entries(table).map(([pattern, targets]) => [pattern, stringsOf(targets)]));
}

type Entry = readonly [pattern: string, targets: string[]];

/** Indexed by the text before the star, as a monorepo has patterns for each of its packages. */
export class Mappings {
  private readonly byPrefix: Map<string, Entry[]>;
  /** Longest first. */
  private readonly prefixLengths: number[];

  constructor(entries: readonly Entry[]) {
    this.byPrefix = groupBy(entries, ([pattern]) => pattern.split('*')[0]!);
    this.prefixLengths = unique([...this.byPrefix.keys()].map(({ length }) => length)).sort((a, b) => b - a);
  }

  /** As in the compiler: an exact pattern wins, then the longest prefix. `place` makes a target root-relative. */
  best(specifier: string, place = (target: string): string => target): Mapping | undefined {
    const best =
      this.byPrefix.get(specifier)?.find(([pattern]) => pattern === specifier) ??
      firstFound(this.prefixLengths, (length) =>
        this.byPrefix.get(specifier.slice(0, length))?.find(([pattern]) => matchStar(pattern, specifier) !== undefined),
      );
    if (!best) return undefined;
    const [pattern, targets] = best;
    const star = matchStar(pattern, specifier)!;
    const filled = (target: string): string => place(target).replace('*', () => star);
    return {
      pattern,
      targets: targets.map(filled).map((target) => join('', target) + (target.endsWith('/') ? '/' : '')),
    };
  }
}
