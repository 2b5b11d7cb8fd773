// Globals through which modules reach each other in place of imports, and the cycles that this hides.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { findGroups } from '../../src/analysis/cycles/groups.js';
import { edgesFrom, shortestRoute } from '../../src/analysis/cycles/shortest.js';
import { groupBy, uniqueBy } from '../../src/base/collections.js';
import type { Edge, Module } from '../../src/graph/types.js';
import type { Place } from '../../src/model/facts.js';
import { holderOf, importIndexOf, joinRef, rootOf, withoutGlobalObject, type Ref } from '../../src/model/refs.js';

/** The import that a read of `member` stands in for. */
export interface Link extends Edge {
  member: Ref;
  /** Where the member is filled. */
  filled: { module: Module; place: Place };
}

export interface Hub {
  links: Link[];
  /** For each group of files that reach each other: all of them, and a short way round, of links and imports. */
  cycles: { modules: Module[]; route: (Edge & { member?: Ref })[] }[];
}

/** Of a group's links, so many are tried as the start of its shortest cycle. */
const MAX_ROUTES = 50;

/** `APP.mail` for `window.APP.mail`, through any alias. */
export function globalPathOf({ names }: AnalysedGraph, module: Module, ref: Ref): Ref | undefined {
  const target = names.resolve(module, ref);
  return target?.kind === 'global' ? withoutGlobalObject(joinRef(...target.path)) : undefined;
}

/** By the name of the global. */
export function findHubs(graph: AnalysedGraph): Map<string, Hub> {
  const links = findLinks(graph);
  const groups = links.length > 0 ? findGroups(graph.modules, [...links, ...graph.edges(['load'])]) : [];
  groups.sort((a, b) => b.modules.length - a.modules.length);
  const hubs = new Map<string, Hub>();
  for (const [name, own] of groupBy(links, ({ member }) => rootOf(member))) {
    const cycles = groups.flatMap(({ modules, edges }) => {
      const inside = own.filter(({ from, to }) => modules.includes(from) && modules.includes(to)).slice(0, MAX_ROUTES);
      const next = edgesFrom(inside.length > 0 ? edges : []);
      const routes = inside.map((link) => [link, ...shortestRoute([link.to], new Set([link.from]), next)!]);
      return routes
        .sort((a, b) => a.length - b.length)
        .slice(0, 1)
        .map((route) => ({ modules, route }));
    });
    const hasMembers = own.some(({ member }) => member !== own[0]!.member);
    const isShared = hasMembers && own.some(({ from }) => from !== own[0]!.from);
    // One value that its own file hands out is a plain global, wherever it is read.
    const holdsModules = hasMembers || own[0]!.to !== own[0]!.filled.module;
    if (isShared || (holdsModules && cycles.length > 0)) hubs.set(name, { links: own, cycles });
  }
  return hubs;
}

function findLinks(graph: AnalysedGraph): Link[] {
  const modules = graph.modules.filter(({ role }) => role === 'product');
  const members = new Map<Ref, Pick<Link, 'to' | 'filled'>>();
  for (const module of modules) {
    for (const place of module.facts.outsideAssignments) {
      const member = globalPathOf(graph, module, place.ref);
      const index = importIndexOf(place.source ?? '');
      const target = place.source === undefined ? undefined : graph.names.resolve(module, place.source);
      if (!member || members.has(member) || target?.kind === 'global' || target?.kind === 'package') continue;
      const to = target?.module ?? (index === undefined ? module : module.imports[index]!.to);
      if (to) members.set(member, { to, filled: { module, place } });
    }
  }
  return modules.flatMap((from) => {
    const links = from.facts.globalReads.flatMap(({ ref, line, column }): Link | [] => {
      let member = globalPathOf(graph, from, ref) ?? '';
      while (member !== '' && !members.has(member)) member = holderOf(member);
      const found = members.get(member);
      const isHidden =
        found && found.to !== from && !from.imports.some(({ to, kind }) => to === found.to && kind === 'load');
      const fact: Edge['fact'] = { line, column, specifier: member, syntax: 'require', loads: 'later', names: [] };
      return isHidden ? { ...found, from, kind: 'load', fact, member } : [];
    });
    return uniqueBy(links, ({ member }) => member);
  });
}
