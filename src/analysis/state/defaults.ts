// Module-level objects that should be copied, and are shared.
import { displayName } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { upstreamOf } from '../load-order/ways-in.js';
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

export function sharedInitialStates({ modules, names, roles }: AnalysedGraph): Defect[] {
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
      // Nuxt imports stores and composables by itself, so that no import need lead to them.
      const isRendered = roles.rendersVue
        ? !roles.isClientOnly(module)
        : [...upstreamOf([module])].some((one) => roles.serverRoutes.has(one));
      return { kind: 'shared-initial-state', state, trail: { module, place: site, message }, isOnClient: !isRendered };
    }),
  );
}
