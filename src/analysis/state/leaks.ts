// State that all requests share, and in which the data of one of them is stored.
import { firstFound } from '../../base/collections.js';
import { lowerFirst } from '../../base/wording.js';
import { upstreamOf } from '../../graph/reach.js';
import type { BindingTarget, Import, Module } from '../../graph/types.js';
import {
  OF_ONE_PERSON,
  PERSONAL_PART,
  SUBMITTED_PART,
  SYNCHRONOUS_RENDERERS,
  WHOLE_REQUEST,
} from '../../libraries/request-handlers.js';
import { ENVIRONMENT } from '../../libraries/settings.js';
import { HTTP_DEFAULTS_REMEDY, SHARED_SERVICES, type SharedService } from '../../libraries/shared-services.js';
import { SAVING_METHODS, STATE_GETTER, STORING_METHODS } from '../../libraries/stores.js';
import type { Place, Site, Use } from '../../model/facts.js';
import {
  COMPUTED_KEY,
  displayName,
  joinRef,
  lastStepOf,
  passesThroughResult,
  RESULT,
  rootOf,
  splitMethodRef,
  type Ref,
} from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { partsOf, type Trail } from '../calls/request-data.js';
import type { Defect } from './defect.js';
import type { Change, State, StateIndex } from './state.js';

/** Some of them are state for no other reason. */
export function findLeaks(graph: AnalysedGraph): Defect[] {
  const modules = graph.modules.filter(({ isTest }) => !isTest);
  return [
    ...modules.flatMap((module) =>
      module.facts.uses
        .filter(({ receiver }) => receiver !== undefined)
        .flatMap((use) => throughService(graph, module, use) ?? []),
    ),
    ...graph.state.all().flatMap((state) => inOwnState(graph, state) ?? []),
    ...modules.flatMap((module) => [
      ...inPackages(graph, module),
      ...inSharedInstances(graph, module),
      ...inRenders(graph, module),
    ]),
  ].map((leak) => (isSubmission(leak) ? { ...leak, seemsMeant: true } : leak));
}

/** What a client sends to be kept is seldom its own secret, unless the handler counts on finding it again. */
function isSubmission({ kind, state, trail }: Defect): boolean {
  return (
    kind === 'request-state' &&
    partsOf(trail).every((part) => SUBMITTED_PART.test(part)) &&
    ![state.binding.name, ...partsOf(trail)].some((name) => OF_ONE_PERSON.test(name)) &&
    !state.changes.some(({ isReadBack }) => isReadBack)
  );
}

function stored(before: Trail, module: Module, place: Place, name: string): Trail {
  return { module, place, message: `stores it in ${displayName(name)}, which all requests share`, before };
}

function inOwnState(graph: AnalysedGraph, state: State): Defect | undefined {
  const { requests } = graph;
  const { binding, changes } = state;
  if (binding.staysInCall) return undefined;
  // A list is a queue or a collection that is meant for all, unless each request empties it for its own use.
  const isEmptiedFirst = changes.some(
    ({ site, path, how, from }) => how === 'assign' && /^(length)?$/.test(path.join()) && site.inRequest && !from,
  );
  const written = firstFound(changes, (change): Defect | undefined => {
    const { module, site, from, path, method, opensSession, ifUnset, comparesArguments, isKeptInside } = change;
    if (change.isUndone) return undefined;
    if (change.isReadOnlyOnDemand && !graph.isExported(binding) && !isAskedFor(graph, change)) return undefined;
    if (!isEmptiedFirst && (method === 'push' || method === 'unshift')) return undefined;
    if (comparesArguments && isKeptInside && !site.inRequest) return undefined;
    const isSession = opensSession === true && !ifUnset && path.length <= 1 && !path.includes(COMPUTED_KEY);
    const trail =
      requests.trailOf(module, site, from) ?? (isSession ? requests.servingTrailOf(module, site) : undefined);
    const remedy = path.some((key) => key === 'defaults') ? HTTP_DEFAULTS_REMEDY : undefined;
    const [subject, ...others] = trail && change.isRefill && !isSession ? partsOf(trail) : [];
    // One slot that is served again is a cache with no key at all.
    if (
      subject !== undefined &&
      ![subject, ...others].some(
        (part) => WHOLE_REQUEST.test(part) || PERSONAL_PART.test(part) || SUBMITTED_PART.test(part),
      )
    )
      return { state, trail: stored(trail!, module, site, binding.name), kind: 'incomplete-key', subject };
    return (
      trail && {
        state,
        trail: stored(trail, module, site, binding.name),
        kind: isSession ? 'shared-connection' : 'request-state',
        remedy,
        seemsMeant: !isSession && isSavedWith(graph, state, change),
      }
    );
  });
  if (written || !(state.store || state.instance)) return written;
  return firstFound(graph.usesOf(binding), ({ module, use, path }) => {
    const trail =
      use.passes &&
      (state.store ? intoStore(graph, module, use, path, state) : intoInstance(graph, module, use, state));
    return trail && { state, trail: stored(trail, module, use, binding.name), kind: 'request-state' };
  });
}

function isSavedWith({ names, state: states }: AnalysedGraph, { binding }: State, { module, site }: Change): boolean {
  return module.facts.uses.some(({ within, isBare, ref }) => {
    const isSaving = within === site.within && isBare && SAVING_METHODS.test(lastStepOf(ref));
    const target = isSaving ? states.throughAccessor(names.resolve(module, ref)) : undefined;
    return target?.kind === 'binding' && target.binding === binding;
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
function throughService(graph: AnalysedGraph, module: Module, use: Use): Defect | undefined {
  const { names, requests, roles, state: states } = graph;
  const target = states.throughAccessor(names.resolve(module, use.ref));
  const maker = target?.kind === 'binding' ? makerOf(states, target) : undefined;
  const library =
    target?.kind === 'package'
      ? { ...target, path: target.path.slice(0, -1).filter((key) => key !== RESULT && key !== 'prototype') }
      : maker === undefined
        ? undefined
        : names.resolve((target as BindingTarget).module, maker);
  if (library?.kind !== 'package') return undefined;
  const method = lastStepOf(use.ref);
  const service = serviceOf(library, method);
  const passed = firstFound(use.passes ?? [], (origins) => requests.trailOf(module, use, origins));
  const trail = service && (passed ?? (service.fillsItself ? requests.servingTrailOf(module, use) : undefined));
  // Each render sets it anew, and ends before the next begins.
  const staysInRender =
    use.atRender &&
    !use.inRequest &&
    !use.isConditional &&
    SYNCHRONOUS_RENDERERS.includes(roles.serverRoutes.get(module) ?? '');
  if (!trail || (staysInRender && !service.fillsItself)) return undefined;
  // What a package has made is shared only if a variable holds it, or the one instance of a class.
  const [owner] = splitMethodRef(use.within ?? '');
  const isMade = target?.kind === 'package' && library.path.length < target.path.length - 1;
  if (isMade && !(use.isOnField && soleInstanceOf(graph, module, owner))) return undefined;
  const change: Change = { module, site: use, path: [], how: 'call', method };
  const state =
    target?.kind === 'binding'
      ? { module: target.module, binding: target.binding, changes: [change] }
      : standIn(isMade ? joinRef(owner, lastStepOf(use.receiver!)) : rootOf(use.receiver!), change);
  const message = `${method}() keeps it in ${displayName(state.binding.name)}, which all requests share`;
  return {
    state,
    trail: { module, place: use, message, before: trail },
    kind: service.tiesToSession ? 'shared-session' : 'request-state',
    remedy: service.remedy,
  };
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
function inPackages({ names, requests }: AnalysedGraph, module: Module): Defect[] {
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
    return { state, trail: stored(trail!, module, write, write.text!), kind: 'request-state', remedy };
  });
}

/** The fields of a class that has one instance for all requests, and those of the objects that it holds. */
function inSharedInstances(graph: AnalysedGraph, module: Module): Defect[] {
  const { requests, calls } = graph;
  const { fieldWrites, uses } = module.facts;
  const leak = (site: Site, field: string, before: Trail | undefined): Defect | [] => {
    const [owner] = splitMethodRef(site.within ?? '');
    const shared = before && soleInstanceOf(graph, module, owner);
    if (!shared) return [];
    const change: Change = { module, site, path: [], how: 'assign' };
    const state = shared === true ? standIn(joinRef(owner, field), change) : { ...shared, changes: [change] };
    return { kind: 'request-state', state, trail: before };
  };
  const inOwnFields = fieldWrites.flatMap((write) => {
    const before = requests.trailOf(module, write, write.from);
    return leak(
      write,
      write.field,
      before && stored(before, module, write, joinRef(splitMethodRef(write.within!)[0], write.field)),
    );
  });
  const inHeldObjects = uses
    .filter(({ isOnField }) => isOnField)
    .flatMap((use) => {
      const callees = calls.calleesOf(module, use);
      return (Array.isArray(callees) ? callees : []).flatMap(({ module: home, name }) =>
        home.facts.fieldWrites.flatMap((write) => {
          const [type] = splitMethodRef(name);
          // A provider that is made for each request has its holder made so too.
          const isOfProvider = graph.classes.at(module, splitMethodRef(use.within!)[0])?.fact.isProvider;
          const given =
            write.within === name && !isOfProvider
              ? firstFound(write.from.parameters ?? [], (index) => requests.trailOf(module, use, use.passes![index]))
              : undefined;
          const before = given && { module, place: use, message: `passes it to ${displayName(name)}()`, before: given };
          return leak(use, lowerFirst(type), before && stored(before, home, write, joinRef(type, write.field)));
        }),
      );
    });
  return [...inOwnFields, ...inHeldObjects];
}

/** The variable that holds the one instance of a class, or true where a framework or the start-up keeps that. */
function soleInstanceOf(graph: AnalysedGraph, module: Module, name: Ref): Pick<State, 'module' | 'binding'> | boolean {
  const { fact } = graph.classes.at(module, name) ?? {};
  const binding = graph.names.bindingsOf(module).get(name);
  if (!fact || !binding || fact.isProvider) return !!fact?.isProvider;
  const [made, other] = graph
    .usesOf(binding)
    .filter(({ module: user, use, path }) => !user.isTest && path.length === 0 && use.how !== 'call');
  if (!made || other || made.use.how !== 'new' || made.use.count) return false;
  const holder = graph.names.bindingsOf(made.module).get(made.use.keptIn ?? '');
  if (holder) return { module: made.module, binding: holder };
  // Its methods add the handlers, so it is there before any request.
  const hasHandlers = module.facts.uses.some(
    ({ within = '', inRequest, nested }) => inRequest && nested && splitMethodRef(within)[0] === name,
  );
  return hasHandlers && !graph.requests.servingTrailOf(made.module, made.use);
}

/** A module-level client that a provider hands to server renders, which fill it. */
function inRenders(graph: AnalysedGraph, module: Module): Defect[] {
  const { names, roles, modules } = graph;
  if (roles.serverRoutes.size === 0) return [];
  return module.facts.bindings.flatMap((binding): Defect | [] => {
    const maker = binding.value?.kind === 'new' ? names.resolve(module, binding.value.callee) : undefined;
    if (maker?.kind !== 'package') return [];
    const { inRenders: exports, remedy } = serviceOf(maker) ?? {};
    const importIn = (users: Iterable<Module>, pattern: RegExp): Import | undefined =>
      firstFound(users, ({ imports, isTest }) =>
        imports.find(
          ({ external, fact }) =>
            !isTest && external === maker.specifier && fact.names.some(({ name }) => pattern.test(name)),
        ),
      );
    const provider = exports && importIn([module, ...module.importers.map(({ from }) => from)], exports.provider);
    const isRendered = provider && upstreamOf([provider.from]).modules.some((user) => roles.serverRoutes.has(user));
    const filler = isRendered ? importIn(modules, exports.fillers) : undefined;
    if (!provider || !filler) return [];
    const before = { module: filler.from, place: filler.fact, message: 'fills the client while the server renders' };
    const trail = {
      module: provider.from,
      place: provider.fact,
      message: `hands ${binding.name} to every render`,
      before,
    };
    return {
      kind: 'request-state',
      state: { module, binding, changes: [{ module, site: binding, path: [], how: 'call' }] },
      trail,
      remedy,
    };
  });
}

function serviceOf(
  { specifier, path }: { specifier: string; path: string[] },
  method?: string,
): SharedService | undefined {
  const name = joinRef(specifier, ...path.filter((key) => key !== 'default'));
  return SHARED_SERVICES.find((row) => row.name.test(name) && (method === undefined || row.methods.test(method)));
}

/** State that the project does not declare stands where it is written. */
function standIn(name: string, change: Change): State {
  const { module, site } = change;
  return { module, binding: { name, kind: 'static', line: site.line, column: site.column }, changes: [change] };
}
