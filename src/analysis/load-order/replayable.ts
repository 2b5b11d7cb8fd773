// Replay is exact only where the imports alone decide the order, and what each module offers at each moment.
import type { Import, Module } from '../../graph/types.js';
import { WHOLE_EXPORT } from '../../model/facts.js';
import type { Loader } from '../../toolchain/behaviour.js';
import type { Group } from '../cycles/groups.js';
import { formatUnder, hoistedImports } from './loading.js';

/** Given that no top-level `await` holds the group up. */
export function isReplayable({ modules, edges }: Group, loader: Loader): boolean {
  const members = new Set(modules);
  if (!modules.every((module) => formatUnder(module, loader) === 'esm' || hasPlainExports(module, loader, members)))
    return false;
  const hoisted = new Set(modules.flatMap((module) => hoistedImports(module, loader)));
  return edges.every((edge) => hoisted.has(edge));
}

/** Compiled to CommonJS, its exports depend on nothing but which of its own imports have returned. */
function hasPlainExports({ facts, imports }: Module, loader: Loader, members: ReadonlySet<Module>): boolean {
  const isBarrel = ({ to }: Import): boolean => !!to && members.has(to) && to.facts.starExports.length > 0;
  return (
    !loader.copiesImports &&
    !loader.inlines &&
    !facts.isMixed &&
    facts.exports.every(({ name }) => name !== WHOLE_EXPORT) &&
    !facts.starExports.some((index) => isBarrel(imports[index]!))
  );
}
