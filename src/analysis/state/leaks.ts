// State that all requests share, and in which the data of one of them is stored.
import { firstFound, groupBy } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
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
} from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Trail } from '../calls/request-data.js';
import type { Change, State } from './state.js';

export interface Leak {
  state: State;
  /** Ends at the write. */
  trail: Trail;
  /** It holds a connection or a transaction. */
  isSession: boolean;
  /** The library's own cure, if it has one. */
  remedy?: string;
}

const REMOVING_METHODS: ReadonlySet<string | undefined> = new Set(['pop', 'shift', 'splice']);

/** One for each state. Some of them are state for no other reason. */
export function findLeaks(graph: AnalysedGraph): Leak[] {
  const modules = graph.modules.filter(({ isTest }) => !isTest);
  const leaks = [
    ...modules.flatMap((module) => module.facts.uses.flatMap((use) => throughService(graph, module, use) ?? [])),
    ...graph.state.all().flatMap((state) => inOwnState(graph, state) ?? []),
    ...modules.flatMap((module) => [...inPackages(graph, module), ...inProviders(graph, module)]),
  ];
  return [...groupBy(leaks, ({ state }) => `${state.module.id} ${state.binding.name}`).values()].map(
    ([first]) => first!,
  );
}

function stored(before: Trail, module: Module, place: Place, name: string): Trail {
  return { module, place, message: `stores it in ${displayName(name)}, which all requests share`, before };
}

function inOwnState(graph: AnalysedGraph, state: State): Leak | undefined {
  const { requests } = graph;
  const { binding, changes } = state;
  // A list from which things are taken again is a queue.
  const isQueue = changes.some(
    ({ method, path, how }) => REMOVING_METHODS.has(method) || (how === 'assign' && path.length === 0),
  );
  const written = firstFound(
    changes,
    ({ module, site, from, path, method, opensSession, ifUnset }): Leak | undefined => {
      if (isQueue && (method === 'push' || method === 'unshift')) return undefined;
      const isSession = opensSession === true && !ifUnset && path.length <= 1 && !path.includes(COMPUTED_KEY);
      const trail =
        requests.trailOf(module, site, from) ?? (isSession ? requests.servingTrailOf(module, site) : undefined);
      const remedy = path.some((key) => key === 'defaults') ? HTTP_DEFAULTS_REMEDY : undefined;
      return trail && { state, trail: stored(trail, module, site, binding.name), isSession, remedy };
    },
  );
  if (written || !(state.store || state.instance)) return written;
  return firstFound(graph.usesOf(binding), ({ module, use, path }) => {
    const trail = use.passes && (state.store ? intoStore(graph, module, use, path) : intoInstance(graph, module, use));
    return trail && { state, trail: stored(trail, module, use, binding.name), isSession: false };
  });
}

function intoStore({ requests }: AnalysedGraph, module: Module, use: Use, path: readonly string[]): Trail | undefined {
  const isAction = path[0] === STATE_GETTER && /^(set|update|init)/.test(path.at(-1)!);
  const takesValue = STORING_METHODS.test(path.at(-1) ?? '') && (path.at(-1) !== 'set' || use.passes!.length === 1);
  return isAction || takesValue
    ? firstFound(use.passes!, (origins) => requests.trailOf(module, use, origins))
    : undefined;
}

function intoInstance({ requests, calls }: AnalysedGraph, module: Module, use: Use): Trail | undefined {
  const callees = calls.calleesOf(module, use);
  const kept = (Array.isArray(callees) ? callees : []).flatMap((routine) =>
    routine.module.facts.fieldWrites.flatMap(({ within, from }) => (within === routine.name && from.parameters) || []),
  );
  return firstFound(kept, (index) => requests.trailOf(module, use, use.passes![index]));
}

/** A query client, a translator or the like: the project's own instance, or the package itself. */
function throughService({ names, requests }: AnalysedGraph, module: Module, use: Use): Leak | undefined {
  const target = use.receiver === undefined ? undefined : names.resolve(module, use.ref);
  const made = target?.kind === 'binding' ? target.binding.value : undefined;
  const maker =
    target?.kind === 'binding' && (made?.kind === 'new' || made?.kind === 'call')
      ? names.resolve(target.module, made.callee)
      : undefined;
  const library = target?.kind === 'package' ? { ...target, path: target.path.slice(0, -1) } : maker;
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

/** `axios.defaults.headers.common.Authorization = token` */
function inPackages({ names, requests }: AnalysedGraph, module: Module): Leak[] {
  return module.facts.writes.flatMap((write) => {
    const trail = write.text === undefined ? undefined : requests.trailOf(module, write, write.from);
    const target = trail && names.resolve(module, write.ref);
    if (target?.kind !== 'package' || passesThroughResult(write.ref)) return [];
    const state = standIn(rootOf(write.text!), { ...write, module, site: write, path: target.path });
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
