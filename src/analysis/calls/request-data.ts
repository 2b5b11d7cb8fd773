// Which code runs for a request, and where the request's data gets to through parameters and calls.
import { firstFound, getOrCreate } from '../../base/collections.js';
import type { Names } from '../../graph/names/names.js';
import { refOfTarget, type Module } from '../../graph/types.js';
import { AMBIENT_READER, AMBIENT_WRITERS, TAKEN_GETTERS } from '../../libraries/request-handlers.js';
import type { BindingFact, Origins, Place, RequestSource, Site, Use } from '../../model/facts.js';
import { displayName, lastStepOf, type Ref } from '../../model/refs.js';
import type { ModuleRoles } from '../module-roles.js';
import type { Calls, Routine } from './call-graph.js';

/** One step of the way, after those `before` it. */
export interface Trail {
  module: Module;
  place: Place;
  message: string;
  /** At the first step, what is taken of the request. */
  parts?: readonly string[];
  before?: Trail;
}

/** Functions that return each other's result. */
const MAX_GETTERS = 4;

export class RequestData {
  /** The functions that run while a request is served, each with the call that leads to it. */
  private readonly serving = new Map<Routine, Trail>();
  private readonly rendering = new Map<Routine, Trail>();
  /** The async stores that are filled for each request. */
  private readonly ambient = new Set<BindingFact>();
  private readonly tainted = new Map<Routine, Map<number, Trail>>();

  constructor(
    modules: readonly Module[],
    private readonly names: Names,
    private readonly calls: Calls,
    private readonly roles: ModuleRoles,
  ) {
    const servers = modules.filter((module) => this.mayServe(module));
    const uses = servers.flatMap((module) => module.facts.uses.map((use) => ({ module, use })));
    this.spread(
      this.rendering,
      uses.filter(({ module, use }) => use.atRender && roles.serverRoutes.has(module)),
    );
    const pending = uses.filter(({ use }) => use.passes?.some((origins) => origins?.request ?? origins?.calls));
    const taint = (callee: Routine, index: number, trail: Trail): void => {
      const parameters = getOrCreate(this.tainted, callee, () => new Map<number, Trail>());
      if (parameters.has(index)) return;
      parameters.set(index, trail);
      for (const next of calls.madeBy(callee)) if (next.passes) pending.push({ module: callee.module, use: next });
    };
    for (const module of servers) {
      for (const place of module.facts.handlers) {
        for (const handler of this.routinesOf(module, { ...place, how: 'call' })) {
          const trail = { module, place, message: `has ${displayName(handler.name)}() called with each request` };
          this.serving.set(handler, trail);
          taint(handler, 0, trail);
        }
      }
    }
    this.spread(
      this.serving,
      uses.filter(({ use }) => use.inRequest),
    );
    for (const { module, use } of uses.filter(({ use }) => AMBIENT_WRITERS.test(lastStepOf(use.ref)))) {
      const target = this.servingTrailOf(module, use) && names.resolve(module, use.ref);
      if (target?.kind === 'binding') this.ambient.add(target.binding);
    }
    for (const { module, use } of pending) {
      use.passes!.forEach((origins, index) => {
        const before = this.trailOf(module, use, origins);
        for (const callee of before ? this.routinesOf(module, use) : [])
          taint(callee, index, { module, place: use, message: `passes it to ${displayName(callee.name)}()`, before });
      });
    }
  }

  /** How a value that is used at the site gets there from a request, if it does. */
  trailOf(module: Module, site: Site, origins: Origins | null | undefined): Trail | undefined {
    return this.trailsOf(module, site, origins)[0];
  }

  /** One for each of its sources. */
  trailsOf(module: Module, site: Site, origins: Origins | null | undefined): Trail[] {
    if (!origins || !this.mayServe(module)) return [];
    const { request, parameters = [], calls = [] } = origins;
    const counts = ({ ifRendering }: RequestSource): boolean => !ifRendering || this.isRendering(module, site);
    const tainted = site.within === undefined ? undefined : this.tainted.get(this.calls.routine(module, site.within));
    return [
      ...(request && counts(request) ? [startAt(module, request)] : []),
      ...parameters.flatMap((index) => tainted?.get(index) ?? []),
      ...calls.flatMap((ref) => this.resultOf(module, site, ref, counts, 0) ?? []),
    ];
  }

  private resultOf(
    module: Module,
    site: Place,
    ref: Ref,
    counts: (source: RequestSource) => boolean,
    depth: number,
  ): Trail | undefined {
    const target = depth < MAX_GETTERS ? this.names.resolve(module, ref) : undefined;
    if (target?.kind !== 'binding') return undefined;
    const { module: home, binding, path } = target;
    const name = refOfTarget(target);
    const step = { module, place: site, message: `${displayName(name)}() returns data of the request` };
    if (path.join() === AMBIENT_READER)
      return this.ambient.has(binding) ? { ...step, parts: [binding.name] } : undefined;
    const maker = binding.takenFrom && this.names.resolve(home, binding.takenFrom.callee);
    if (maker?.kind === 'package' && TAKEN_GETTERS.test(`${maker.specifier}.${binding.takenFrom!.key}`))
      return { ...step, parts: ['user'] };
    const before = firstFound(home.facts.getters, ({ function: getter, from: { request, calls = [] } }) => {
      if (getter !== name) return undefined;
      if (request && counts(request)) return startAt(home, request);
      return firstFound(calls, (inner) => this.resultOf(home, binding, inner, counts, depth + 1));
    });
    return before && { ...step, before };
  }

  /** How the site comes to run for a request, if it does. */
  servingTrailOf(module: Module, site: Site): Trail | undefined {
    if (!this.mayServe(module)) return undefined;
    if (site.inRequest || (site.atRender && this.roles.serverRoutes.has(module)))
      return { module, place: site, message: 'this runs for each request' };
    const routine = site.within === undefined || site.nested ? undefined : this.calls.routine(module, site.within);
    return routine && (this.serving.get(routine) ?? this.rendering.get(routine));
  }

  private isRendering(module: Module, { atRender, within, nested }: Site): boolean {
    if (atRender && this.roles.serverRoutes.has(module)) return true;
    // Nuxt imports composables by itself, so that no call of them can be followed.
    if (!nested && within !== undefined && /(^|\/)composables\//.test(module.file) && this.roles.rendersVue)
      return true;
    return within !== undefined && !nested && this.rendering.has(this.calls.routine(module, within));
  }

  private mayServe(module: Module): boolean {
    return !module.isTest && !this.roles.isClientOnly(module);
  }

  private spread(reached: Map<Routine, Trail>, seeds: readonly { module: Module; use: Use }[]): void {
    const follow = (module: Module, use: Use, before?: Trail): void => {
      for (const callee of this.routinesOf(module, use)) {
        const message = `calls ${displayName(callee.name)}()${before ? '' : ' for each request'}`;
        if (!reached.has(callee)) reached.set(callee, { module, place: use, message, before });
      }
    };
    for (const { module, use } of seeds) follow(module, use);
    for (const [routine, trail] of reached) {
      for (const use of this.calls.madeBy(routine)) if (!use.nested) follow(routine.module, use, trail);
    }
  }

  private routinesOf(module: Module, use: Use): Routine[] {
    const callees = use.how === 'call' || use.how === 'new' ? this.calls.calleesOf(module, use) : [];
    return Array.isArray(callees) ? callees : [];
  }
}

function startAt(module: Module, request: RequestSource): Trail {
  return { module, place: request, message: `${request.text} comes from the request`, parts: request.parts };
}

/** From the first step on. */
export function stepsIn(trail: Trail): Trail[] {
  const steps: Trail[] = [];
  for (let step: Trail | undefined = trail; step; step = step.before) steps.push(step);
  return steps.reverse();
}

/** What is taken of the request at the trail's start. An empty one stands for all of it. */
export function partsOf(trail: Trail): readonly string[] {
  return stepsIn(trail)[0]!.parts ?? [''];
}
