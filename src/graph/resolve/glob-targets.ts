import picomatch from 'picomatch';
import { compareText, partition, unique } from '../../base/collections.js';
import { regExpOf } from '../../base/globs.js';
import { filesBelow, pathBelow, withoutExtension } from '../../base/paths.js';
import { hasHint } from '../../libraries/path-hints.js';
import type { GlobFact } from '../../model/facts.js';
import type { Resolver } from './resolver.js';
import type { Importer } from './resolution-context.js';

/** The files of the graph that a glob or a computed path may load, sorted. */
export function globTargets({ syntax, patterns, filter }: GlobFact, importer: Importer, resolver: Resolver): string[] {
  const expression = filter && regExpOf(...filter);
  const isComputed = syntax === 'require' || syntax === 'dynamic';
  const matching = (pattern: string, among?: readonly string[]): readonly string[] => {
    const { prefix, base: fixed, glob } = picomatch.scan(pattern, { unescape: true });
    const base = (prefix + fixed).replace(/(?<=.)\/$/, '');
    if (glob === '') {
      const found = resolver.resolve(base, importer);
      return found.kind === 'module' ? [found.file] : [];
    }
    const folder = base === '' ? '' : resolver.folderNamedBy(base, importer);
    if (folder === undefined) return [];
    const matches = picomatch(pattern.slice(-glob.length));
    return filesBelow(among ?? resolver.files, folder).filter((file) => {
      const way = pathBelow(folder, file);
      const stem = withoutExtension(way);
      // What is loaded by a path can be named without its extension, and a folder without its index.
      const names = syntax === 'glob' ? [way] : [way, stem, ...(isComputed ? [stem.replace(/\/index$/, '')] : [])];
      return names.some((name) => matches(name) && (expression?.test(`./${name}`) ?? true));
    });
  };
  const [negated, plain] = partition(patterns, (pattern) => pattern.startsWith('!'));
  const found = unique(plain.flatMap((pattern) => matching(pattern))).sort(compareText);
  const takenBack = new Set(negated.flatMap((pattern) => matching(pattern.slice(1), found)));
  const isMeant = (file: string): boolean => !isComputed || !hasHint(file, 'test') || hasHint(importer.file, 'test');
  return found.filter((file) => file !== importer.file && !takenBack.has(file) && isMeant(file));
}
