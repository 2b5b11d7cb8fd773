// What a glob or a computed path yields, and loads.
import path from 'node:path';
import { folderOf } from '../../../base/paths.js';
import { isEdge, type Edge } from '../../../graph/types.js';
import { arrayOf } from './collections.js';
import { loadLink } from './imports.js';
import type { Machine } from './machine.js';
import { providedFunction } from './objects.js';
import { ObjectValue, UNKNOWN, type Instance, type Value } from './values.js';

export function loadGlob(machine: Machine, importer: Instance, index: number): Value {
  const { syntax, isEager } = importer.module.facts.globs[index]!;
  const edges = importer.module.imports.filter(isEdge).filter(({ glob }) => glob === index);
  const load = (edge: Edge): Value => loadLink(machine, importer, edge);
  const loadAny = (): Value => {
    for (const edge of edges) machine.flow.maybe(() => load(edge));
    return UNKNOWN;
  };
  if (syntax === 'require' || (syntax === 'dynamic' && isEager))
    return edges.length === 1 ? load(edges[0]!) : loadAny();
  if (!isEager) return UNKNOWN;

  // The keys are paths, but not those that the bundler gives, so nothing may be concluded from a missing one.
  const keyOf = ({ to }: Edge): string => `./${path.posix.relative(folderOf(importer.module.file), to.file)}`;
  if (syntax === 'glob') {
    const result = new ObjectValue(machine);
    for (const edge of edges) result.slots.set(keyOf(edge), { value: load(edge) });
    result.prototype = UNKNOWN;
    return result;
  }
  const context = providedFunction(machine, ([key]) => {
    const edge = edges.find((candidate) => keyOf(candidate) === key);
    return edge ? load(edge) : loadAny();
  });
  context.slots.set('keys', { value: providedFunction(machine, () => arrayOf(machine, edges.map(keyOf))) });
  return context;
}
