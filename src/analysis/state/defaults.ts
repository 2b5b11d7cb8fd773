// Module-level objects that should be copied, and are shared.
import { upstreamOf } from '../../graph/reach.js';
import type { Module } from '../../graph/types.js';
import { storeMadeBy, VUE_SERVER_RENDERER } from '../../libraries/stores.js';
import { displayName } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Defect } from './defect.js';
import type { State } from './state.js';

export function overwrittenDefaults(state: State): Defect | undefined {
  const { binding, changes } = state;
  // An object that other code changes on purpose is state, and not a set of defaults.
  if (
    binding.value?.kind !== 'object' ||
    changes.length === 0 ||
    !changes.every(({ isTakenForCopy }) => isTakenForCopy)
  )
    return undefined;
  const { module, site } = changes[0]!;
  const message = `writes its arguments into ${displayName(binding.name)} itself, and goes on as if with a copy`;
  return { kind: 'overwritten-defaults', state, trail: { module, place: site, message } };
}

export function sharedInitialStates(graph: AnalysedGraph): Defect[] {
  const { modules, names, roles } = graph;
  return modules.flatMap((module) =>
    module.facts.initialStates.flatMap((site): Defect | [] => {
      const target = module.isTest ? undefined : names.resolve(module, site.ref);
      if (
        target?.kind !== 'binding' ||
        target.path.length > 0 ||
        target.binding.value?.kind !== 'object' ||
        target.binding.isFrozen
      )
        return [];
      const state: State = {
        module: target.module,
        binding: target.binding,
        changes: [{ module, site, path: [], how: 'call', method: 'set' }],
      };
      const message = `makes ${displayName(target.binding.name)} itself the state, so that each write changes it`;
      const trail = { module, place: site, message };
      const found = { kind: 'shared-initial-state', state, trail } as const;
      if (site.reset)
        return {
          ...found,
          trail: { module, place: site.reset, message: 'takes it for the first state', before: trail },
          isOnClient: true,
        };
      if (site.isOfModule) return isStoreMadeAnew(graph, module) ? found : [];
      // Nuxt imports stores and composables by itself, so that no import need lead to them.
      const isRendered = roles.rendersVue
        ? !roles.isClientOnly(module)
        : upstreamOf([module]).modules.some((one) => roles.serverRoutes.has(one));
      return { ...found, isOnClient: !isRendered };
    }),
  );
}

/** A function makes the store that takes the module, and the project renders on a server. */
function isStoreMadeAnew({ modules, names }: AnalysedGraph, module: Module): boolean {
  const makesStore = (maker: Module): boolean =>
    maker.facts.uses.some(({ ref, how, atLoad }) => {
      const target = how === 'read' || atLoad ? undefined : names.resolve(maker, ref);
      return target?.kind === 'package' && storeMadeBy(target.specifier, target.path)?.library === 'vuex';
    });
  return (
    upstreamOf([module]).modules.some((maker) => !maker.isTest && makesStore(maker)) &&
    modules.some(
      ({ imports, isTest }) => !isTest && imports.some(({ external = '' }) => VUE_SERVER_RENDERER.test(external)),
    )
  );
}
