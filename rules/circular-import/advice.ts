import type { AnalysedGraph } from '../../src/analysis/analysed-graph.js';
import type { Cut } from '../../src/analysis/cuts/cuts.js';
import {
  declaringModules,
  EFFORT,
  isSelfContained,
  namesUsed,
  passedOnFrom,
} from '../../src/analysis/cuts/remedies.js';
import { baseName } from '../../src/base/paths.js';
import { namesCarried } from '../../src/graph/edge-wording.js';
import type { Module } from '../../src/graph/types.js';
import { displayName } from '../../src/model/refs.js';
import { MESSAGES } from './messages.js';

/** One cut as an instruction in terms of the user's code. */
export function adviceFor(
  graph: AnalysedGraph,
  { edge, remedy, isAutomatic }: Cut,
  group: ReadonlySet<Module>,
): string {
  const { from, to, fact } = edge;
  const carried = remedy === 'bypass-barrel' || remedy === 'move-declarations' ? namesUsed(edge) : namesCarried(edge);
  const declaredName = (name: string): string => {
    const target =
      name === 'default' ? graph.names.resolve(to, graph.names.exportsOf(to).get(name)?.ref ?? name) : undefined;
    if (target?.kind === 'binding' && target.binding.name !== name) return displayName(target.binding.name);
    // A component goes by the name of its file.
    return name === 'default' ? (/^[A-Z]\w*/.exec(baseName(to.file))?.[0] ?? 'the default export') : name;
  };
  const names = carried.map(declaredName);
  const own = carried.filter((name) => !passedOnFrom(graph, edge, name));
  const declaringFiles = (): string[] => (declaringModules(graph, edge) ?? [to]).map(({ file }) => file);
  // An entry has to import the program. It is the way back that can go.
  if (
    graph.starts.some(({ sequence, isTest }) => !isTest && sequence.at(-1) === from) &&
    from.entry !== 'published' &&
    EFFORT[remedy] > EFFORT['move-declarations']
  )
    return MESSAGES.freeEntry(edge);
  switch (remedy) {
    case 'type-only':
      return MESSAGES.typeOnly(edge);
    case 'remove':
      if (from === to) return MESSAGES.removeSelfImport(edge);
      return fact.names.length > 0 ? MESSAGES.removeUnused(edge) : MESSAGES.removeBare(edge);
    case 'bypass-barrel':
      return MESSAGES.bypassBarrel(edge, names, declaringFiles());
    case 'move-declarations':
      if (edge.kind === 'load' && (fact.syntax === 're-export' || fact.names.some(({ use }) => use === 'export')))
        return MESSAGES.stopReExport(edge);
      // What needs the cycle itself would take it along.
      if (
        edge.kind === 'load' &&
        !isAutomatic &&
        !carried.includes('*') &&
        !isSelfContained(graph, edge, (module) => !group.has(module))
      )
        return MESSAGES.moveUser(edge, names);
      if (carried.includes('*')) return MESSAGES.moveUsed(edge);
      if (own.length > 0 && own.length < carried.length) return MESSAGES.moveSome(edge, own.map(declaredName));
      return MESSAGES.move(edge, names, declaringFiles());
    case 'pass-as-parameter':
      // Nobody hands a class or a component in as an argument.
      if (names.some((name) => /^[A-Z][a-z]/.test(name))) return MESSAGES.moveUser(edge, names);
      return MESSAGES.passAsParameter(edge, names);
    case 'load-lazily':
      return MESSAGES.loadLazily(edge);
    case 'merge-files':
      return MESSAGES.merge(edge, names);
  }
}
