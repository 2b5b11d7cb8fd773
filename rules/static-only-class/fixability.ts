// Whether `--fix` attempts a class, as far as the graph can tell. The fix itself proves the rest.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { listOf } from '../../src/base/wording.js';
import { isRewritable, refOfTarget, type Module } from '../../src/graph/types.js';
import type { BindingFact, ClassFact } from '../../src/model/facts.js';
import { displayName, EXPORTS, holderOf, importRef, isMember, memberRef } from '../../src/model/refs.js';
import type { Suggestion } from '../../src/model/report.js';
import { isComponentFile } from '../../src/project/file-kinds.js';
import { exportersOf } from './exposure.js';
import { surveyClass, type Survey } from './survey.js';

export interface Fixability {
  fix: Suggestion['fix'];
  /** Why it is not safe. */
  reason?: string;
}

export function fixabilityOfClass(
  graph: AnalysedGraph,
  module: Module,
  fact: ClassFact,
  survey = surveyClass(graph, module, fact)!,
): Fixability {
  const binding = fact.isLocal ? undefined : graph.names.bindingsOf(module).get(fact.name);
  const exporters = binding ? exportersOf(graph, module, binding) : [];
  const importers = exporters.flatMap((exporter) => exporter.importers.map(({ from }) => from));
  const reason =
    obstacleIn(module, fact, survey) ??
    (binding && importByComponent(graph, binding, importers)) ??
    (binding && reassignment(graph, module, binding, new Set([module, ...importers])));
  if (reason !== undefined) return { fix: 'manual', reason };
  const entry = exporters.find((exporter) => exporter.entry === 'published' || exporter.entry === 'configured');
  return entry ? { fix: 'unsafe', reason: `it is part of the public API, through ${entry.file}` } : { fix: 'safe' };
}

function obstacleIn(
  module: Module,
  fact: ClassFact,
  { state, usesIdentity, identityUses, sites }: Survey,
): string | undefined {
  if (state.length > 0) return `it holds state in ${listOf(state.map(({ name }) => name))}`;
  if (module.isVariant) return 'another build has another file in its place';
  const [first] = identityUses;
  if (usesIdentity)
    return `the class itself is used ${first ? `at ${first.module.file}:${first.use.line}` : 'through this'}`;
  if (isMember(fact.name) && holderOf(fact.name) !== EXPORTS) return 'it is a member of a namespace or an object';
  const closed = [module, ...sites.modules].find((user) => !isRewritable(user));
  return closed && `it is used in ${closed.file}, which cannot be rewritten`;
}

/** A template's uses are not in the graph, so the import alone counts. */
function importByComponent(
  { names }: AnalysedGraph,
  binding: BindingFact,
  importers: readonly Module[],
): string | undefined {
  const takesClass = (module: Module): boolean =>
    module.facts.imports.some((fact, index) =>
      fact.names.some(({ name }) => {
        const target = names.resolve(module, memberRef(importRef(index), name));
        return target?.kind === 'binding' && target.binding === binding;
      }),
    );
  const component = importers.find((module) => isComponentFile(module.file) && takesClass(module));
  return component && `it is used in ${component.file}, which cannot be rewritten`;
}

/** Tests count here, though what they assign is not state. */
function reassignment(
  graph: AnalysedGraph,
  home: Module,
  owner: BindingFact,
  users: ReadonlySet<Module>,
): string | undefined {
  for (const user of users) {
    for (const { ref, how, atLoad, line } of user.facts.writes) {
      const target = how === 'call' || (user === home && atLoad) ? undefined : graph.names.resolve(user, ref);
      if (target?.kind !== 'binding' || target.module !== home) continue;
      const name = refOfTarget(target);
      if (holderOf(name) === owner.name) return `${displayName(name)} is reassigned at ${user.file}:${line}`;
    }
  }
  return undefined;
}
