// What an import takes, and which files those names come from.
import { memoize, unique, weakMemo } from '../../base/collections.js';
import { namesCarried } from '../../graph/edge-wording.js';
import type { Graph } from '../../graph/graph.js';
import type { Origin } from '../../graph/names/names.js';
import type { Edge, Import, Module } from '../../graph/types.js';
import { WHOLE_EXPORT, type ImportedName, type Use, type Write } from '../../model/facts.js';
import {
  COMPUTED_KEY,
  directImportOf,
  EXPORTS,
  importIndexOf,
  importRef,
  isImportRef,
  isWholeImport,
  memberRef,
  rootOf,
  stepsOf,
  type Ref,
} from '../../model/refs.js';
import { isComponentFile, isJavaScriptFile } from '../../project/file-kinds.js';

/** Like `namesCarried`, but for a module imported as a whole the members that are used, if it is used for no more. */
export const namesUsed = weakMemo(findNamesUsed);

function findNamesUsed(edge: Edge): readonly string[] {
  const { from, fact } = edge;
  const carried = namesCarried(edge);
  if (carried.join() !== '*' || fact.names[0]!.use === 'export' || edge.kind !== 'load') return carried;
  const root = importRef(from.facts.imports.indexOf(fact));
  const keysOf = (refs: readonly { ref: string }[]): string[] =>
    refs.filter(({ ref }) => rootOf(ref) === root).map(({ ref }) => stepsOf(ref)[1] ?? COMPUTED_KEY);
  const keys = unique(keysOf(from.facts.uses));
  const replacesMember = ({ ref, how }: Write): boolean => how !== 'call' && stepsOf(ref).length <= 2;
  const isOpaque =
    keys.length === 0 ||
    keys.includes(COMPUTED_KEY) ||
    keysOf([...from.facts.writes.filter(replacesMember), ...from.facts.exports]).length > 0;
  return isOpaque ? carried : keys;
}

/** The import that an export's ref stands for, also as the copy that `export default name` makes. */
function importBehind({ names }: Graph, module: Module, ref: Ref): ReturnType<typeof directImportOf> {
  const { value } = (ref === 'default' && names.bindingsOf(module).get(ref)) || {};
  return directImportOf(value?.kind === 'alias' ? value.ref : ref);
}

/** Like the origin of a name, but it leads on through copies, and into a component, which lists no default export. */
export function sourceOf(graph: Graph, start: Module, exported: string): Origin | undefined {
  let origin = graph.names.originOf(start, exported);
  for (const seen = new Set<Module>(); origin && !seen.has(origin.module);) {
    const { index = -1, name } = importBehind(graph, origin.module, origin.ref) ?? {};
    const to = origin.module.imports[index]?.to;
    if (!to || name === undefined) break;
    seen.add(origin.module);
    if (name === 'default' && isComponentFile(to.file)) return { ...origin, module: to, name, ref: name };
    origin = graph.names.originOf(to, name) ?? origin;
  }
  return origin;
}

/** A file that passes it on by any other form than `export … from` has only a copy. */
export function isReassigned({ module, ref, typeOnly }: Origin): boolean {
  return !typeOnly && module.facts.writes.some((write) => write.ref === ref && write.how !== 'call');
}

/** Where a name that an import takes can be had without the barrel, and as what: `*` if it is a whole module. */
export function passedOnFrom(graph: Graph, edge: Edge, name: string): { module: Module; name: string } | undefined {
  const { to, fact } = edge;
  if (name === '*') return wholePassedOn(graph, edge);
  const origin = sourceOf(graph, to, name);
  if (!origin || sideChangerOf(graph, edge.from, to, name)) return undefined;
  // A module object and a `require`'s result are not the same thing.
  const isWhole = isWholeImport(origin.ref) && origin.module.facts.isEsSyntax === (fact.syntax !== 'require');
  const whole = isWhole ? origin.module.imports[importIndexOf(origin.ref)!]!.to : undefined;
  const source = whole ? { module: whole, name: '*' } : origin;
  return source.module === to ? undefined : source;
}

const hasSides = weakMemo(({ modules }: Graph) => modules.some(({ facts }) => facts.side));

/** The barrel whose `'use client'` or `'use server'` decides where the name's code runs, for this importer. */
export function sideChangerOf(graph: Graph, importer: Module, start: Module, name: string): Module | undefined {
  if (!hasSides(graph)) return undefined;
  const origin = sourceOf(graph, start, name);
  const source = origin && !isImportRef(origin.ref) ? origin.module : undefined;
  return [...routeOf(graph, start, name).keys()]
    .map(({ from }) => from)
    .find(({ facts: { side } }) => side !== undefined && side !== importer.facts.side && side !== source?.facts.side);
}

/** `module.exports = require('./base')`, if the importer does not count on what the index adds to that. */
function wholePassedOn({ names }: Graph, { from, to, fact }: Edge): { module: Module; name: string } | undefined {
  const ref =
    fact.syntax === 'require' && fact.names[0]?.use !== 'export'
      ? names.exportsOf(to).get(WHOLE_EXPORT)?.ref
      : undefined;
  const module = ref !== undefined && isWholeImport(ref) ? to.imports[importIndexOf(ref)!]!.to : undefined;
  if (!module || module.facts.isEsSyntax || to.facts.isEsSyntax) return undefined;
  const root = importRef(from.facts.imports.indexOf(fact));
  const isMade = ({ ref: used, how }: Use): boolean => rootOf(used) !== root || (used === root && how !== 'read');
  const isAddedTo =
    to.facts.exports.length > 1 || to.facts.writes.some((write) => [ref, EXPORTS].includes(rootOf(write.ref)));
  return !isAddedTo || from.facts.uses.every(isMade) ? { module, name: '*' } : undefined;
}

/** The package that a name comes from, if the import's target only passes it on from one. */
export function packageBehind(
  graph: Graph,
  { from, to }: Edge,
  name: string,
): { specifier: string; name: string } | undefined {
  if (name === '*' || from.home !== to.home || !to.facts.isEsSyntax) return undefined;
  if (sideChangerOf(graph, from, to, name)) return undefined;
  const origin = sourceOf(graph, to, name);
  if (origin && (origin.module !== to || !isImportRef(origin.ref))) return undefined;
  const route = [...routeOf(graph, to, name)];
  // The names of CommonJS are not all known, and a file of data needs its attributes.
  if (route.some(([link]) => (link.to ? !link.to.facts.isEsSyntax : /\.(json|css|wasm)$/.test(link.fact.specifier))))
    return undefined;
  const ends = route.filter(([link]) => !link.to && link.fact.loads !== 'never');
  // Of several packages that are passed on in full, it is the one that other files take the name from.
  const [link, other] =
    ends.length > 1 ? ends.filter(([{ external }]) => namesTakenIn(graph).has(`${external} ${name}`)) : ends;
  if (!link || other || link[0].external === undefined || link[0].fact.syntax !== 're-export') return undefined;
  const taken = origin ? directImportOf(origin.ref)?.name : link[1];
  return taken === undefined ? undefined : { specifier: link[0].fact.specifier, name: taken };
}

const namesTakenIn = weakMemo(
  ({ modules }: Graph) =>
    new Set(
      modules.flatMap(({ imports }) =>
        imports.flatMap(({ external, fact }) =>
          external === undefined ? [] : fact.names.map(({ name }) => `${external} ${name}`),
        ),
      ),
    ),
);

/** The imports that an export comes through, each with the name that its file passes it on as. */
export function routeOf(graph: Graph, start: Module, exported: string): ReadonlyMap<Import, string> {
  return routesIn(graph)(start)(exported);
}

/** Many files take the same name from a barrel. */
const routesIn = weakMemo((graph: Graph) =>
  memoize((start: Module) => memoize((name: string) => findRoute(graph, start, name))),
);

function findRoute(graph: Graph, start: Module, exported: string): Map<Import, string> {
  const { names } = graph;
  const route = new Map<Import, string>();
  const pending = [{ module: start, name: exported }];
  for (const { module, name } of pending) {
    const own = names.exportsOf(module).get(name);
    const direct = own && importBehind(graph, module, own.ref);
    for (const index of direct ? [direct.index] : own ? [] : module.facts.starExports) {
      const link = module.imports[index]!;
      const mayOffer = own ?? (link.to && names.providerOf(link.to, name)) ?? !names.providerOf(module, name);
      if (route.has(link) || !mayOffer) continue;
      route.set(link, name);
      if (link.to && (!direct || direct.name !== undefined))
        pending.push({ module: link.to, name: direct?.name ?? name });
    }
  }
  return route;
}

/** Whether an import that loads its target takes no value from it. */
export function takesOnlyTypes(graph: Graph, edge: Edge): boolean {
  const { fact, kind } = edge;
  return kind === 'load' && fact.names.length > 0 && fact.names.every((taken) => isOnlyType(graph, edge, taken));
}

export function isOnlyType({ names }: Graph, { from, fact }: Edge, { name, use, isUnused }: ImportedName): boolean {
  // TypeScript may still ask for the type of such a variable.
  if (isUnused) return fact.syntax === 'require' && isJavaScriptFile(from.file);
  if (use === 'type' || fact.syntax !== 're-export') return use === 'type';
  const target = names.declarationOf(from, memberRef(importRef(from.facts.imports.indexOf(fact)), name));
  return target?.kind === 'binding' && target.binding.kind === 'type';
}

export function isWhole(edge: Edge): boolean {
  return edge.fact.names.some(({ name }) => name === '*');
}

export function isStarExport({ from, fact }: Import): boolean {
  return from.facts.starExports.some((index) => from.facts.imports[index] === fact);
}
