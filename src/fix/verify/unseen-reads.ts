// Code that the interpreter does not follow may call any function that its statement can reach, and read what that mentions.
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import { findGroups } from '../../analysis/cycles/groups.js';
import { declarationsIn } from '../../analysis/plans/declarations.js';
import { memoize } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import { importIndexOf, rootOf, stepsOf, type Ref } from '../../model/refs.js';
import type { Event, Events } from './events.js';

/** For an event, the statements of other modules whose values it may read. What lies below its cycle loads whole before it. */
export function unseenReads(graph: AnalysedGraph, events: Events): (event: Event) => Event[] {
  const { names, programs } = graph;
  const groups = findGroups(graph.modules, graph.edges(['load']));
  const groupOf = new Map(groups.flatMap((group) => group.modules.map((module) => [module, group] as const)));
  const declaring = (module: Module, name: Ref): Event[] =>
    declarationsIn(graph)(module)
      .statementsOf(rootOf(name))
      .map(({ index }) => events.of(module)[index]!);
  const wholeOf = memoize((start: Module): Event[] => {
    const modules = new Set([start]);
    for (const { imports } of modules)
      for (const { to, fact } of imports) if (to && fact.names.some(({ use }) => use === 'export')) modules.add(to);
    return [...modules].flatMap(events.of);
  });
  const statementsOf = (module: Module, ref: Ref): Event[] => {
    const index = importIndexOf(ref);
    if (index === undefined) return declaring(module, ref);
    const [{ to, kind }, [, name]] = [module.imports[index]!, stepsOf(ref)];
    const origin = to && name !== undefined ? names.originOf(to, name) : undefined;
    if (!to || kind === 'type') return [];
    return origin && importIndexOf(origin.ref) === undefined && origin.module.facts.isEsSyntax
      ? declaring(origin.module, origin.ref)
      : wholeOf(origin?.module ?? to);
  };
  const mentionedBy = memoize(({ module, index }: Event): Event[] => {
    const needs = programs.needsOf(module)?.[index ?? -1];
    const mentions = (needs ? [needs, ...(needs.members ?? [])] : []).flatMap((piece) => piece.mentions);
    return mentions.flatMap(([ref]) => statementsOf(module, ref));
  });
  // Between ES modules, a function is there before its file has run.
  const isHoisted = ({ module, index }: Event): boolean =>
    module.format === 'esm' && programs.byFile.get(module.file)?.statements[index ?? -1]?.steps.length === 0;
  return memoize((event: Event) => {
    const group = groupOf.get(event.module);
    const reached = new Set(group && event.runsUnseenCode ? [event] : []);
    for (const next of reached)
      if (groupOf.get(next.module) === group) for (const other of mentionedBy(next)) reached.add(other);
    return [...reached].filter(
      (other) => other.module !== event.module && other.index !== undefined && !isHoisted(other),
    );
  });
}
