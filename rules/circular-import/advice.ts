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
import { listOf } from '../../src/base/wording.js';
import { namesCarried } from '../../src/graph/edge-wording.js';
import type { Module } from '../../src/graph/types.js';
import { displayName } from '../../src/model/refs.js';

/** One cut as an instruction in terms of the user's code. */
export function adviceFor(
  graph: AnalysedGraph,
  { edge, remedy, isAutomatic }: Cut,
  group: ReadonlySet<Module>,
): string {
  const { from, to, fact } = edge;
  const place = `${from.file}:${fact.line}`;
  const carried = remedy === 'bypass-barrel' || remedy === 'move-declarations' ? namesUsed(edge) : namesCarried(edge);
  const declaredName = (name: string): string => {
    const target =
      name === 'default' ? graph.names.resolve(to, graph.names.exportsOf(to).get(name)?.ref ?? name) : undefined;
    if (target?.kind === 'binding' && target.binding.name !== name) return displayName(target.binding.name);
    // A component goes by the name of its file.
    return name === 'default' ? (/^[A-Z]\w*/.exec(baseName(to.file))?.[0] ?? 'the default export') : name;
  };
  const names = carried.includes('*') ? 'what it uses' : listOf(carried.map(declaredName));
  const own = carried.filter((name) => !passedOnFrom(graph, edge, name));
  const them = carried.length === 1 ? 'it' : 'them';
  const moveTheUser = `Move the code in ${from.file} that uses ${names} to a file that may import both, and drop the import at line ${fact.line}.`;
  // An entry has to import the program. It is the way back that can go.
  if (
    graph.starts.some(({ sequence, isTest }) => !isTest && sequence.at(-1) === from) &&
    from.entry !== 'published' &&
    EFFORT[remedy] > EFFORT['move-declarations']
  )
    return `Move what other files import from ${from.file} to a module of its own, so that nothing imports this entry.`;
  switch (remedy) {
    case 'type-only':
      return `Make the ${fact.syntax === 're-export' ? 'export' : 'import'} at ${place} type-only: it uses no value of ${to.file}.`;
    case 'remove':
      if (from === to) return `Remove the import at ${place}: the file can use its own declarations directly.`;
      return fact.names.length > 0
        ? `Remove the import of ${to.file} at ${place}: no code uses it.`
        : `Remove the import of ${to.file} at ${place}, and load that file from the entry if its side effects are needed.`;
    case 'bypass-barrel':
      return `At ${place}, import ${names} from ${listOf(
        declaringModules(graph, edge)!.map(({ file }) => file),
        3,
      )} instead of ${to.file}.`;
    case 'move-declarations':
      if (edge.kind === 'load' && (fact.syntax === 're-export' || fact.names.some(({ use }) => use === 'export')))
        return `Stop passing on ${to.file} at ${place}, and import it directly where it is used.`;
      // What needs the cycle itself would take it along.
      if (
        edge.kind === 'load' &&
        !isAutomatic &&
        !carried.includes('*') &&
        !isSelfContained(graph, edge, (module) => !group.has(module))
      )
        return moveTheUser;

      if (carried.includes('*'))
        return `Move what ${place} takes from ${to.file} to a new module that both files import.`;
      if (own.length > 0 && own.length < carried.length)
        return `Move ${listOf(own.map(declaredName))} from ${to.file} to a new module, and at ${place} import each name from the file that declares it.`;
      return `Move ${names} from ${listOf(
        (declaringModules(graph, edge) ?? [to]).map(({ file }) => file),
        3,
      )} to a new module, and import ${them} from there at ${place}.`;
    case 'pass-as-parameter':
      // Nobody hands a class or a component in as an argument.
      if (carried.map(declaredName).some((name) => /^[A-Z][a-z]/.test(name))) return moveTheUser;
      return `Pass ${names} to the code in ${from.file} as ${carried.length === 1 ? 'a parameter' : 'parameters'}, and drop the import of ${to.file} at line ${fact.line}.`;
    case 'load-lazily':
      return `Load ${to.file} lazily: replace the import at ${place} with ${fact.syntax === 'require' ? 'a require()' : 'an import()'} in the functions that use it.`;
    case 'merge-files':
      return `Merge ${from.file} and ${to.file}: each needs the other, and ${place} needs ${names} at load.`;
  }
}

export function relationAdvice({ edge: { from, to, fact } }: Cut): string {
  return `Relations may name each other. To be rid of the cycle, name the entity by a string at ${from.file}:${fact.line}, and import only the type from ${to.file}.`;
}
