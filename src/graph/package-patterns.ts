// Which imports a list of package names means: `pg`, `@aws-sdk/*`, `node:*`. A name includes its subpaths.
import { isBuiltin } from 'node:module';
import { partition } from '../base/collections.js';
import { globMatcher } from '../base/globs.js';
import { splitSpecifier } from '../project/packages.js';
import type { Import } from './types.js';

/** Whether one of several names for the same thing matches, and none is taken back. */
export function namesMatcher(patterns: readonly string[]): (names: readonly string[]) => boolean {
  const [negative, positive] = partition(patterns, (pattern) => pattern.startsWith('!'));
  const [matches, takesBack] = [globMatcher(positive), globMatcher(negative.map((pattern) => pattern.slice(1)))];
  return (names) => names.some(matches) && !names.some(takesBack);
}

/** One of Node's modules goes by two names. A workspace package keeps its name, by whatever path it is entered. */
export function packageNamesOf({ from, to, asset, external, fact: { specifier } }: Import): string[] {
  if (external !== undefined) return isBuiltin(specifier) ? [external, `node:${external}`] : [external];
  if (!to) return asset === undefined && !/^[./]/.test(specifier) ? [specifier] : [];
  if (to.home === from.home && to.nxProject === from.nxProject) return [];
  const names = to.home?.isMember && to.home !== from.home ? [to.home.name] : [];
  // Nx's libraries have only an alias for a name.
  const isName =
    names.includes(splitSpecifier(specifier)[0]) || (to.nxProject !== from.nxProject && /^@[^/]/.test(specifier));
  return isName ? [...names, specifier] : names;
}
