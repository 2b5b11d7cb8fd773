// The patterns of `forbidden` that match nothing, which would switch their entry off without a word.
import { builtinModules } from 'node:module';
import { unique } from '../../src/base/collections.js';
import { globMatcher, globsFrom } from '../../src/base/globs.js';
import { nearMiss } from '../../src/base/wording.js';
import type { Graph } from '../../src/graph/graph.js';
import { packageNamesOf } from '../../src/graph/package-patterns.js';
import type { Scope } from '../../src/model/settings.js';
import { splitSpecifier } from '../../src/project/packages.js';
import type { Project } from '../../src/project/project.js';
import { fill } from './captures.js';

const BUILT_INS = [...builtinModules, 'test', 'sqlite', 'sea'].flatMap((name) => [name, `node:${name}`]);

/** Each with a near miss, or ''. A package that is banned so that it stays out of the project is no mistake. */
export function idleBans({ folder, forbidden = [] }: Scope, project: Project, graph: Graph): [string, string][] {
  if (forbidden.length === 0) return [];
  const members = project.packages.all.flatMap(({ manifest: { name } }) => (typeof name === 'string' ? name : []));
  const tops = unique(project.sourceFiles.map((file) => file.split('/')[0]!));
  const packages = [...members, ...project.packages.dependencies()];
  const hintFor = (written: string, isSource: boolean): string | undefined => {
    const pattern = fill(written.replace(/^!/, ''));
    const [glob] = globsFrom(folder, [pattern]) as [string];
    const names = isSource ? members : [...packages, ...BUILT_INS];
    const isName = globMatcher([pattern]);
    if (names.some(isName) || project.sourceFiles.some(globMatcher([glob]))) return undefined;
    if (graph.modules.some(({ imports }) => imports.some((link) => packageNamesOf(link).some(isName))))
      return undefined;
    if (isSource) return '';
    const [name, subpath] = splitSpecifier(pattern);
    if (project.isMatched(glob) || (packages.includes(name) && !tops.includes(name))) return undefined;
    const mayBePackage = name.startsWith('@') || (subpath === '' && /^[\w.-]+$/.test(name));
    const lettersOf = (word: string): string => [...word].sort().join('');
    const jumbled = [...packages, ...tops].filter((other) => lettersOf(other) === lettersOf(name));
    return mayBePackage ? nearMiss(name, jumbled) || undefined : '';
  };
  return forbidden.flatMap(({ from, to, except = [] }) =>
    [from, to, except].flatMap((patterns) =>
      [patterns].flat().flatMap((pattern): [string, string][] => {
        const hint = hintFor(pattern, patterns === from);
        return hint === undefined ? [] : [[pattern, hint]];
      }),
    ),
  );
}
