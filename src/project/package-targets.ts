// The files that a package.json offers.
import { exports as exportTargets, imports as importTargets } from 'resolve.exports';
import { unique } from '../base/collections.js';
import { attempt } from '../base/errors.js';
import { matchStar } from '../base/globs.js';
import { objectOr, stringOr, stringsOf, type JsonObject } from './json.js';
import type { Package } from './packages.js';

/** Who is asking for a package's file. */
export interface Demand {
  syntax: 'import' | 'require';
  /** Besides `import` or `require`, and `default`. */
  conditions: readonly string[];
}

export const REQUIRED_BY_NODE: Demand = { syntax: 'require', conditions: ['node', 'module-sync'] };

/** The fields that stand for conditions in a package without `exports`, best first. Metro reads both. */
export function platformFieldsOf(conditions: readonly string[]): string[] {
  return conditions.includes('react-native')
    ? ['react-native', 'browser']
    : conditions.filter((name) => name === 'browser');
}

/**
 * The files that a subpath (`.`, `./sub` or `#name`) may stand for, best first. Other conditions are tried after those
 * that hold, as one of them often names the source.
 */
export function subpathTargets({ manifest }: Package, subpath: string, { syntax, conditions }: Demand): string[] {
  const isImport = subpath.startsWith('#');
  const map = isImport ? manifest.imports : manifest.exports;
  if (map === undefined || map === null) {
    if (subpath !== '.') return isImport ? [] : [subpath, ...typesVersionsTargets(manifest, subpath)];
    const fields = [
      ...platformFieldsOf(conditions),
      ...(conditions.includes('react-native') ? ['main'] : []),
      'source',
      syntax === 'import' ? 'module' : 'main',
      'main',
      'module',
      'svelte',
      'types',
      'typings',
    ];
    return [...fields.flatMap((field) => stringsOf(manifest[field])), 'index', 'src/index'].map((file) => `./${file}`);
  }
  const conditionSets = [
    [syntax, ...conditions],
    [syntax, 'node'],
    [syntax, 'browser'],
    unique(conditionsIn(map)).filter((name) => name !== 'types'),
    ['types', syntax],
  ];
  const lookUp = isImport ? importTargets : exportTargets;
  // The library throws where nothing matches.
  const targetsUnder = (set: string[]): string[] =>
    attempt(() => lookUp({ ...manifest, name: '\0' }, subpath, { unsafe: true, conditions: set })) ?? [];
  return unique(conditionSets.flatMap(targetsUnder));
}

function typesVersionsTargets({ typesVersions }: JsonObject, subpath: string): string[] {
  return Object.values(objectOr(typesVersions)).flatMap((paths) =>
    Object.entries(objectOr(paths)).flatMap(([pattern, targets]) => {
      const star = matchStar(pattern, subpath.slice('./'.length));
      return star === undefined ? [] : stringsOf(targets).map((target) => `./${target.replace('*', () => star)}`);
    }),
  );
}

export function conditionsIn(map: unknown): string[] {
  if (typeof map !== 'object' || map === null) return [];
  return Object.entries(map).flatMap(([key, value]) => [...(/^[.#\d]/.test(key) ? [] : [key]), ...conditionsIn(value)]);
}

export interface Offer {
  /** As written; a pattern keeps its `*`. */
  target: string;
  field: string;
  /** `.` or `./sub`; a pattern keeps its `*`. */
  subpath: string;
  /** Those that lead to it. */
  conditions: string[];
  /** Only a `types` condition leads to it. */
  isForTypes: boolean;
}

/** Every file that the manifest offers to the outside. */
export function offersOf({ manifest }: Package): Offer[] {
  const leaves = (field: string, value: unknown, keys: string[]): Offer[] => {
    if (typeof value === 'object' && value !== null)
      return Object.entries(value).flatMap(([key, inner]) =>
        leaves(field, inner, field === 'exports' ? [...keys, key] : []),
      );
    const subpath = keys.find((key) => key.startsWith('.')) ?? '.';
    const conditions = keys.filter((key) => !/^[.\d]/.test(key));
    const isForTypes = conditions.some((key) => key.startsWith('types'));
    return stringsOf(value).map((target) => ({ target, field, subpath, conditions, isForTypes }));
  };
  const fields = { ...manifest, browser: stringOr(manifest.browser) } as JsonObject;
  return ['bin', 'main', 'module', 'source', 'browser', 'exports'].flatMap((field) => leaves(field, fields[field], []));
}
