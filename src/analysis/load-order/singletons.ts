// The singletons that start empty, and the files whose top level may use one. Only a forecast, from the facts.
import { unique } from '../../base/collections.js';
import { refOfTarget, type Module } from '../../graph/types.js';
import { INSTALLED_STORES } from '../../libraries/stores.js';
import type { BindingFact } from '../../model/facts.js';
import {
  displayName,
  isBelow,
  isImportRef,
  isMethodRef,
  joinRef,
  resultRef,
  rootOf,
  type Ref,
} from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Routine } from '../calls/call-graph.js';
import { namesUsed } from '../plans/names-taken.js';
import type { World } from './interpreter/machine.js';

export interface Singleton {
  unset: NonNullable<World['unset']>;
  /** The file that declares or makes it. */
  home: Module;
  /** The names of the functions that set it. */
  setters: string[];
  readers: Module[];
  /** The files that name something which can set it. */
  maySet: ReadonlySet<Module>;
}

/** Functions that lead to a read. */
const MAX_READERS = 200;

export function findSingletons(graph: AnalysedGraph): Singleton[] {
  const variables = graph.modules.flatMap((home) =>
    home.isTest || home.importers.length === 0
      ? []
      : home.facts.bindings.flatMap((binding) => (binding.readIn && ofVariable(graph, home, binding)) || []),
  );
  return [...variables, ...INSTALLED_STORES.flatMap((row) => ofStores(graph, row) ?? [])];
}

function ofVariable(graph: AnalysedGraph, home: Module, binding: BindingFact): Singleton | undefined {
  const { name, readIn } = binding;
  const direct = unique(
    home.facts.writes.filter(({ ref, how }) => ref === name && how !== 'call').map(({ within }) => within),
  );
  const setters = new Set(direct);
  for (const setter of setters) for (const { ref, within } of home.facts.uses) if (ref === setter) setters.add(within);
  // Who calls a method or a callback cannot be told.
  if ([...setters].some((setter) => setter === undefined || isMethodRef(setter))) return undefined;
  const users = graph.isExported(binding) ? graph.usesOf(binding).map(({ module }) => module) : [];
  const runsOwnCode = ({ imports, facts }: Module): boolean =>
    imports.some(({ fact }) => fact.names.some(({ use }) => use === 'load')) ||
    facts.uses.some(({ text, ref }) => text !== undefined && !isImportRef(ref));
  const getters = readIn!.flatMap((reader) => (setters.has(reader) ? [] : graph.calls.routine(home, reader)));
  const readers = unique([...users.filter(runsOwnCode), ...callersAtLoad(graph, getters)]).filter(
    (module) => module !== home,
  );
  if (readers.length === 0) return undefined;
  const namers = ([...setters] as Ref[]).flatMap((setter) =>
    unique([setter, rootOf(setter)].flatMap((one) => graph.names.bindingsOf(home).get(one) ?? [])).flatMap((holder) =>
      graph.usesOf(holder).flatMap(({ module, path }) => {
        const named = refOfTarget({ kind: 'binding', module: home, binding: holder, path });
        return named === setter || isBelow(setter, named) || isBelow(named, setter) ? module : [];
      }),
    ),
  );
  const takingAll = home.importers.flatMap((edge) =>
    namesUsed(edge).includes('*') && edge.fact.names[0]?.use !== 'export' ? edge.from : [],
  );
  const maySet = new Set([...namers, ...takingAll].filter((module) => module !== home));
  return { unset: { module: home, name }, home, setters: (direct as Ref[]).map(displayName), readers, maySet };
}

function ofStores(
  graph: AnalysedGraph,
  { library, definer, maker, installers, error }: (typeof INSTALLED_STORES)[number],
): Singleton | undefined {
  const users = graph.modules.filter(
    ({ imports, isTest }) => !isTest && imports.some(({ external }) => external === library),
  );
  const madeBy = (name: string): { module: Module; binding: BindingFact }[] =>
    users.flatMap((module) =>
      module.facts.bindings.flatMap((binding) => {
        const callee = binding.value?.kind === 'call' ? graph.names.resolve(module, binding.value.callee) : undefined;
        return callee?.kind === 'package' && callee.specifier === library && callee.path.join() === name
          ? { module, binding }
          : [];
      }),
    );
  const imports = ({ imports: links }: Module, test: (name: string) => boolean): boolean =>
    links.some(
      ({ external, fact }) => external !== undefined && fact.names.some(({ name }) => test(`${external} ${name}`)),
    );
  const home = users.find((module) => imports(module, (name) => name === `${library} ${maker}`));
  const readers = home
    ? callersAtLoad(
        graph,
        madeBy(definer).map(({ module, binding }) => graph.calls.routine(module, binding.name)),
      )
    : [];
  if (!home || readers.length === 0) return undefined;
  // A getter that is handed the instance installs it too.
  const holders = madeBy(maker).flatMap(({ module, binding }) => [
    ...graph.usesOf(binding).map((use) => use.module),
    ...(module.facts.uses.some(({ how, text }) => how === 'call' && text === undefined) ? [module] : []),
  ]);
  const maySet = new Set([
    ...holders,
    ...graph.modules.filter((module) => imports(module, (name) => installers.test(name))),
  ]);
  return {
    unset: { name: resultRef(joinRef(library, definer)), error },
    home,
    setters: [`app.use(${maker}())`],
    readers,
    maySet,
  };
}

/** The files whose top level calls one of the functions, directly or through others. */
function callersAtLoad(graph: AnalysedGraph, functions: readonly Routine[]): Module[] {
  const reached = new Set(functions);
  const callers = new Set<Module>();
  for (const routine of reached) {
    const bindings = graph.names.bindingsOf(routine.module);
    const binding = bindings.get(routine.name) ?? bindings.get(rootOf(routine.name));
    for (const { module, use } of binding ? graph.usesOf(binding) : []) {
      const callees = use.how === 'read' || use.nested || module.isTest ? [] : graph.calls.calleesOf(module, use);
      if (!Array.isArray(callees) || !callees.includes(routine)) continue;
      if (use.within === undefined) callers.add(module);
      else if (reached.size < MAX_READERS) reached.add(graph.calls.routine(module, use.within));
    }
  }
  return [...callers];
}
