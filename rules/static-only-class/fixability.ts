// Whether `--fix` attempts a class, as far as the graph can tell. The fix itself proves the rest.
import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import { isRewritable, refOfTarget, type Module } from '../../src/graph/types.js';
import type { BindingFact, ClassFact } from '../../src/model/facts.js';
import { displayName, EXPORTS, holderOf, importRef, isMember, memberRef } from '../../src/model/refs.js';
import type { Suggestion } from '../../src/model/report.js';
import { isComponentFile } from '../../src/project/file-kinds.js';
import { exportersOf } from './exposure.js';
import { MESSAGES } from './messages.js';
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
  return entry ? { fix: 'unsafe', reason: MESSAGES.isPublic(entry.file) } : { fix: 'safe' };
}

function obstacleIn(
  module: Module,
  fact: ClassFact,
  { state, usesIdentity, identityUses, sites }: Survey,
): string | undefined {
  if (state.length > 0) return MESSAGES.holdsState(state.map(({ name }) => name));
  if (module.isVariant) return MESSAGES.isVariant;
  const [first] = identityUses;
  if (usesIdentity) return first ? MESSAGES.usedAsValue(first.module.file, first.use.line) : MESSAGES.usedAsThis;
  if (isMember(fact.name) && holderOf(fact.name) !== EXPORTS) return MESSAGES.isMember;
  const closed = [module, ...sites.modules].find((user) => !isRewritable(user));
  return closed && MESSAGES.notRewritable(closed.file);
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
  return component && MESSAGES.notRewritable(component.file);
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
      if (holderOf(name) === owner.name) return MESSAGES.reassigned(displayName(name), user.file, line);
    }
  }
  return undefined;
}
