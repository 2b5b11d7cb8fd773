// Why one file depends on another.
import { edgesFrom, shortestRoute } from '../../analysis/cycles/shortest.js';
import { isWithin } from '../../base/paths.js';
import { count, listOf } from '../../base/wording.js';
import { describeEdge, targetOf } from '../../graph/edge-wording.js';
import type { Graph } from '../../graph/graph.js';
import { namesMatcher, packageNamesOf } from '../../graph/package-patterns.js';
import { Reach } from '../../graph/reach.js';
import type { Import } from '../../graph/types.js';
import { byStrength, EDGE_KINDS, type EdgeKind } from '../../model/edge-kinds.js';
import { modulesIn } from '../diagram/select.js';
import { importRecord } from '../../graph/import-record.js';
import { printable, printableJson } from '../printable.js';

/** Root-relative files or folders. `to` may also be an asset, or a package. */
export interface Ends {
  from: string;
  to: string;
  isPackage?: boolean;
}

export interface Answer extends Ends {
  kinds: readonly EdgeKind[];
  /** Empty if there is none. */
  chain: Import[];
  /** The shortest chain that loads `to` at load; empty if there is none. */
  loadChain: Import[];
  /** Looked for only where `chain` is empty. */
  reverseChain: Import[];
}

export function explainDependency(graph: Graph, ends: Ends, kinds: readonly EdgeKind[]): Answer {
  const { from, to, isPackage } = ends;
  const find = isPackage || modulesIn(graph, to).length === 0 ? chainOutOfGraph : shortestChain;
  const any = find(graph, ends, kinds);
  const loadChain = kinds.includes('load') ? find(graph, ends, ['load']) : [];
  const reverseChain = any.length === 0 && !isPackage ? shortestChain(graph, { from: to, to: from }, kinds) : [];
  return { ...ends, kinds, chain: loadChain.length === any.length ? loadChain : any, loadChain, reverseChain };
}

function shortestChain(graph: Graph, ends: Ends, kinds: readonly EdgeKind[]): Import[] {
  const next = edgesFrom(graph.edges(kinds).sort(byStrength));
  let [starts, goals] = [new Set(modulesIn(graph, ends.from)), new Set(modulesIn(graph, ends.to))];
  // Where one end lies inside the other, the question is about the rest of the outer one.
  if (starts.size > goals.size) starts = new Set([...starts].filter((module) => !goals.has(module)));
  else if (goals.size > starts.size) goals = new Set([...goals].filter((module) => !starts.has(module)));

  return shortestRoute([...starts], goals, next) ?? [];
}

export function leadsTo({ to, isPackage }: Ends): (link: Import) => boolean {
  const matches = namesMatcher([to]);
  return (link) => (isPackage ? matches(packageNamesOf(link)) : link.asset !== undefined && isWithin(to, link.asset));
}

function chainOutOfGraph(graph: Graph, ends: Ends, kinds: readonly EdgeKind[]): Import[] {
  const counts = ({ kind }: Import): boolean => kinds.includes(kind);
  const reach = new Reach(modulesIn(graph, ends.from), 'imports', counts);
  const last = reach.modules.flatMap(({ imports }) => imports.filter(counts)).find(leadsTo(ends));
  return last ? [...reach.chainOf(last.from), last] : [];
}

/** `shown` gives a root-relative path as the reader would type it. */
export function chainAsText(answer: Answer, shown: (path: string) => string): string {
  const { chain, loadChain, reverseChain, kinds } = answer;
  const [from, to] = [
    shown(answer.from),
    answer.isPackage ? answer.to : answer.from === answer.to ? 'itself' : shown(answer.to),
  ];
  const lines: string[] = [];
  if (chain.length === 0) {
    const manner = kinds.length < EDGE_KINDS.length ? ` through ${listOf(kinds)} imports` : '';
    lines.push(`${from} does not depend on ${to}${manner}.`);
    if (reverseChain.length > 0) {
      lines.push(`It is the other way round: ${to} reaches ${from} through ${count(reverseChain.length, 'import')}.`);
    }
  } else {
    const places = chain.map((edge) => `${shown(edge.from.file)}:${edge.fact.line}`);
    const width = places.reduce((widest, place) => Math.max(widest, place.length), 0);
    const describe = (link: Import): string =>
      describeEdge(link, (link.to ?? link.asset) ? shown(targetOf(link)) : undefined);
    lines.push(`${from} reaches ${to} through ${count(chain.length, 'import')}:`);
    chain.forEach((edge, index) => lines.push(`  ${places[index]!.padEnd(width)}  ${describe(edge)}`));
    if (kinds.includes('load') && chain !== loadChain) {
      lines.push(
        loadChain.length > 0
          ? `At load it takes ${count(loadChain.length, 'import')}; --kinds load shows them.`
          : 'Every chain has a lazy or type-only import, so none is followed at load.',
      );
    }
  }
  return `${lines.map(printable).join('\n')}\n`;
}

export function chainAsJson({ from, to, chain, loadChain }: Answer): string {
  const steps = chain.map(importRecord);
  return printableJson({ version: 1, from, to, chain: steps, atLoad: loadChain.length > 0 });
}
