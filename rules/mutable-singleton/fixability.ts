import type { Suggestion } from '../../src/engine/types.js';
import { isComponentFile } from '../../src/graph/cuts/remedies.js';
import type { Graph } from '../../src/graph/graph.js';
import type { State } from '../../src/graph/state.js';
import { isReassignment } from './kinds.js';

/** A variable or an exported value can move into a factory. Static fields and the variables of closures cannot. */
export function fixabilityOf(graph: Graph, { module, binding, changes }: State): Suggestion['fix'] {
  const { facts, file } = module;
  const { name, kind, value } = binding;
  const isVariable = ['const', 'let', 'var'].includes(kind) && /^(exports\.)?[^.@]+$/.test(name);
  if (!isVariable || isComponentFile(file) || facts.problem || (!facts.isEsSyntax && facts.exports.length === 0))
    return 'manual';

  const isReassigned = changes.some(isReassignment);
  // Importers see each new value of such a variable, which no property of an instance can give them.
  if (isReassigned && (graph.isExported(binding) || name.startsWith('exports'))) return 'manual';
  const maker = value?.kind === 'call' ? graph.names.resolve(module, value.callee) : undefined;
  const hasFactory = maker?.kind === 'binding' && /^(create|make)[^a-z]/.test(maker.binding.name);
  if (!isReassigned && (hasFactory || value === undefined || value.kind === 'alias')) return 'manual';

  const classNames = facts.classes.map((fact) => `${fact.name}.`);
  const isChangedByClass = changes.some(
    (change) => change.module === module && classNames.some((prefix) => change.site.within?.startsWith(prefix)),
  );
  return isChangedByClass ? 'manual' : 'unsafe';
}
