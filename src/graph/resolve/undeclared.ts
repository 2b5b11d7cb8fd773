// A bare name that nothing resolves and no package.json asks for.
import { isWithin, join } from '../../base/paths.js';
import type { Project } from '../../project/project.js';
import type { ResolutionContext } from './resolution-context.js';

export const NOT_A_PACKAGE_NAME = /^(@\/|[~$#]|@$)/;
const CURE = 'If it is an alias, add it to "paths" in tsconfig.json or to "alias" in archlint\'s configuration.';
const USUAL_TOPS = ['src', '', 'app', 'lib'];

/** Why it cannot be taken for a package that is merely not installed, if it cannot. */
export function undeclaredCause(
  specifier: string,
  { folder, locator }: ResolutionContext,
  { packages }: Project,
): string | undefined {
  if (NOT_A_PACKAGE_NAME.test(specifier)) return `Nothing declares "${specifier.split('/')[0]}". ${CURE}`;
  const home = packages.around(folder)[0]?.folder ?? '';
  // `@components/button` is as usual for src/components as `components/button` is.
  const path = specifier.replace(/^@/, '');
  const top = USUAL_TOPS.map((name) => join(home, name)).find((candidate) => {
    const found = locator.locate(`${join(candidate, path)}${path.includes('/') ? '' : '/'}`);
    // A wrapper is often named after the package that it wraps.
    return found?.kind === 'module' && (path.includes('/') || !isWithin(join(candidate, path), folder));
  });
  return top === undefined ? undefined : `It is no dependency, and matches a file below ${top || 'the root'}. ${CURE}`;
}
