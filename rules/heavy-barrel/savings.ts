// How many files would no longer load if a barrel's importers went round it.
import { componentsOf } from '../../src/analysis/cycles/groups.js';
import { Reach } from '../../src/graph/reach.js';
import type { Edge, Import, Module, ProgramStart } from '../../src/graph/types.js';
import type { Bypasses } from './bypasses.js';

/** For an importer, or the sequence of a start. The barrel itself is not counted. */
export type Savings = (roots: readonly Module[]) => number;

const loads = ({ kind, isWorker }: Import): boolean => kind === 'load' && !isWorker;

/** Undefined if no importer can save `least`. The sets of files are bits, one for each that the barrel loads. */
export function savingsOf(
  barrel: Module,
  bypasses: Bypasses,
  least: number,
  starts: readonly ProgramStart[],
): Savings | undefined {
  const behind = new Reach([barrel], 'imports', loads).modules;
  if (behind.length <= least) return undefined;
  const above = new Reach([barrel], 'importers', loads);
  const stillAbove = new Reach([barrel], 'importers', (link) => loads(link) && !bypasses.has(link as Edge));
  const mayGain = (roots: readonly Module[]): boolean =>
    roots.some((root) => above.has(root)) && !roots.some((root) => stillAbove.has(root));
  const importers = [...bypasses.keys()].map(({ from }) => [from]).filter(mayGain);
  if (importers.length === 0) return undefined;

  const numbers = new Map<Module, number>();
  const numberOf = (module: Module): number => numbers.get(module) ?? numbers.set(module, numbers.size).size - 1;
  for (const roots of [...importers, ...starts.map(({ sequence }) => sequence).filter(mayGain)])
    roots.forEach(numberOf);
  const successors: number[][] = [];
  for (const { imports } of numbers.keys()) {
    const next: number[] = [];
    for (const link of imports)
      if (link.to && loads(link)) for (const to of bypasses.get(link as Edge) ?? [link.to]) next.push(numberOf(to));
    successors.push(next);
  }

  const words = Math.ceil(behind.length / 32);
  const component = componentsOf(successors);
  const bits = new Uint32Array(words * successors.length);
  const join = (into: Uint32Array, at: number, node: number): void => {
    for (let word = 0, from = component[node]! * words; word < words; word++) into[at + word]! |= bits[from + word]!;
  };
  for (const [place, module] of behind.entries()) {
    const node = numbers.get(module);
    if (node !== undefined) bits[component[node]! * words + (place >> 5)]! |= 1 << (place & 31);
  }
  // A component is numbered after all that it leads to.
  for (const node of [...successors.keys()].sort((a, b) => component[a]! - component[b]!))
    for (const next of successors[node]!) join(bits, component[node]! * words, next);

  return (roots) => {
    if (!mayGain(roots)) return 0;
    const loaded = new Uint32Array(words);
    for (const root of roots) join(loaded, 0, numbers.get(root)!);
    // The first bit is the barrel's, which the declaring files may load in their turn.
    return loaded[0]! & 1 ? 0 : behind.length - 1 - loaded.reduce((sum, word) => sum + bitCount(word), 0);
  };
}

function bitCount(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
