import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { componentsOf } from '../../analysis/cycles/groups.js';
import { isEdge, type Module } from '../../graph/types.js';
import { WHOLE_EXPORT } from '../../model/facts.js';
import type { UntrackedReferences } from '../untracked-references.js';

const DATA: readonly unknown[] = ['object', 'array', 'primitive'];

/** The modules from which loading can start and reach the files: each entry alone, and each cycle that none leads into. */
export function startsAbove(
  graph: AnalysedGraph,
  files: readonly string[],
  untracked: UntrackedReferences,
): Module[][] {
  const above = new Set(files.map((file) => graph.byFile.get(file)!));
  for (const { importers } of above) for (const { from, kind } of importers) if (kind === 'load') above.add(from);
  const started = new Set(graph.starts.flatMap(({ sequence }) => sequence));
  // Nobody would start a file that does nothing and offers only data, so it is dead.
  const isIdle = (module: Module): boolean =>
    module.entry === 'unimported' &&
    !started.has(module) &&
    !module.facts.uses.some(({ text }) => text !== undefined) &&
    module.facts.starExports.length === 0 &&
    module.facts.exports.every(({ name, ref, typeOnly }) => {
      const { kind, value } = graph.names.bindingsOf(module).get(ref) ?? {};
      return typeOnly || kind === 'type' || (name !== 'default' && name !== WHOLE_EXPORT && DATA.includes(value?.kind));
    });
  const isStart = (module: Module): boolean =>
    (module.entry !== undefined && !isIdle(module)) ||
    module.importers.some(({ kind }) => kind === 'lazy') ||
    untracked.mayLoad(module.file);
  const component = componentsOf(
    graph.modules.map(({ imports }) =>
      imports.filter(isEdge).flatMap(({ kind, to }) => (kind === 'load' ? to.id : [])),
    ),
  );
  const isEntered = (module: Module): boolean =>
    isStart(module) ||
    isIdle(module) ||
    module.importers.some(({ kind, from }) => kind === 'load' && component[from.id] !== component[module.id]);
  // What cannot be loaded first has no behaviour to keep, unless a tool starts it after other files.
  const crashing = new Set(graph.loadOrder.flatMap(({ unsafe }) => [...unsafe.keys()]));
  for (const { sequence } of graph.starts)
    for (const module of sequence.length > 1 ? sequence : []) crashing.delete(module);
  const entered = new Set([...above].filter(isEntered).map(({ id }) => component[id]));
  const closed = new Set([...above].map(({ id }) => component[id]).filter((number) => !entered.has(number)));
  return [
    ...[...above].filter((module) => isStart(module) && !crashing.has(module)).map((module) => [module]),
    ...[...closed].map((number) => [...above].filter(({ id }) => component[id] === number)),
  ];
}
