// Which public entry an import goes past.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { foldersMatching, membersOf } from '../../src/analysis/units.js';
import { firstFound, groupBy } from '../../src/base/collections.js';
import { exactMatcher } from '../../src/base/globs.js';
import { baseName, folderOf, isWithin, join, pathBelow } from '../../src/base/paths.js';
import type { Edge, Home, Import, Module } from '../../src/graph/types.js';
import { OUTPUT_PREFIX } from '../../src/libraries/path-hints.js';
import { splitSpecifier } from '../../src/project/packages.js';
import { offers, PublicImports, type PublicImport } from './public-imports.js';

export interface Breach {
  /** The import, with the file that it means. */
  edge: Edge;
  /** The package's name or the folder. */
  unit: string;
  kind: 'relativePath' | 'pastExports' | 'pastIndex' | 'intoProject';
  /** The best first. */
  publicImports: PublicImport[];
}

export interface Boundaries {
  folders: string[];
  /** A name may leave out the extension, and a platform's suffix before that. */
  entries: string[];
}

export function breachFinder(
  { modules, roles }: AnalysedGraph,
  { folders, entries }: Boundaries,
): (link: Import) => Breach | undefined {
  const members = groupBy(membersOf(modules), ({ name }) => name);
  const publicImports = new PublicImports(modules);
  const foldersAround = foldersMatching(folders);
  const isListed = exactMatcher(entries);
  const isEntry = (name: string): boolean =>
    [name, name.replace(/\.[cm]?[jt]sx?$/, ''), name.replace(/\.\w+\.[cm]?[jt]sx?$/, '')].some(isListed);
  const indexes = groupBy(
    modules.filter(({ file, isTest }) => isEntry(baseName(file)) && !isTest),
    ({ file }) => folderOf(file),
  );
  const byStem = new Map(modules.map((module) => [stemOf(module.file), module]));
  return (link) => {
    const { from, fact, external, glob } = link;
    if (glob !== undefined || external !== undefined) return undefined;
    const [name, subpath] = splitSpecifier(fact.specifier);
    const named = members.get(name) ?? [];
    if (named.some((one) => offers(one, fact.specifier))) return undefined;
    // What `exports` hold back leads nowhere. If no file is there either, a plugin may make it up.
    const to = link.to ?? firstFound(named[0] ? stemsIn(named[0], subpath) : [], (stem) => byStem.get(stem));
    // What helps tests and builds is offered by no package, and should not be.
    if (!to || (!roles.ships(to) && !roles.ships(from))) return undefined;
    const [edge, { home }] = [{ ...link, to }, to];
    const ofPackage =
      home?.isMember && !isWithin(home.folder, from.file) ? packageBreach(edge, home, publicImports) : undefined;
    if (ofPackage || !link.to) return ofPackage;
    // What a package offers is public, whichever folder it lies in.
    if (home !== from.home && home?.publicEntries.some(({ module }) => module === to)) return undefined;
    const indexesOf = (folder: string): Module[] => indexes.get(folder) ?? indexes.get(`${folder}/src`) ?? [];
    const { nxProject } = to;
    if (nxProject && from.nxProject && fact.specifier.startsWith('.') && !isWithin(nxProject, from.file))
      return projectBreach(edge, nxProject, indexesOf(nxProject));
    const entered = foldersAround(to).filter((folder) => !isWithin(folder, from.file));
    return firstFound(entered.toReversed(), (folder) => folderBreach(edge, folder, indexesOf(folder)));
  };
}

function stemOf(file: string): string {
  return file.replace(/\.([cm]?[jt]sx?|vue|svelte|astro)$/, '');
}

/** Where the source of a subpath may be. In `dist/lib/a`, `lib` may be a folder of the source or of the build. */
function stemsIn({ folder }: Home, subpath: string): string[] {
  const stem = stemOf(subpath);
  const rests = [stem];
  for (const rest of rests) if (OUTPUT_PREFIX.test(rest)) rests.push(rest.replace(OUTPUT_PREFIX, ''));
  const sources = (rests.length > 1 ? rests.slice(1) : rests).map((rest) => `src/${rest}`);
  return [stem, ...sources].flatMap((one) => [join(folder, one), join(folder, `${one}/index`)]);
}

function packageBreach(edge: Edge, home: Home, publicImports: PublicImports): Breach | undefined {
  const {
    from,
    to,
    fact: { specifier },
  } = edge;
  const isRelative = specifier.startsWith('.');
  const isAliasOfEntry =
    splitSpecifier(specifier)[0] !== home.name && home.publicEntries.some(({ module }) => module === to);
  if (!isRelative && (isAliasOfEntry || !home.manifest.exports)) return undefined;
  const kind = isRelative ? 'relativePath' : 'pastExports';
  return { edge, unit: home.name, kind, publicImports: publicImports.of(home, from.home) };
}

/** Nx lets its projects meet only through their aliases. */
function projectBreach(edge: Edge, folder: string, indexes: readonly Module[]): Breach {
  const publicImports = [...indexes, edge.to].flatMap((module) => {
    const specifier = aliasOf(module, folder);
    return specifier === undefined ? [] : { module, specifier };
  });
  return { edge, unit: folder, kind: 'intoProject', publicImports };
}

/** A library is known by its alias. */
function aliasOf({ importers }: Module, folder: string): string | undefined {
  return importers.find(({ from, fact }) => !isWithin(folder, from.file) && !fact.specifier.startsWith('.'))?.fact
    .specifier;
}

function folderBreach(edge: Edge, folder: string, indexes: readonly Module[]): Breach | undefined {
  const {
    to,
    fact: { specifier },
  } = edge;
  if (indexes.length === 0 || indexes.includes(to)) return undefined;
  const index = indexes.toSorted((a, b) => a.file.length - b.file.length)[0]!;
  const base = folderOf(index.file);
  const alias = aliasOf(index, folder);
  const cut = isWithin(base, to.file)
    ? specifierOfIndex(specifier, pathBelow(base, to.file), baseName(index.file))
    : undefined;
  return {
    edge,
    unit: folder,
    kind: 'pastIndex',
    publicImports: [{ module: index, specifier: base === folder ? (cut ?? alias) : (alias ?? cut) }],
  };
}

/** Cuts the way below the folder off the specifier, and keeps its manner of writing extensions. */
function specifierOfIndex(specifier: string, below: string, index: string): string | undefined {
  const written = stemOf(specifier);
  const tail = [stemOf(below), stemOf(below).replace(/\/index$/, '')].find((way) => written.endsWith(`/${way}`));
  if (tail === undefined) return undefined;
  const base = written.slice(0, -tail.length - 1);
  const extension = /\.[cm]?[jt]sx?$/.exec(specifier)?.[0];
  if (extension === undefined) return index.startsWith('index.') ? base : `${base}/${stemOf(index)}`;
  return `${base}/${below.endsWith(extension) && extension.includes('t') ? index : index.replace(/ts(x?)$/, 'js')}`;
}
