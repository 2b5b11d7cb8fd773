// The imports that take from a file only what it passes on, and where they could go instead.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { actorsIn } from '../../src/analysis/plans/actors.js';
import { namesUsed, packageBehind, passedOnFrom } from '../../src/analysis/plans/names-taken.js';
import type { ImportPolicy } from '../../src/analysis/plans/options.js';
import { unique } from '../../src/base/collections.js';
import type { Edge, Module } from '../../src/graph/types.js';
import { isImportRef } from '../../src/model/refs.js';

/** By import: the files that declare what it takes. */
export type Bypasses = ReadonlyMap<Edge, readonly Module[]>;

export function passesNamesOn({ facts: { starExports, exports } }: Module): boolean {
  return starExports.length > 0 || exports.some(({ ref }) => isImportRef(ref));
}

export function bypassesOf(graph: AnalysedGraph, barrel: Module, mayImport: ImportPolicy): Bypasses {
  const found = new Map<Edge, Module[]>();
  if (!passesNamesOn(barrel)) return found;
  // What it sets up itself, its importers may count on.
  const loadsForEffect = barrel.imports.some(({ kind, fact }) => kind === 'load' && fact.names.length === 0);
  if (loadsForEffect || actorsIn(graph).acts(barrel)) return found;
  // What is built from the sources may well be one file.
  const isBuilt = barrel.home?.publicEntries.some(
    ({ module, isSource, isUsual }) => module === barrel && isUsual && !isSource,
  );
  for (const edge of barrel.importers) {
    const { from, kind, glob, fact } = edge;
    if (kind !== 'load' || glob !== undefined || fact.syntax === 're-export' || from === barrel) continue;
    const names = namesUsed(edge);
    const sources = names.map((name) => passedOnFrom(graph, edge, name)?.module);
    const mayGo = (source: Module | undefined, index: number): boolean => {
      if (!source) return !!packageBehind(graph, edge, names[index]!);
      return from.home === barrel.home ? mayImport(from, source) : !isBuilt || !!edge.isMapped;
    };
    if (names.length > 0 && sources.every(mayGo)) found.set(edge, unique(sources.flatMap((source) => source ?? [])));
  }
  return found;
}
