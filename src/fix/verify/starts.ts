import { componentsOf } from '../../analysis/cycles/groups.js';
import type { Graph } from '../../graph/graph.js';
import { isEdge, type Module } from '../../graph/types.js';

/** The modules from which loading can start and reach the files: each entry alone, and each cycle that none leads into. */
export function startsAbove(graph: Graph, files: readonly string[]): Module[][] {
  const above = new Set(files.map((file) => graph.byFile.get(file)!));
  for (const { importers } of above) for (const { from, kind } of importers) if (kind === 'load') above.add(from);
  const isStart = ({ entry, importers }: Module): boolean =>
    entry !== undefined || importers.some(({ kind }) => kind === 'lazy');
  const component = componentsOf(
    graph.modules.map(({ imports }) =>
      imports.filter(isEdge).flatMap(({ kind, to }) => (kind === 'load' ? to.id : [])),
    ),
  );
  const isEntered = (module: Module): boolean =>
    isStart(module) ||
    module.importers.some(({ kind, from }) => kind === 'load' && component[from.id] !== component[module.id]);
  const entered = new Set([...above].filter(isEntered).map(({ id }) => component[id]));
  const closed = new Set([...above].map(({ id }) => component[id]).filter((number) => !entered.has(number)));
  return [
    ...[...above].filter(isStart).map((module) => [module]),
    ...[...closed].map((number) => [...above].filter(({ id }) => component[id] === number)),
  ];
}
