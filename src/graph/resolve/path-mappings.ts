// `paths` of a tsconfig, and `alias` of archlint's configuration.
import path from 'node:path';
import { matchStar } from '../../base/globs.js';
import { join, relativeToRoot } from '../../base/paths.js';
import { stringsOf } from '../../project/json.js';
import type { TsConfig } from '../../project/tsconfig.js';

export type Mapping = TsConfig['paths'][number];

export function configuredMappings(
  alias: Readonly<Record<string, string | string[]>>,
  folder: string,
  root: string,
): Mapping[] {
  return Object.entries(alias).flatMap(([name, value]) => {
    const targets = stringsOf(value).map((target) =>
      path.isAbsolute(target) ? relativeToRoot(root, target) : join(folder, target),
    );
    if (name.includes('*')) return [{ pattern: name, targets }];
    const pattern = name.replace(/\/$/, '');
    return [
      { pattern, targets },
      { pattern: `${pattern}/*`, targets: targets.map((target) => join(target, '*')) },
    ];
  });
}

/** As in the compiler: an exact pattern wins, then the longest prefix. Its targets are filled in. */
export function bestMapping(mappings: readonly Mapping[], specifier: string): Mapping | undefined {
  const prefixLength = (pattern: string): number =>
    pattern.includes('*') ? pattern.indexOf('*') : Number.MAX_SAFE_INTEGER;
  const [best] = mappings
    .filter(({ pattern }) => matchStar(pattern, specifier) !== undefined)
    .sort((a, b) => prefixLength(b.pattern) - prefixLength(a.pattern));
  if (!best) return undefined;
  const star = matchStar(best.pattern, specifier)!;
  const filled = (target: string): string => target.replace('*', () => star);
  return {
    pattern: best.pattern,
    targets: best.targets.map(filled).map((target) => join('', target) + (target.endsWith('/') ? '/' : '')),
  };
}
