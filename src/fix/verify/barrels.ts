// A barrel in a cycle can hand out a name before it has loaded the file that declares it.
import type { AnalysedGraph } from '../../analysis/analysed-graph.js';
import type { Module } from '../../graph/types.js';
import type { Draft } from '../draft.js';
import type { Failure } from './failure.js';
import { startsAbove } from './starts.js';

interface Hazard {
  reader: Module;
  origin: Module;
  name: string;
  isPassedOn: boolean;
}

/** Errs on the safe side: any call at load, until the declaring file has run, might reach the name. */
export function newBarrelHazards(
  before: AnalysedGraph,
  after: AnalysedGraph,
  { contents, origins, bench }: Draft,
): Failure[] {
  if (after.loadOrder.length === 0) return [];
  const keyOf = ({ reader, origin }: Hazard): string => `${reader.file}\n${origins.get(origin.file) ?? origin.file}`;
  const changed = [...contents.keys()].filter((file) => before.byFile.has(file));
  return startsAbove(before, changed, bench.outsiders)
    .flat()
    .flatMap((start) => {
      const known = new Set(hazardsFrom(before, start).map(keyOf));
      const added = hazardsFrom(after, after.byFile.get(start.file)!).find(
        (hazard) => hazard.isPassedOn && !known.has(keyOf(hazard)),
      );
      if (!added) return [];
      return {
        reason: `starting from ${start.file}, ${added.reader.file} might read ${added.name === '*' ? 'an export' : added.name} before ${added.origin.file} has run`,
        files: [added.reader.file],
      };
    });
}

function hazardsFrom({ names }: AnalysedGraph, start: Module): Hazard[] {
  const order = runOrderFrom(start);
  const turns = new Map(order.map((module, turn) => [module, turn]));
  const callsAtLoad = (module: Module): boolean =>
    module.facts.uses.some(
      ({ ref, how, atLoad }) => atLoad && how !== 'extend' && names.resolve(module, ref)?.kind === 'binding',
    );

  return order.flatMap((reader, turn) =>
    reader.imports.flatMap(({ to, kind, fact }) => {
      if (!to || kind !== 'load' || turns.get(to)! < turn) return [];

      return fact.names.flatMap(({ name, use }) => {
        const target = to.format === 'esm' && reader.format === 'esm' ? names.originOf(to, name) : undefined;
        // Between ES modules, a function is there before its file has run.
        if (target && names.bindingsOf(target.module).get(target.ref)?.kind === 'function') return [];
        const taken = name === '*' ? to.imports.flatMap((link) => (link.kind === 'load' && link.to) || []) : [];
        const sources = [...taken, names.originOf(to, name)?.module ?? []].flat();

        const mayBeRead = (origin: Module): boolean =>
          use === 'load' || (use === 'later' && order.slice(turn, turns.get(origin)).some(callsAtLoad));
        return sources
          .filter((origin) => (turns.get(origin) ?? 0) > turn && mayBeRead(origin))
          .map((origin) => ({ reader, origin, name, isPassedOn: origin !== to }));
      });
    }),
  );
}

/** Each module after all that it imports, except for those that are still loading. */
function runOrderFrom(start: Module): Module[] {
  const order: Module[] = [];
  const seen = new Set([start]);
  const path = [{ module: start, next: 0 }];
  for (let top = path.at(-1); top; top = path.at(-1)) {
    const link = top.module.imports[top.next++];
    if (!link) order.push(path.pop()!.module);
    else if (link.to && link.kind === 'load' && !seen.has(link.to)) {
      seen.add(link.to);
      path.push({ module: link.to, next: 0 });
    }
  }
  return order;
}
