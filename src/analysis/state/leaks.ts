// State that all requests share, and in which the data of one of them is stored.
import { firstFound, uniqueBy } from '../../base/collections.js';
import type { BindingTarget, Module } from '../../graph/types.js';
import { ENVIRONMENT } from '../../libraries/settings.js';
import { HTTP_DEFAULTS_REMEDY, SHARED_SERVICES } from '../../libraries/shared-services.js';
import { STATE_GETTER, STORING_METHODS } from '../../libraries/stores.js';
import type { Place, Use } from '../../model/facts.js';
import {
  COMPUTED_KEY,
  displayName,
  joinRef,
  lastStepOf,
  passesThroughResult,
  rootOf,
  splitMethodRef,
  type Ref,
} from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Trail } from '../calls/request-data.js';
import type { Change, State, StateIndex } from './state.js';

export interface Leak {
  state: State;
  /** Ends at the write. */
  trail: Trail;
  /** It holds a connection or a transaction. */
  isSession: boolean;
  /** The library's own cure, if it has one. */
  remedy?: string;
}

/** One for each state. Some of them are state for no other reason. */
export function findLeaks(graph: AnalysedGraph): Leak[] {
  const modules = graph.modules.filter(({ isTest }) => !isTest);
  const leaks = [
    ...modules.flatMap((module) => module.facts.uses.flatMap((use) => throughService(graph, module, use) ?? [])),
    ...graph.state.all().flatMap((state) => inOwnState(graph, state) ?? []),
    ...modules.flatMap((module) => [...inPackages(graph, module), ...inProviders(graph, module)]),
  ];
  return uniqueBy(leaks, ({ state }) => `${state.module.id} ${state.binding.name}`);
}

function stored(before: Trail, module: Module, place: Place, name: string): Trail {
  return { module, place, message: `stores it in ${displayName(name)}, which all requests share`, before };
}

function inOwnState(graph: AnalysedGraph, state: State): Leak | undefined {
  const { requests } = graph;
  const { binding, changes } = state;
  // A list is a queue or a collection that is meant for all, unless each request empties it for its own use.
  const isEmptiedFirst = changes.some(
    ({ site, path, how, from }) => how === 'assign' && /^(length)?$/.test(path.join()) && site.inRequest && !from,
  );
  const written = firstFound(changes, (change): Leak | undefined => {
    const { module, site, from, path, method, opensSession, ifUnset, comparesArguments, isKeptInside } = change;
    if (change.isReadOnlyOnDemand && !graph.isExported(binding) && !isAskedFor(graph, change)) return undefined;
    if (!isEmptiedFirst && (method === 'push' || method === 'unshift')) return undefined;
    if (comparesArguments && isKeptInside && !site.inRequest) return undefined;
    const isSession = opensSession === true && !ifUnset && path.length <= 1 && !path.includes(COMPUTED_KEY);
    const trail =
      requests.trailOf(module, site, from) ?? (isSession ? requests.servingTrailOf(module, site) : undefined);
    const remedy = path.some((key) => key === 'defaults') ? HTTP_DEFAULTS_REMEDY : undefined;
    return trail && { state, trail: stored(trail, module, site, binding.name), isSession, remedy };
  });
  if (written || !(state.store || state.instance)) return written;
  return firstFound(graph.usesOf(binding), ({ module, use, path }) => {
    const trail =
      use.passes &&
      (state.store ? intoStore(graph, module, use, path, state) : intoInstance(graph, module, use, state));
    return trail && { state, trail: stored(trail, module, use, binding.name), isSession: false };
  });
}

/** Whether the product may call the function that makes the change without arguments. */
function isAskedFor(graph: AnalysedGraph, { module, site }: Change): boolean {
  const target = site.within === undefined ? undefined : graph.names.resolve(module, site.within);
  if (target?.kind !== 'binding' || site.inRequest) return true;
  const uses = graph.usesOf(target.binding).filter(({ path }) => path.join() === target.path.join());
  return uses.some(({ module: user, use }) => !user.isTest && (use.how !== 'call' || use.isBare));
}

function intoStore(
  { requests }: AnalysedGraph,
  module: Module,
  use: Use,
  path: readonly string[],
  { binding }: State,
): Trail | undefined {
  const isAction =
    path[0] === STATE_GETTER && binding.actions?.some((key) => key === COMPUTED_KEY || key === path.at(-1));
  const takesValue = STORING_METHODS.test(path.at(-1) ?? '') && (path.at(-1) !== 'set' || use.passes!.length === 1);
  return isAction || takesValue
    ? firstFound(use.passes!, (origins) => requests.trailOf(module, use, origins))
    : undefined;
}

function intoInstance(
  { requests, calls }: AnalysedGraph,
  module: Module,
  use: Use,
  { instance }: State,
): Trail | undefined {
  const setter = instance!.of.fact.mutators.find(({ name }) => name === lastStepOf(use.ref));
  if (setter?.keepsArgument) return firstFound(use.passes!, (origins) => requests.trailOf(module, use, origins));
  const callees = calls.calleesOf(module, use);
  const kept = (Array.isArray(callees) ? callees : []).flatMap((routine) =>
    routine.module.facts.fieldWrites.flatMap(({ within, from }) => (within === routine.name && from.parameters) || []),
  );
  return firstFound(kept, (index) => requests.trailOf(module, use, use.passes![index]));
}

/** A query client, a translator or the like: the project's own instance, or the package itself. */
function throughService({ names, requests, state: states }: AnalysedGraph, module: Module, use: Use): Leak | undefined {
  const target = use.receiver === undefined ? undefined : states.throughAccessor(names.resolve(module, use.ref));
  const maker = target?.kind === 'binding' ? makerOf(states, target) : undefined;
  const library =
    target?.kind === 'package'
      ? { ...target, path: target.path.slice(0, -1) }
      : maker === undefined
        ? undefined
        : names.resolve((target as BindingTarget).module, maker);
  if (library?.kind !== 'package') return undefined;
  const name = joinRef(library.specifier, ...library.path.filter((key) => key !== 'default'));
  const method = lastStepOf(use.ref);
  const service = SHARED_SERVICES.find((row) => row.name.test(name) && row.methods.test(method));
  const passed = firstFound(use.passes ?? [], (origins) => requests.trailOf(module, use, origins));
  const trail = service && (passed ?? (service.fillsItself ? requests.servingTrailOf(module, use) : undefined));
  if (!trail) return undefined;
  const change: Change = { module, site: use, path: [], how: 'call', method };
  const state =
    target?.kind === 'binding'
      ? { module: target.module, binding: target.binding, changes: [change] }
      : standIn(rootOf(use.receiver!), change);
  const message = `${method}() keeps it in ${displayName(state.binding.name)}, which all requests share`;
  return { state, trail: { module, place: use, message, before: trail }, isSession: false, remedy: service.remedy };
}

/** What a binding is made with, at once or on first use. A function that makes several may hand out a fresh one. */
function makerOf(states: StateIndex, { module, binding }: BindingTarget): Ref | undefined {
  if (binding.value?.kind === 'new' || binding.value?.kind === 'call') return binding.value.callee;
  const within = states.of(binding)?.changes.find(({ ifUnset, creates }) => ifUnset && creates)?.site.within;
  const [made, ...others] = module.facts.uses.filter(
    (use) => within !== undefined && use.within === within && use.how === 'new',
  );
  return others.length === 0 && !made?.count ? made?.ref : undefined;
}

/** `axios.defaults.headers.common.Authorization = token` */
function inPackages({ names, requests }: AnalysedGraph, module: Module): Leak[] {
  return module.facts.writes.flatMap((write) => {
    const trail = write.text === undefined ? undefined : requests.trailOf(module, write, write.from);
    const target = trail && names.resolve(module, write.ref);
    const isEnvironment = target?.kind === 'global' && ENVIRONMENT.test(joinRef(...target.path));
    if (!(target?.kind === 'package' || isEnvironment) || passesThroughResult(write.ref)) return [];
    const state = standIn(isEnvironment ? write.text! : rootOf(write.text!), {
      ...write,
      module,
      site: write,
      path: target.path,
    });
    const remedy = target.path.includes('defaults') ? HTTP_DEFAULTS_REMEDY : undefined;
    return { state, trail: stored(trail!, module, write, write.text!), isSession: false, remedy };
  });
}

/** A field of a class of which the framework makes one instance. */
function inProviders({ requests }: AnalysedGraph, module: Module): Leak[] {
  const providers = new Set(module.facts.classes.flatMap(({ name, isProvider }) => (isProvider ? name : [])));
  return module.facts.fieldWrites.flatMap((write) => {
    const [owner] = splitMethodRef(write.within!);
    const trail = providers.has(owner) ? requests.trailOf(module, write, write.from) : undefined;
    const name = joinRef(owner, write.field);
    return trail
      ? {
          state: standIn(name, { module, site: write, path: [], how: 'assign' }),
          trail: stored(trail, module, write, name),
          isSession: false,
        }
      : [];
  });
}

/** State that the project does not declare stands where it is written. */
function standIn(name: string, change: Change): State {
  const { module, site } = change;
  return { module, binding: { name, kind: 'static', line: site.line, column: site.column }, changes: [change] };
}
