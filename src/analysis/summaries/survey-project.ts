// The summaries of all the project's statements, as `--fix` needs them: what each may do, in whatever order it runs.
import { getOrCreate, memoize } from '../../base/collections.js';
import { isEdge, type Module } from '../../graph/types.js';
import type { Exposure } from '../../model/program.js';
import { COMPUTED_KEY, EXPORTS, importRef, joinRef, keyOf, stepsOf } from '../../model/refs.js';
import { bundler } from '../../toolchain/behaviour.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { Footprint } from '../load-order/interpreter/footprint.js';
import type { World } from '../load-order/interpreter/machine.js';
import { planOf } from '../load-order/interpreter/module-plan.js';
import { survey } from '../load-order/interpreter/run.js';
import { ModuleOrder } from '../load-order/module-order.js';
import type { Summary } from './summary.js';

const MAX_STEPS = 100_000_000;

/** By module and statement. One that has none was not reached, and may do anything. Needs the programs of all files. */
export function surveyProject(graph: AnalysedGraph): Map<Module, (Summary | undefined)[]> {
  const { modules, names, programs } = graph;
  const [loader, inPlay, changes] = [bundler('any loader'), new Set<Module>(), changesByImporters(graph)];
  const world: World = {
    names,
    footprint: new Footprint(),
    inPlay,
    loader,
    mocked: inPlay,
    changesTo: (module, variable) => changes.get(module)?.get(variable),
    planOf: memoize((module) =>
      planOf(module, programs.byFile.get(module.file) ?? undefined, new Set(), loader, inPlay),
    ),
    slotsOf: programs.slotsOf,
  };
  // Each after what it imports, so that few have to be evaluated in the middle of another.
  const order = new ModuleOrder(({ imports }) => imports.filter(isEdge).filter(({ kind }) => kind === 'load'));
  for (const module of modules) order.load(module);
  const sorted = modules.toSorted((a, b) => order.placeOf(a) - order.placeOf(b));
  const found = new Map<Module, Summary[]>();
  for (const summary of survey(sorted, world, MAX_STEPS))
    getOrCreate(found, summary.module, () => [])[summary.index] = summary;
  return found;
}

/** What any file may do to the values that it imports, by their module and variable. `*` stands for all of a module's. */
function changesByImporters({ modules, names, programs }: AnalysedGraph): Map<Module, Map<string, Exposure[]>> {
  const changes = new Map<Module, Map<string, Exposure[]>>();
  const add = (module: Module, variable: string, exposure: Exposure): number =>
    getOrCreate(
      getOrCreate(changes, module, () => new Map<string, Exposure[]>()),
      variable,
      () => [],
    ).push(exposure);
  const leaked = new Set<Module>();
  for (const module of modules) {
    const program = programs.byFile.get(module.file);
    if (!program) for (const { to } of module.imports) if (to) leaked.add(to);
    for (const { index, name, exposures = [] } of program?.imports ?? []) {
      const { to } = module.imports[index]!;
      for (const { path, use } of to ? exposures : []) {
        const steps = [...(name === '*' ? [] : [name]), ...path];
        const target = names.resolve(module, joinRef(importRef(index), ...steps.map(keyOf)));
        if (target?.kind === 'binding') {
          const [variable, ...keys] = [...stepsOf(target.binding.name), ...target.path];
          if (keys.length > 0 || use === 'leak' || use === 'change') add(target.module, variable!, { path: keys, use });
        } else if (target?.kind === 'module' || (!target && (name === '*' || !to!.facts.isEsSyntax)))
          leaked.add(target?.module ?? to!);
        if (!to!.facts.isEsSyntax) add(to!, EXPORTS, { path: name === 'default' ? path : steps, use });
      }
    }
  }
  for (const module of leaked) {
    add(module, COMPUTED_KEY, { path: [], use: 'leak' });
    for (const { to, fact } of module.imports) if (to && fact.names.some(({ use }) => use === 'export')) leaked.add(to);
  }
  return changes;
}
