// Which imports can be pointed at another file, and the changes that do no more than that.
import { firstFound, unique, uniqueBy, weakMemo } from '../../base/collections.js';
import { folderOf, join, extensionOf } from '../../base/paths.js';
import type { Graph } from '../../graph/graph.js';
import { hasAddedImports, type Edge, type Module } from '../../graph/types.js';
import { isComponentFile, isJavaScriptFile } from '../../project/file-kinds.js';
import { dampened } from './direction.js';
import {
  isReassigned,
  isStarExport,
  isWhole,
  namesUsed,
  passedOnFrom,
  routeOf,
  sourceOf,
  takesOnlyTypes,
} from './names-taken.js';
import { keyOfOption, Tier, type Bypass, type ImportPolicy, type PlanContext, type Removal } from './options.js';
import type { ImportUse } from './uses.js';

/** Node reads a specifier as a URL and a bundler as a request, so these characters may load something else. */
export const PLAIN_PATH = /^#?[^%#?!\\]*$/;

/** Whether `--fix` can rewrite the import. That includes those in a component's script. */
export function isRedirectable(edge: Edge): boolean {
  // Markup, or code that is handed the module, may take any member.
  const takesAny =
    isWhole(edge) && !isStarExport(edge) && (isComponentFile(edge.from.file) || namesUsed(edge).includes('*'));
  return !takesAny && hasPlainSpecifier(edge);
}

function hasPlainSpecifier({ from, to, fact, glob, varies }: Edge): boolean {
  const isSpelledOut = glob === undefined && fact.names.length > 0 && PLAIN_PATH.test(fact.specifier);
  const isFixed =
    varies || from.isVariant || to.isVariant || from.facts.problem || from.facts.isFlow || hasAddedImports(from.facts);
  return isSpelledOut && !isFixed && from !== to && fact.syntax !== 'dynamic' && fact.syntax !== 'type-query';
}

/** A package is entered by its name, which leads to no file beside its entry. */
export function mayTakeFrom({ from, fact }: Edge, to: Module, mayImport: ImportPolicy): boolean {
  const isReachable =
    from.home === to.home || fact.specifier.startsWith('.') || from.imports.some((link) => link.to === to);
  return isReachable && mayImport(from, to);
}

/** The barrel holds the value that a variable had at load, where its own file would give the current one. */
export function isStaleCopy(graph: Graph, { to }: Edge, name: string): boolean {
  const origin = sourceOf(graph, to, name);
  return (
    !!origin &&
    isReassigned(origin) &&
    [...routeOf(graph, to, name).keys()].some(({ fact }) => fact.syntax !== 're-export')
  );
}

/** Stands for a new file before it has a name. */
export const fileBeside = weakMemo((module: Module): Module => ({
  ...module,
  file: join(folderOf(module.file), `new-file.${extensionOf(module.file)}`),
}));

export function typeOnlyOption({ graph, hazards }: PlanContext, edge: Edge): Removal | undefined {
  if (!takesOnlyTypes(graph, edge) || edge.from === edge.to) return undefined;
  const remedy = isJavaScriptFile(edge.from.file) && edge.fact.syntax !== 're-export' ? 'remove' : 'type-only';
  const tier = hasPlainSpecifier(edge) ? Tier.safe : Tier.manual;
  return { kind: 'removal', key: keyOfOption(remedy, edge), remedy, tier, effort: 0.5, shifts: hazards.of(edge), edge };
}

export function bypassOption(context: PlanContext, edge: Edge): Bypass | undefined {
  const { graph, uses, mocks, hazards, mayImport, naturalnessOf } = context;
  const all = uses.get(edge)!;
  const isPassedOn = ({ source, fromPackage }: ImportUse): unknown => source ?? fromPackage;
  if (!all.some(isPassedOn)) return undefined;
  const passedOn = uniqueBy(all.filter(isPassedOn), ({ name }) => name);
  const sources = unique(passedOn.flatMap(({ source }) => source ?? []));
  const isAllowed = (source: Module): boolean => source !== edge.from && mayTakeFrom(edge, source, mayImport);
  if (!sources.every(isAllowed)) return undefined;
  if (isWhole(edge) && !all.every(isPassedOn)) return undefined;
  if (passedOn.some(({ name }) => isStaleCopy(graph, edge, name))) return undefined;
  const keepsForm = (): boolean => {
    const names = passedOn.map(({ name }) => [name, passedOnFrom(graph, edge, name)!.name]);
    const takesModules = edge.fact.syntax === 'require' && names.every(([, name]) => name === '*');
    return takesModules || (sources.length === 1 && names.every(([taken, name]) => taken === name));
  };
  const carried = sources.length === 1 ? mocks.carriedBy(edge, sources[0]!) : [];
  const mock = firstFound(passedOn, ({ name, source }) => mocks.missedBy(edge, name, source, false, carried));
  const isSameModule = passedOn.every(({ name }) => name === '*') && hasPlainSpecifier(edge);
  const isAutomatic = isSameModule || (isRedirectable(edge) && (!isWhole(edge) || keepsForm()));
  return {
    kind: 'bypass',
    key: keyOfOption('bypass-barrel', edge),
    remedy: 'bypass-barrel',
    tier: !isAutomatic ? Tier.manual : mock ? Tier.assumed : Tier.safe,
    // A barrel that goes round another barrel lists what is not its own.
    effort:
      ((edge.fact.syntax === 're-export' ? 1.5 : 0.8) + 0.2 * sources.length + carried.length) *
      dampened(naturalnessOf(edge)),
    mock,
    sources,
    carried,
    shifts: hazards.of(edge, sources),
    edge,
  };
}
