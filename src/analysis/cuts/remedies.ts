// How an import could be removed, and how much work that is.
import { memoize, unique, weakMemo } from '../../base/collections.js';
import { namesCarried } from '../../graph/edge-wording.js';
import { isEdge, isRewritable, type Edge, type Module } from '../../graph/types.js';
import {
  COMPUTED_KEY,
  importIndexOf,
  importRef,
  isImportRef,
  isWholeImport,
  memberRef,
  rootOf,
  stepsOf,
  type Ref,
} from '../../model/refs.js';
import { isComponentFile } from '../../project/file-kinds.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { movesWith } from '../summaries/needs.js';

export type Remedy =
  'type-only' | 'remove' | 'bypass-barrel' | 'move-declarations' | 'pass-as-parameter' | 'load-lazily' | 'merge-files';

/** Relative effort. Among sets of equally many cuts, the one with the least effort is chosen. */
export const EFFORT: Readonly<Record<Remedy, number>> = {
  'type-only': 1,
  remove: 1,
  'bypass-barrel': 2,
  'move-declarations': 4,
  'pass-as-parameter': 6,
  'load-lazily': 7,
  'merge-files': 9,
};

/** Passing more names than this by hand is worse than loading their module when it is needed. */
const MAX_PARAMETERS = 3;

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
  const isOpaque =
    keys.length === 0 ||
    keys.includes(COMPUTED_KEY) ||
    keysOf([...from.facts.writes, ...from.facts.exports]).length > 0;
  return isOpaque ? carried : keys;
}

/** Where a name that an import takes can be had without the barrel, and as what: `*` if it is a whole module. */
export function passedOnFrom(
  { names }: AnalysedGraph,
  { to, fact }: Edge,
  name: string,
): { module: Module; name: string } | undefined {
  const origin = name === '*' ? undefined : names.originOf(to, name);
  if (!origin) return undefined;
  // A module object and a `require`'s result are not the same thing.
  const isWhole = isWholeImport(origin.ref) && origin.module.facts.isEsSyntax === (fact.syntax !== 'require');
  const whole = isWhole ? origin.module.imports[importIndexOf(origin.ref)!]!.to : undefined;
  const source = whole ? { module: whole, name: '*' } : origin;
  return source.module === to ? undefined : source;
}

/** The files that declare what an import takes from a barrel; undefined unless all of it is only passed on there. */
export const declaringModules = perEdge(findDeclaringModules);

function findDeclaringModules(graph: AnalysedGraph, edge: Edge): Module[] | undefined {
  const origins = namesUsed(edge).map((name) => passedOnFrom(graph, edge, name)?.module);
  const isPassedOn = origins.length > 0 && origins.every((origin) => origin !== undefined);
  return isPassedOn ? unique(origins) : undefined;
}

/** The cheapest way to do without an import. `mayImport` says whether a new import of a module would close no cycle. */
export function remedyFor(
  graph: AnalysedGraph,
  edge: Edge,
  groupSize: number,
  mayImport: (module: Module) => boolean,
): Remedy {
  const { from, to, fact, kind } = edge;
  const uses = fact.names.map(({ use }) => use);
  if (from === to || uses.length === 0) return 'remove';
  if (kind === 'load' && uses.every((use) => use === 'type'))
    return /\.[cm]?jsx?$/.test(from.file) ? 'remove' : 'type-only';
  if (kind === 'load' && fact.syntax === 're-export' && reExportsOnlyTypes(graph, edge)) return 'type-only';
  if (declaringModules(graph, edge)?.every(mayImport)) return 'bypass-barrel';
  // Components that render each other cannot be handed in or split up, but every framework can load one lazily.
  if (kind === 'load' && isComponentFile(to.file) && namesUsed(edge).includes('default')) return 'load-lazily';
  if (kind !== 'load' || isSelfContained(graph, edge, mayImport)) return 'move-declarations';
  if (uses.includes('load') || uses.includes('export'))
    return groupSize === 2 && !uses.includes('export') ? 'merge-files' : 'move-declarations';
  return fact.syntax === 'require' || namesCarried(edge).length > MAX_PARAMETERS || namesCarried(edge).includes('*')
    ? 'load-lazily'
    : 'pass-as-parameter';
}

/** Whether `--fix` attempts the remedy. */
export function isAutomatic(
  graph: AnalysedGraph,
  edge: Edge,
  remedy: Remedy,
  mayImport: (module: Module) => boolean,
): boolean {
  const { from, to, fact, kind } = edge;
  if (edge.glob !== undefined || edge.varies || from.isVariant || to.isVariant || fact.syntax === 'dynamic')
    return false;
  if (kind !== 'load' || from === to || fact.names.length === 0 || !isRewritable(from)) return false;
  if (remedy === 'type-only' || remedy === 'remove') return true;
  const isWhole = namesCarried(edge).includes('*');
  const own = namesUsed(edge).filter((name) => !passedOnFrom(graph, edge, name));
  const keepsNames = (): boolean => namesUsed(edge).every((name) => passedOnFrom(graph, edge, name)?.name === name);
  const takesModules = (): boolean =>
    fact.syntax === 'require' && namesUsed(edge).every((name) => passedOnFrom(graph, edge, name)?.name === '*');
  if (remedy === 'bypass-barrel')
    return !isWhole || takesModules() || (declaringModules(graph, edge)!.length === 1 && keepsNames());
  if (own.length === 0 || (isWhole && own.length < namesUsed(edge).length)) return false;
  if (remedy !== 'move-declarations' || fact.syntax === 're-export' || !isRewritable(to)) return false;
  return (
    isSelfContained(graph, edge, mayImport) &&
    (to.facts.isEsSyntax || !own.some((name) => isReassigned(graph, to, name)))
  );
}

/** Outside ES modules, the file that it leaves would keep only a copy. */
export function isReassigned({ names, programs }: AnalysedGraph, module: Module, exportName: string): boolean {
  const { ref } = names.exportsOf(module).get(exportName)!;
  return programs.needsOf(module)?.some(({ assigns }) => assigns.includes(ref)) ?? true;
}

function reExportsOnlyTypes(graph: AnalysedGraph, { from, fact }: Edge): boolean {
  const root = importRef(from.facts.imports.indexOf(fact));
  return fact.names.every(({ name, typeOnly }) => {
    const target = graph.names.declarationOf(from, memberRef(root, name));
    return typeOnly || (target?.kind === 'binding' && target.binding.kind === 'type');
  });
}

/** Whether the imported declarations, with all that they use in their file, need nothing that leads back. */
export function isSelfContained(graph: AnalysedGraph, edge: Edge, mayImport: (module: Module) => boolean): boolean {
  const load = loadOf(graph, edge);
  return !!load && [...load.passedOn, ...load.imports.map(({ to }) => to)].every(mayImport);
}

/** What would go along if the imported declarations moved. */
export interface Load {
  declarations: number;
  /** Those of their file that they use. */
  imports: Edge[];
  /** The files that declare the names which the import's target only passes on. */
  passedOn: Module[];
}

export const loadOf = perEdge(findLoad);

function findLoad(graph: AnalysedGraph, edge: Edge): Load | undefined {
  const { names, programs } = graph;
  const load: Load = { declarations: 0, imports: [], passedOn: [] };
  const roots: Ref[] = [];
  for (const name of namesUsed(edge)) {
    const origin = name === '*' ? undefined : names.originOf(edge.to, name);
    const source = passedOnFrom(graph, edge, name);
    if (source) load.passedOn.push(source.module);
    else if (origin?.module !== edge.to || isImportRef(origin.ref)) return undefined;
    else roots.push(origin.ref);
  }
  const bindings = names.bindingsOf(edge.to);
  const statements = roots.length > 0 ? programs.needsOf(edge.to) : [];
  if (!statements || !roots.every((root) => statements.some(({ declares }) => declares.includes(root))))
    return undefined;
  const needed = [...movesWith(statements, roots)];
  load.declarations = needed.filter((ref) => bindings.has(ref)).length;
  load.imports = unique(needed.flatMap((ref) => edge.to.imports[importIndexOf(ref) ?? -1] ?? []))
    .filter(isEdge)
    .filter(({ kind }) => kind === 'load');
  return load;
}

/** A plan asks about each import many times. */
function perEdge<Answer>(
  find: (graph: AnalysedGraph, edge: Edge) => Answer,
): (graph: AnalysedGraph, edge: Edge) => Answer {
  const known = weakMemo((graph: AnalysedGraph) => memoize((edge: Edge) => find(graph, edge)));
  return (graph, edge) => known(graph)(edge);
}
