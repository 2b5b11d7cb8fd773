// A verdict as plain JSON, which names files instead of holding modules.
import type { Graph } from '../../../graph/graph.js';
import type { Edge, Module, ProgramStart } from '../../../graph/types.js';
import type { Place } from '../../../model/facts.js';
import type { Group } from '../../cycles/groups.js';
import type { EarlyRead } from '../early-read.js';
import type { GroupVerdict } from '../judge-group.js';

/** Files are numbers into `files`. An import is its file, and its index there: inverted for what is `behind` it. */
type StoredEdge = [file: number, index: number];

interface StoredRead extends Pick<
  EarlyRead,
  'name' | 'place' | 'declaration' | 'error' | 'isUnfinishedObject' | 'isImport' | 'isOnlyKept'
> {
  module: number;
  owner: number;
  running: number;
  chain: StoredEdge[];
  calls: [module: number, place: Place, text: string][];
}

export interface StoredVerdict {
  files: string[];
  /** `start` is an index into the graph's. */
  breakages: { read: StoredRead; start: number; entries: number[]; gate?: StoredEdge }[];
  staleImports: StoredEdge[];
  isBounded: boolean;
  unsafe: [file: number, read: StoredRead][];
  possible?: StoredRead;
  unchecked: number[];
  actors: number[];
}

export function storeVerdict(verdict: GroupVerdict, starts: readonly ProgramStart[]): StoredVerdict {
  const numbers = new Map<Module, number>();
  const number = (module: Module): number => numbers.get(module) ?? numbers.set(module, numbers.size).size - 1;
  const edge = (one: Edge): StoredEdge => {
    const index = one.from.imports.findIndex((link) => link === one || link.behind === one);
    return [number(one.from), one.from.imports[index] === one ? index : ~index];
  };
  const bare = ({ line, column }: Place): Place => ({ line, column });
  const read = ({ module, owner, running, chain, calls, place, declaration, ...rest }: EarlyRead): StoredRead => ({
    ...rest,
    module: number(module),
    owner: number(owner),
    running: number(running),
    place: bare(place),
    declaration: declaration && bare(declaration),
    chain: chain.map(edge),
    calls: calls.map((call) => [number(call.module), bare(call.place), call.text]),
  });
  const stored = {
    breakages: verdict.breakages.map((breakage) => ({
      read: read(breakage.read),
      start: starts.indexOf(breakage.start),
      entries: breakage.entries.map(number),
      gate: breakage.gate && edge(breakage.gate),
    })),
    staleImports: verdict.staleImports.map(edge),
    isBounded: verdict.isBounded,
    unsafe: [...verdict.unsafe].map(([module, one]): [number, StoredRead] => [number(module), read(one)]),
    possible: verdict.possible && read(verdict.possible),
    unchecked: verdict.unchecked.map(number),
    actors: verdict.actors.map(number),
  };
  return { ...stored, files: [...numbers.keys()].map(({ file }) => file) };
}

/** `moved` gives a place of the old version in the new one. Undefined if one has no counterpart. */
export function restoreVerdict(
  stored: StoredVerdict,
  { modules, edges }: Group,
  { byFile, starts }: Graph,
  moved: (module: Module, place: Place) => Place | undefined,
): GroupVerdict | undefined {
  let isWhole = true;
  const module = (number: number): Module => byFile.get(stored.files[number]!)!;
  const edge = ([file, index]: StoredEdge): Edge =>
    (index < 0 ? module(file).imports[~index]!.behind : module(file).imports[index]) as Edge;
  const place = (file: number, old: Place): Place => {
    const found = moved(module(file), old);
    isWhole &&= found !== undefined;
    return found ?? old;
  };
  const read = (one: StoredRead): EarlyRead => ({
    ...one,
    module: module(one.module),
    owner: module(one.owner),
    running: module(one.running),
    place: place(one.module, one.place),
    declaration: one.declaration && place(one.owner, one.declaration),
    chain: one.chain.map(edge),
    calls: one.calls.map(([file, at, text]) => ({ module: module(file), place: place(file, at), text })),
  });
  const verdict: GroupVerdict = {
    modules,
    edges,
    breakages: stored.breakages.map((breakage) => ({
      read: read(breakage.read),
      start: starts[breakage.start]!,
      entries: breakage.entries.map(module),
      gate: breakage.gate && edge(breakage.gate),
    })),
    staleImports: stored.staleImports.map(edge),
    isBounded: stored.isBounded,
    unsafe: new Map(stored.unsafe.map(([file, one]) => [module(file), read(one)])),
    possible: stored.possible && read(stored.possible),
    unchecked: stored.unchecked.map(module),
    actors: stored.actors.map(module),
  };
  return isWhole ? verdict : undefined;
}
