import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { isReassignment, type State } from '../../src/analysis/state/state.js';
import { isRewritable } from '../../src/graph/types.js';
import { FACTORY_NAME } from '../../src/libraries/language.js';
import { EXPORTS, isBelow, isPlainName, rootOf } from '../../src/model/refs.js';
import type { Suggestion } from '../../src/model/report.js';

/** A variable, an exported value or a class's own instance can get a factory. Other static fields and the variables of closures cannot. */
export function fixabilityOf(graph: AnalysedGraph, state: State): Suggestion['fix'] {
  const { module, binding, changes } = state;
  const { facts } = module;
  const { name, kind, value } = binding;
  const isVariable = ['const', 'let', 'var'].includes(kind) && isPlainName(name);
  if (!isRewritable(module) || (!facts.isEsSyntax && facts.exports.length === 0)) return 'manual';

  const owner = ownerOfInstance(state);
  if (owner !== undefined && (isVariable || kind === 'static'))
    return hasFactoryFor(graph, state, owner) ? 'manual' : 'unsafe';
  if (!isVariable || binding.takenFrom) return 'manual';

  const isReassigned = changes.some(isReassignment);
  // Importers see each new value of such a variable, which no property of an instance can give them.
  if (isReassigned && (graph.isExported(binding) || rootOf(name) === EXPORTS)) return 'manual';
  const maker = value?.kind === 'call' ? graph.names.resolve(module, value.callee) : undefined;
  const hasFactory =
    value?.factory !== undefined || (maker?.kind === 'binding' && FACTORY_NAME.test(maker.binding.name));
  if (!isReassigned && (hasFactory || value === undefined || value.kind === 'alias')) return 'manual';

  const isChangedByClass = changes.some(
    (change) => change.module === module && facts.classes.some((fact) => isBelow(change.site.within ?? '', fact.name)),
  );
  return isChangedByClass ? 'manual' : 'unsafe';
}

/** The class that makes its own instance: `Db.instance ??= new Db()`, or `instance ??= new Db()` in one of its methods. */
export function ownerOfInstance({ module, binding, changes }: State): string | undefined {
  for (const change of changes) {
    const { site, creates, ifUnset } = change;
    if (!creates || !ifUnset || !isReassignment(change) || change.module !== module) continue;
    const owner = rootOf(binding.kind === 'static' ? binding.name : (site.within ?? ''));
    const isMade = module.facts.uses.some(
      ({ ref, how, within }) => ref === owner && how === 'new' && within === site.within,
    );
    if (isMade && (binding.kind === 'static' || module.facts.classes.some(({ name }) => name === owner))) return owner;
  }
  return undefined;
}

function hasFactoryFor({ names }: AnalysedGraph, { module }: State, owner: string): boolean {
  return [...names.bindingsOf(module).keys()].some((name) => name.replace(/\d+$/, '') === `create${owner}`);
}
