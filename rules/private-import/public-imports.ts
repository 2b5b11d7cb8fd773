// The imports by which a package may be entered.
import { getOrCreate, groupBy } from '../../src/base/collections.js';
import { isEdge, type Edge, type Home, type Module } from '../../src/graph/types.js';
import { subpathTargets } from '../../src/project/package-targets.js';
import { rangeIn, splitSpecifier } from '../../src/project/packages.js';

export interface PublicImport {
  module: Module;
  /** How the importer would name it. Undefined if that cannot be told. */
  specifier: string | undefined;
  /** The package that has to declare a dependency first. */
  lacksDependency?: string;
  /** The name may lead to what is built from the module, which may be missing or a second copy, or to another variant. */
  isBuilt?: boolean;
  /** Nothing shows that it can be loaded. */
  isForTypes?: boolean;
}

/** Whether the package's `exports` let a specifier that starts with its name through. */
export function offers(home: Home, specifier: string): boolean {
  const [, subpath] = splitSpecifier(specifier.replace(/\?.*/, ''));
  if (!home.manifest.exports) return subpath === '';
  return subpathTargets(home, subpath ? `./${subpath}` : '.', { syntax: 'import', conditions: ['require'] }).length > 0;
}

export class PublicImports {
  /** The imports of each package by its name. */
  private readonly byName: Map<Home | undefined, Edge[]>;
  private readonly known = new Map<string, PublicImport[]>();

  constructor(modules: readonly Module[]) {
    const edges = modules.flatMap(({ imports }) => imports.filter(isEdge));
    const named = edges.filter(({ to, fact }) => splitSpecifier(fact.specifier)[0] === to.home?.name);
    this.byName = groupBy(named, ({ to }) => to.home);
  }

  /** The best first. */
  of(home: Home, user: Home | undefined): PublicImport[] {
    return getOrCreate(this.known, `${home.folder}\0${user?.folder}`, () => this.find(home, user));
  }

  private find(home: Home, user: Home | undefined): PublicImport[] {
    if (home.manifest.name === undefined) return [];
    const named = this.byName.get(home) ?? [];
    const isDependency =
      rangeIn(user?.manifest ?? {}, home.name) !== undefined || named.some(({ from }) => from.home === user);
    const lacksDependency = isDependency ? undefined : user?.name || 'the importing package';
    const usual = home.publicEntries.filter(({ isUsual }) => isUsual);
    const declared = (usual.length > 0 ? usual : home.publicEntries)
      // A pattern such as "./*" lets any path through, though the compiler refuses one that ends in ".ts".
      .filter(({ subpath }) => !/\.[cm]?tsx?$/.test(subpath) && offers(home, home.name + subpath.slice(1)))
      .map(({ module, subpath }): PublicImport => {
        const same = home.publicEntries.filter((entry) => entry.subpath === subpath);
        const isBuilt =
          usual.length === 0 || same.some((entry) => entry.module !== module || (entry.isUsual && !entry.isSource));
        return { module, specifier: home.name + subpath.slice(1), lacksDependency, isBuilt };
      });
    // An alias may lead a name to the sources, where the manifest does not tell which those are.
    const inUse = [...groupBy(named, ({ fact }) => fact.specifier)]
      .filter(
        ([specifier, [edge]]) =>
          offers(home, specifier) &&
          !declared.some((publicImport) => publicImport.module === edge!.to && publicImport.specifier === specifier),
      )
      .map(([specifier, edges]): PublicImport => {
        const isForTypes = edges.every(({ kind }) => kind === 'type');
        return { module: edges[0]!.to, specifier, lacksDependency, isBuilt: true, isForTypes };
      });
    return [...inUse, ...declared].sort((a, b) => a.specifier!.length - b.specifier!.length);
  }
}
