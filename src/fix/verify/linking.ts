// Links imports to exports as an engine does: each name must lead to exactly one binding.
import { unique } from '../../base/collections.js';
import type { Graph } from '../../graph/graph.js';
import type { Import, Module } from '../../graph/types.js';
import type { Failure } from './failure.js';

/** What `export *` may offer under a name. */
interface Offers {
  /** Each distinct binding. */
  bindings: Set<string>;
  /** An `export *` of something whose names are not known. */
  unknown?: Import;
}

/** `origins` has, for each new file, the one that its code comes from. */
export function newLinkErrors(
  before: Graph,
  after: Graph,
  changed: readonly string[],
  origins: ReadonlyMap<string, string>,
): Failure[] {
  const modules = changed.map((file) => after.byFile.get(file)!);
  const gainedBy = (module: Module): string[] => {
    const old = before.byFile.get(module.file);
    const known = new Set(old && before.names.exportNamesOf(old));
    const isNew = (name: string): boolean =>
      !known.has(name) || (after.names.exportsOf(module).has(name) && !before.names.exportsOf(old!).has(name));
    return after.names.exportNamesOf(module).filter(isNew);
  };
  const clashes = modules.flatMap((module) => {
    const names = gainedBy(module);
    return withBarrels(module).flatMap((barrel) =>
      names.flatMap((name) => {
        const old = before.byFile.get(barrel.file);
        if (!old || before.names.exportsOf(old).has(name)) return [];
        const [was, is] = [offersOf(before, old, name), offersOf(after, barrel, name, origins)];
        // An export of the barrel's own hides what `export *` offers.
        const bindings = new Set([...was.bindings, ...is.bindings]);
        const reason = was.unknown ? mayClash(was.unknown) : `${barrel.file} would export two things as ${name}`;
        return was.unknown || bindings.size > 1 ? { reason, files: [module.file, barrel.file] } : [];
      }),
    );
  });
  const targets = unique(modules.flatMap((one) => [...withBarrels(one), ...one.imports.flatMap(({ to }) => to ?? [])]));
  const unlinked = targets.flatMap((target) => {
    const faults = [...unlinkedAt(after, target)];
    const old = faults.length > 0 ? before.byFile.get(target.file) : undefined;
    const known = old && unlinkedAt(before, old);
    return faults.flatMap(([name, failure]) => (known?.has(name) ? [] : failure));
  });
  return [...clashes, ...unlinked];
}

/** The names that are imported from the module, and that it lacks or has twice. */
function unlinkedAt(graph: Graph, target: Module): Map<string, Failure> {
  const takers = new Map<string, string>();
  for (const { from, fact } of target.facts.isEsSyntax || target.isNativeEsm ? target.importers : []) {
    const isLinked = fact.syntax === 'import' || fact.syntax === 're-export';
    for (const { name } of isLinked && fact.loads !== 'never' ? fact.names : []) takers.set(name, from.file);
  }
  takers.delete('*');
  const faults = new Map<string, Failure>();
  for (const [name, file] of takers) {
    const { bindings, unknown } = offersOf(graph, target, name);
    if (bindings.size === 1 || (bindings.size === 0 && unknown)) continue;
    const fault = bindings.size === 0 ? 'does not export it' : 'exports two things by that name';
    faults.set(name, {
      reason: `${file} would import ${name}, and ${target.file} ${fault}`,
      files: [file, target.file],
    });
  }
  return faults;
}

export function offersOf({ names }: Graph, start: Module, name: string, origins?: ReadonlyMap<string, string>): Offers {
  const offers: Offers = { bindings: new Set() };
  const modules = new Set([start]);
  for (const module of modules) {
    if (names.exportsOf(module).has(name)) {
      const origin = names.originOf(module, name);
      const { file } = origin?.module ?? module;
      offers.bindings.add(`${origins?.get(file) ?? file} ${origin?.ref}`);
      continue;
    }
    for (const star of name === 'default' ? [] : module.facts.starExports.map((index) => module.imports[index]!)) {
      const builtin = star.to ? undefined : process.getBuiltinModule(star.fact.specifier);
      if (star.to) modules.add(star.to);
      else if (builtin && Object.keys(builtin).includes(name)) offers.bindings.add(star.external!);
      else if (!builtin && star.fact.loads !== 'never') offers.unknown = star;
    }
  }
  return offers;
}

export function mayClash({ from, fact }: Import): string {
  return `${from.file} passes on all of ${fact.specifier}, whose names a new export might clash with`;
}

/** The module, and those that `export *` from it at any distance. */
export function withBarrels(module: Module): Module[] {
  const modules = new Set([module]);
  for (const { importers } of modules) {
    for (const edge of importers)
      if (edge.from.facts.starExports.some((index) => edge.from.imports[index] === edge)) modules.add(edge.from);
  }
  return [...modules];
}
