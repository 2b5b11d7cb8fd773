// Which files and imports `archlint graph` shows.
import { groupBy } from '../../base/collections.js';
import { baseName, isWithin, withoutExtension } from '../../base/paths.js';
import type { Graph } from '../../graph/graph.js';
import type { Edge, Import, Module } from '../../graph/types.js';
import type { EdgeKind } from '../../model/edge-kinds.js';
import { keyOfEdge, keyOfImport } from '../../model/cycle-data.js';
import type { Cycles } from './marked-groups.js';

/** Paths are root-relative files or folders. Each condition narrows what the others leave. */
export interface Query {
  /** Empty for the whole project. */
  scope: readonly string[];
  kinds: readonly EdgeKind[];
  onlyCycles?: boolean;
  focus?: string;
  dependentsOf?: string;
  /** Shown with what depends on them. For an asset or a deleted file, its importers stand in. */
  changed?: ReadonlySet<string>;
  /** How many imports away `focus`, `dependentsOf` and `changed` reach. */
  distance: number;
  onlyOrphans?: boolean;
  onlyLeaves?: boolean;
}

export interface Selection {
  /** Sorted by file. */
  modules: Module[];
  edges: Edge[];
}

export function modulesIn(graph: Graph, path: string): Module[] {
  return graph.modules.filter(({ file }) => isWithin(path, file));
}

export function select(graph: Graph, { ofFiles, ofUnits }: Cycles, query: Query): Selection {
  let edges = graph.edges(query.kinds);
  const between = edges.filter(({ from, to }) => from !== to);
  const importersOf = (isMeant: (link: Import) => boolean): Module[] =>
    graph.modules.filter(({ imports }) => imports.some(isMeant));
  const around = (path: string, direction: Direction): Set<Module> =>
    modulesIn(graph, path).length > 0 || direction === 'imports'
      ? reach(modulesIn(graph, path), between, direction, query.distance)
      : reach(
          importersOf((link) => isWithin(path, link.asset ?? '')),
          between,
          direction,
          query.distance - 1,
        );
  const inScope = (file: string): boolean =>
    query.scope.length === 0 || query.scope.some((path) => isWithin(path, file));
  const conditions: ((module: Module) => boolean)[] = [];

  if (query.onlyCycles) {
    // As in a report, a cycle concerns each of its files, so it is shown whole.
    const ofUnitFiles = ofUnits.map(({ imports }) => ({
      imports,
      files: imports.flatMap(({ from, to }) => [from, to]),
    }));
    const shown = [...ofFiles, ...ofUnitFiles].filter(({ files }) => files.some(inScope));
    const files = new Set(shown.flatMap((cycle) => cycle.files));
    const imports = new Set(shown.flatMap((cycle) => cycle.imports.map(keyOfImport)));
    conditions.push(({ file }) => files.has(file));
    edges = edges.filter((edge) => imports.has(keyOfEdge(edge)));
  } else {
    conditions.push(({ file }) => inScope(file));
  }
  if (query.focus !== undefined) {
    const [imported, importing] = [around(query.focus, 'imports'), around(query.focus, 'importers')];
    conditions.push((module) => imported.has(module) || importing.has(module));
  }
  if (query.dependentsOf !== undefined) {
    const importing = around(query.dependentsOf, 'importers');
    conditions.push((module) => importing.has(module));
  }
  if (query.changed) {
    const { changed, distance } = query;
    const stemOf = (path: string): string => withoutExtension(baseName(path.replace(/\/index(\.\w+)?$/, '')));
    const gone = new Set([...changed].filter((file) => !graph.byFile.has(file)).map(stemOf));
    const users = importersOf(({ to, asset, external, fact }) =>
      asset === undefined ? !to && external === undefined && gone.has(stemOf(fact.specifier)) : changed.has(asset),
    );
    const affected = reach(
      [...graph.modules.filter(({ file }) => changed.has(file)), ...users],
      between,
      'importers',
      distance,
    );
    conditions.push((module) => affected.has(module));
  }
  if (query.onlyOrphans) {
    const imported = new Set(between.map(({ to }) => to));
    conditions.push((module) => !imported.has(module));
  }
  if (query.onlyLeaves) {
    const importing = new Set(between.map(({ from }) => from));
    conditions.push((module) => !importing.has(module));
  }

  const kept = new Set(graph.modules.filter((module) => conditions.every((holds) => holds(module))));
  return { modules: [...kept], edges: edges.filter(({ from, to }) => kept.has(from) && kept.has(to)) };
}

type Direction = 'imports' | 'importers';

/** The starts, and what lies at most `distance` imports from them. */
function reach(starts: Module[], edges: Edge[], direction: Direction, distance: number): Set<Module> {
  const [near, far] = direction === 'imports' ? (['from', 'to'] as const) : (['to', 'from'] as const);
  const edgesAt = groupBy(edges, (edge) => edge[near]);
  const distances = new Map(starts.map((module) => [module, 0]));
  for (const [module, steps] of distances) {
    if (steps >= distance) break;
    for (const edge of edgesAt.get(module) ?? []) if (!distances.has(edge[far])) distances.set(edge[far], steps + 1);
  }
  return new Set(distances.keys());
}
