// Chunks that a configuration fills by hand can import each other although no file is on a cycle.
import { groupBy, unique, uniqueBy } from '../../base/collections.js';
import { loadedFrom } from '../../graph/reach.js';
import { isEdge, type Edge, type Module, type ProgramStart } from '../../graph/types.js';
import { rootOf } from '../../model/refs.js';
import type { Breakage } from './breakages.js';
import type { EarlyRead } from './early-read.js';
import { ModuleOrder } from './module-order.js';
import { runOnce, type Simulator } from './rounds.js';

export async function findChunkBreakages(simulator: Simulator): Promise<Breakage[]> {
  const found: Breakage[] = [];
  for (const [setup, starts] of groupBy(simulator.graph.starts, (start) => start.setup)) {
    const named = setup?.manualChunks?.();
    if (!named?.size) continue;
    const chunkOf = withDependencies(named, simulator.graph.byFile);
    for (const start of starts) found.push(...(await breakagesFrom(simulator, start, chunkOf)));
  }
  return uniqueBy(found, ({ read }) => `${read.module.id} ${read.place.line} ${read.name}`);
}

/** What a named file loads joins the first chunk that needs it. */
function withDependencies(
  named: ReadonlyMap<string, string[]>,
  byFile: ReadonlyMap<string, Module>,
): Map<Module, string> {
  const own = [...named].map(([chunk, files]) => ({ chunk, modules: files.flatMap((file) => byFile.get(file) ?? []) }));
  const chunkOf = new Map(own.flatMap(({ chunk, modules }) => modules.map((module) => [module, chunk] as const)));
  for (const { chunk, modules } of own)
    for (const module of loadedFrom(modules, ({ kind, to }) => kind === 'load' && !chunkOf.has(to!)).modules)
      chunkOf.set(module, chunk);
  return chunkOf;
}

/** Only what fails whichever chunk the start's own code imports first. */
async function breakagesFrom(
  simulator: Simulator,
  start: ProgramStart,
  chunkOf: ReadonlyMap<Module, string>,
): Promise<Breakage[]> {
  const order = new ModuleOrder(loadsOf);
  for (const module of start.sequence) order.load(module);
  const loaded = loadedFrom(start.sequence, ({ kind }) => kind === 'load').modules.sort(
    (a, b) => order.placeOf(a) - order.placeOf(b),
  );
  const contents = groupBy(loaded, (module) => chunkOf.get(module));
  const importsOf = (chunk?: string): string[] =>
    unique((contents.get(chunk) ?? []).flatMap(loadsOf).flatMap(({ to }) => chunkOf.get(to) ?? [])).filter(
      (other) => other !== chunk,
    );
  let sure: EarlyRead[] | undefined;
  for (const first of importsOf(undefined)) {
    const [begun, chunks] = [new Set<string>(), [] as string[]];
    const load = (chunk: string): void => {
      if (begun.has(chunk)) return;
      begun.add(chunk);
      importsOf(chunk).forEach(load);
      chunks.push(chunk);
    };
    [first, ...importsOf(undefined)].forEach(load);
    const early = chunks.filter((chunk, index) => importsOf(chunk).some((other) => chunks.indexOf(other) > index));
    if (early.length === 0) return [];
    const inPlay = chunks.slice(chunks.indexOf(early[0]!)).flatMap((chunk) => contents.get(chunk)!);
    const before = chunks.slice(0, chunks.indexOf(early[0]!)).flatMap((chunk) => contents.get(chunk)!);
    const loader = { ...start.loader, isConcatenated: true };
    const reads = await runOnce(simulator, inPlay, (runner) => runner.inTurn(loader, before));
    const across = reads.filter(
      (read) => read.error && chunkOf.get(read.running) !== chunkOf.get(read.owner) && staysInBundle(simulator, read),
    );
    sure = (sure ?? across).filter(() => across.length > 0);
  }
  return (sure ?? []).map((read) => ({
    read: { ...read, chain: order.chainTo(read.running) },
    start,
    entries: [start.sequence.at(-1)!],
    cause: { kind: 'chunks', reading: chunkOf.get(read.running)!, declaring: chunkOf.get(read.owner)! },
  }));
}

/** A declaration that nothing uses may be shaken out. */
function staysInBundle({ graph, programs }: Simulator, { module, place }: EarlyRead): boolean {
  const statements = programs.needsOf(module) ?? [];
  const own = statements.findLast(({ line }) => line <= place.line);
  const isUsed = (name: string): boolean => {
    const binding = graph.names.bindingsOf(module).get(name);
    const isMentioned = statements.some(
      (other) => other !== own && other.mentions.some(([ref]) => rootOf(ref) === name),
    );
    return (
      isMentioned || (!!binding && graph.usesOf(binding).some((use) => use.module !== module && !use.module.isTest))
    );
  };
  return !!own && (own.declares.length === 0 || own.declares.some(isUsed));
}

function loadsOf({ imports }: Module): Edge[] {
  return imports.filter(isEdge).filter(({ kind }) => kind === 'load');
}
