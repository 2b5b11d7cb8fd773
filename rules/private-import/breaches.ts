// Which public face an import goes past.
import { foldersMatching } from '../../src/analysis/units.js';
import { firstFound, groupBy } from '../../src/base/collections.js';
import { baseName, folderOf, isWithin, pathBelow } from '../../src/base/paths.js';
import type { Graph } from '../../src/graph/graph.js';
import type { Home, Import, Module } from '../../src/graph/types.js';
import { subpathTargets } from '../../src/project/package-targets.js';
import { rangeIn, splitSpecifier } from '../../src/project/packages.js';

export interface Door {
  module: Module;
  /** How the importer would name it. Undefined if that cannot be told. */
  specifier: string | undefined;
  /** Why importing it may not do what the old import did. */
  caveat?: string;
}

export interface Breach {
  /** The package's name or the folder. */
  unit: string;
  /** Completes "The import …". */
  what: string;
  /** The best first. */
  doors: Door[];
}

const INDEX = /^index(\.\w+)?\.[cm]?[jt]sx?$/;

export function breachFinder({ modules }: Graph, folders: readonly string[]): (link: Import) => Breach | undefined {
  const members = new Map(modules.flatMap(({ home }) => (home?.isMember ? [[home.name, home] as const] : [])));
  const foldersAround = foldersMatching(folders);
  const indexes = groupBy(
    modules.filter(
      ({ file, isTest }) => INDEX.test(baseName(file)) && !/\.(test|spec|stories)\./.test(file) && !isTest,
    ),
    ({ file }) => folderOf(file),
  );
  return (link) => {
    const { from, to, fact, external, glob } = link;
    if (glob !== undefined || external !== undefined) return undefined;
    const home = to ? to.home : members.get(splitSpecifier(fact.specifier)[0]);
    const ofPackage = home?.isMember && !isWithin(home.folder, from.file) ? packageBreach(link, home) : undefined;
    if (ofPackage || !to) return ofPackage;
    // What a package offers is public, whichever folder it lies in.
    if (to.home !== from.home && to.home?.faces.some(({ module }) => module === to)) return undefined;
    const entered = foldersAround(to).filter((folder) => !isWithin(folder, from.file));
    return firstFound(entered.toReversed(), (folder) => folderBreach(link, folder, indexes.get(folder) ?? []));
  };
}

function packageBreach({ from, to, fact: { specifier } }: Import, home: Home): Breach | undefined {
  const [name, subpath] = splitSpecifier(specifier.replace(/\?.*/, ''));
  const isRelative = specifier.startsWith('.');
  const isOffered =
    name === home.name
      ? subpathTargets(home, subpath ? `./${subpath}` : '.', { syntax: 'import', conditions: ['require'] }).length > 0
      : home.faces.some(({ module }) => module === to);
  if (!isRelative && (isOffered || !home.manifest.exports)) return undefined;

  const isNamed = (link: Import): boolean =>
    link.to?.home === home && splitSpecifier(link.fact.specifier)[0] === home.name;
  const isDependency =
    rangeIn(from.home?.manifest ?? {}, home.name) !== undefined ||
    home.faces.some(({ module }) => module.importers.some((edge) => edge.from.home === from.home && isNamed(edge)));
  const usual = home.faces.filter(({ isUsual }) => isUsual);
  const doors = (usual.length > 0 ? usual : home.faces)
    .filter(
      ({ subpath: own }) =>
        home.manifest.name !== undefined &&
        subpathTargets(home, own, { syntax: 'import', conditions: ['require'] }).length > 0,
    )
    .toSorted((a, b) => a.subpath.length - b.subpath.length)
    .map(({ module, subpath: own }): Door => {
      const isSource = home.faces.every(
        (face) => face.subpath !== own || !face.isUsual || (face.isSource && face.module === module),
      );
      const caveat = !isDependency
        ? `${from.home?.name || 'the importing package'} has to depend on ${home.name}`
        : !isSource || usual.length === 0
          ? `${home.name} has to be built first`
          : undefined;
      return { module, specifier: home.name + own.slice(1), caveat };
    });
  const what = isRelative
    ? `reaches into the package ${home.name} by a relative path`
    : `reaches past the "exports" of ${home.name}`;
  return { unit: home.name, what, doors };
}

function folderBreach(
  { to, fact: { specifier } }: Import,
  folder: string,
  indexes: readonly Module[],
): Breach | undefined {
  if (indexes.length === 0 || indexes.includes(to!)) return undefined;
  const index = indexes.toSorted((a, b) => a.file.length - b.file.length)[0]!;
  return {
    unit: folder,
    what: `reaches past the index of ${folder}`,
    doors: [
      { module: index, specifier: specifierOfIndex(specifier, pathBelow(folder, to!.file), baseName(index.file)) },
    ],
  };
}

/** Cuts the way below the folder off the specifier, and keeps its manner of writing extensions. */
function specifierOfIndex(specifier: string, below: string, index: string): string | undefined {
  const stemOf = (file: string): string => file.replace(/\.([cm]?[jt]sx?|vue|svelte|astro)$/, '');
  const written = stemOf(specifier);
  const tail = [stemOf(below), stemOf(below).replace(/\/index$/, '')].find((way) => written.endsWith(`/${way}`));
  if (tail === undefined) return undefined;
  const base = written.slice(0, -tail.length - 1);
  const extension = /\.[cm]?[jt]sx?$/.exec(specifier)?.[0];
  if (extension === undefined) return base;
  return `${base}/${below.endsWith(extension) && extension.includes('t') ? index : index.replace(/ts(x?)$/, 'js')}`;
}
