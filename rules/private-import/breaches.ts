// Which public face an import goes past.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { foldersMatching, membersOf } from '../../src/analysis/units.js';
import { firstFound, groupBy } from '../../src/base/collections.js';
import { baseName, folderOf, isWithin, pathBelow } from '../../src/base/paths.js';
import type { Home, Import, Module } from '../../src/graph/types.js';
import { splitSpecifier } from '../../src/project/packages.js';
import { offers, PackageDoors, type Door } from './doors.js';

export interface Breach {
  /** The package's name or the folder. */
  unit: string;
  /** Completes "The import …". */
  what: string;
  /** The best first. */
  doors: Door[];
}

const INDEX = /^index(\.\w+)?\.[cm]?[jt]sx?$/;

export function breachFinder(
  { modules, audience }: AnalysedGraph,
  folders: readonly string[],
): (link: Import) => Breach | undefined {
  const members = groupBy(membersOf(modules), ({ name }) => name);
  const packageDoors = new PackageDoors(modules);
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
    // What helps tests and builds is offered by no package, and should not be.
    if (to && !audience.ships(to) && !audience.ships(from)) return undefined;
    const named = members.get(splitSpecifier(fact.specifier)[0]) ?? [];
    if (named.some((one) => offers(one, fact.specifier))) return undefined;
    const home = to ? to.home : named[0];
    const ofPackage =
      home?.isMember && !isWithin(home.folder, from.file) ? packageBreach(link, home, packageDoors) : undefined;
    if (ofPackage || !to) return ofPackage;
    // What a package offers is public, whichever folder it lies in.
    if (to.home !== from.home && to.home?.faces.some(({ module }) => module === to)) return undefined;
    const entered = foldersAround(to).filter((folder) => !isWithin(folder, from.file));
    return firstFound(entered.toReversed(), (folder) =>
      folderBreach(link, folder, indexes.get(folder) ?? indexes.get(`${folder}/src`) ?? []),
    );
  };
}

function packageBreach({ from, to, fact: { specifier } }: Import, home: Home, doors: PackageDoors): Breach | undefined {
  const isRelative = specifier.startsWith('.');
  const isAliasOfFace = splitSpecifier(specifier)[0] !== home.name && home.faces.some(({ module }) => module === to);
  if (!isRelative && (isAliasOfFace || !home.manifest.exports)) return undefined;
  const what = isRelative
    ? `reaches into the package ${home.name} by a relative path`
    : `reaches past the "exports" of ${home.name}`;
  return { unit: home.name, what, doors: doors.of(home, from.home) };
}

function folderBreach(
  { to, fact: { specifier } }: Import,
  folder: string,
  indexes: readonly Module[],
): Breach | undefined {
  if (indexes.length === 0 || indexes.includes(to!)) return undefined;
  const index = indexes.toSorted((a, b) => a.file.length - b.file.length)[0]!;
  const base = folderOf(index.file);
  // A library is known by its alias.
  const alias = index.importers.find(
    ({ from, fact }) => !isWithin(folder, from.file) && !fact.specifier.startsWith('.'),
  )?.fact.specifier;
  const cut = isWithin(base, to!.file)
    ? specifierOfIndex(specifier, pathBelow(base, to!.file), baseName(index.file))
    : undefined;
  return {
    unit: folder,
    what: `reaches past the index of ${folder}`,
    doors: [{ module: index, specifier: base === folder ? (cut ?? alias) : (alias ?? cut) }],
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
