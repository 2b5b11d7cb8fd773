// The public import that gives the same names as a private one.
import { comesAfterLoad } from '../../src/analysis/load-order/ways-in.js';
import { firstFound, groupBy, memoize } from '../../src/base/collections.js';
import type { Graph } from '../../src/graph/graph.js';
import type { Origin } from '../../src/graph/names/names.js';
import { isRewritable, type Edge, type Module } from '../../src/graph/types.js';
import type { PublicImport } from './public-imports.js';

export interface Replacement extends PublicImport {
  /** The public name of each name that is imported. */
  names: Map<string, string>;
  closesCycle: boolean;
  /** `--fix` can make the change. */
  isAutomatic: boolean;
}

export class Replacements {
  private readonly loadersOf = memoize((module: Module) => {
    const loaders = new Set([module]);
    for (const { importers } of loaders) for (const edge of importers) if (waitsFor(edge)) loaders.add(edge.from);
    return loaders;
  });
  private readonly publicNamesOf = memoize((entry: Module) => {
    const { names } = this.graph;
    const offered = names.exportNamesOf(entry).flatMap((name) => {
      const origin = names.originOf(entry, name);
      return origin ? { ...origin, publicName: name } : [];
    });
    return groupBy(offered, keyOf);
  });

  constructor(private readonly graph: Graph) {}

  /** The first public import that offers all the names. */
  of(edge: Edge, publicImports: readonly PublicImport[]): Replacement | undefined {
    const { from, to, fact, kind } = edge;
    const own = publicImports.filter(({ module }) => module === to);
    return firstFound([...own, ...publicImports], (publicImport) => {
      if (publicImport.isForTypes && kind !== 'type') return undefined;
      const names = new Map(
        fact.names.flatMap((one) =>
          this.publicName(edge, one.name, publicImport.module).map((name) => [one.name, name] as const),
        ),
      );
      if (publicImport.module !== to && (names.size === 0 || fact.names.some(({ name }) => !names.has(name))))
        return undefined;
      const closesCycle = waitsFor(edge) && publicImport.module !== to && this.loadersOf(from).has(publicImport.module);
      const isPlain =
        publicImport.module === to ||
        fact.syntax === 'import' ||
        fact.syntax === 're-export' ||
        (fact.syntax === 'require' && [...names].every(([old, name]) => old === name));
      const isAutomatic =
        isPlain &&
        !closesCycle &&
        publicImport.specifier !== undefined &&
        publicImport.lacksDependency === undefined &&
        isRewritable(from) &&
        !edge.varies &&
        !edge.isWorker &&
        !fact.specifier.includes('?');
      return { ...publicImport, names, closesCycle, isAutomatic };
    });
  }

  /** One or none. The same name is taken where there is a choice. */
  publicName({ to, fact }: Edge, name: string, entry: Module): string[] {
    if (entry === to) return [name];
    const origin = name === '*' ? undefined : this.graph.names.originOf(to, name);
    const isType = fact.names.every((one) => one.name !== name || one.use === 'type') || origin?.typeOnly;
    const offered = (origin ? (this.publicNamesOf(entry).get(keyOf(origin)) ?? []) : [])
      .filter(({ typeOnly }) => !typeOnly || isType)
      .map((one) => one.publicName);
    return offered.includes(name) ? [name] : offered.slice(0, 1);
  }
}

/** A `require` in a function counts: the function may be called at load. */
function waitsFor(edge: Edge): boolean {
  return edge.kind !== 'type' && !comesAfterLoad(edge);
}

function keyOf({ module, ref }: Origin): string {
  return `${module.id} ${ref}`;
}
