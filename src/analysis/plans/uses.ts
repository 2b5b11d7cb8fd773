// What each import of a group is there for: which declaration uses which.
import { groupBy } from '../../base/collections.js';
import type { Edge, Module } from '../../graph/types.js';
import type { NameUse, Timing } from '../../model/needs.js';
import { firstKeyOf, importIndexOf, stepsOf } from '../../model/refs.js';
import { isComponentFile } from '../../project/file-kinds.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Group } from '../cycles/groups.js';
import { declarationsIn, type Declaration } from './declarations.js';
import { isOnlyType, isStarExport, isWhole, namesUsed, packageBehind, passedOnFrom, sourceOf } from './names-taken.js';

export interface ImportUse {
  edge: Edge;
  /** Absent where the file as a whole needs the import: to pass it on, for its markup, or for its effects. */
  user?: Declaration;
  /** As the import's target exports it; `*` for the whole module, or nothing of it. */
  name: string;
  line: number;
  timing: Timing;
  /** The file that declares it, if the target only passes it on. */
  source?: Module;
  /** The package, if the target only passes it on from one. */
  fromPackage?: string;
  /** Known where it is declared in the group. */
  wanted?: Declaration;
}

/** Each import has at least one. */
export function usesIn(graph: AnalysedGraph, { modules, edges }: Group): Map<Edge, ImportUse[]> {
  const members = new Set(modules);
  const declarationsOf = declarationsIn(graph);
  const uses = new Map<Edge, ImportUse[]>();
  for (const [from, own] of groupBy(edges, (edge) => edge.from)) {
    const mentions = from.imports.map((): { user: Declaration; mention: NameUse }[] => []);
    for (const user of declarationsOf(from).all)
      for (const mention of user.imports) mentions[importIndexOf(mention[0])!]!.push({ user, mention });
    const exports = groupBy(
      from.facts.exports,
      ({ ref, typeOnly }) => !typeOnly && from.imports[importIndexOf(ref) ?? -1],
    );
    for (const edge of own) {
      const useOf = (
        name = '*',
        key?: string,
        user?: Declaration,
        line = edge.fact.line,
        timing: Timing = 'load',
      ): ImportUse => {
        const origin = name === '*' || edge.kind !== 'load' ? undefined : sourceOf(graph, edge.to, name);
        const wanted =
          origin && members.has(origin.module) ? declarationsOf(origin.module).exported(origin.ref, key) : undefined;
        const source =
          edge.kind === 'load' && (origin ?? name === '*') ? passedOnFrom(graph, edge, name)?.module : undefined;
        const fromPackage =
          source || wanted || edge.kind !== 'load' || isWhole(edge)
            ? undefined
            : packageBehind(graph, edge, name)?.specifier;
        return { edge, user, name, line, timing, source, fromPackage, wanted };
      };
      const found = mentions[from.imports.indexOf(edge)]!.map(({ user, mention: [ref, line, timing] }) => {
        const [, name, key] = stepsOf(ref);
        return useOf(name, key, user, line, timing);
      });
      const globUser =
        edge.glob === undefined
          ? undefined
          : declarationsOf(from).all.findLast(({ code, member }) => !member && code.line <= edge.fact.line);
      if (globUser) found.push(useOf('*', undefined, globUser));
      const isAccounted = (name: string): boolean => found.some((use) => use.name === name || name === '*');
      const values = edge.fact.names.some(({ use }) => use !== 'type') ? namesUsed(edge) : [];
      const ofFile = new Set([
        ...(exports.get(edge) ?? []).map(({ ref }) => firstKeyOf(ref)),
        ...values.filter((name) => isComponentFile(from.file) || isStarExport(edge) || !isAccounted(name)),
      ]);
      for (const taken of edge.fact.names) if (isOnlyType(graph, edge, taken)) ofFile.delete(taken.name);
      if (found.length + ofFile.size === 0) ofFile.add('*');
      uses.set(edge, [...found, ...[...ofFile].map((name) => useOf(name))]);
    }
  }
  return uses;
}
