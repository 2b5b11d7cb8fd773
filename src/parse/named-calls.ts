import { memoize } from '../collections.js';
import type { Bindings } from './bindings.js';
import { Callees } from './callees.js';
import type { Context } from './contexts.js';
import type { ImportFact, Ref } from './facts.js';
import type { Mutation } from './mutations.js';
import type { Naming } from './naming.js';
import { importIndexOf, rootOf } from './refs.js';
import type { Source } from './source.js';
import type { CallSite } from './outline.js';

/** A call of an import, of a module-level binding, or of a global that matters. */
export interface NamedCall {
  site: CallSite;
  ref: Ref;
  context: Context;
  /** `own`: one of the file's functions or instance methods. `foreign`: a global, or what may be a package. */
  reach: 'own' | 'foreign' | 'other';
}

/** The globals whose calls matter to a rule. */
const NOTED_GLOBALS =
  /^((globalThis|window|self|global)\.)?(set(Interval|Timeout)|fetch|WebSocket|EventSource|XMLHttpRequest|(Shared)?Worker|BroadcastChannel|indexedDB\.open|(Bun|Deno)\.\w+)$/;

export function findNamedCalls(
  source: Source,
  naming: Naming,
  bindings: Bindings,
  imports: readonly ImportFact[],
  mutations: readonly Mutation[],
): NamedCall[] {
  const mayBePackage = (ref: Ref): boolean => imports[importIndexOf(ref) ?? -1]?.specifier.startsWith('.') === false;
  const reachOf = memoize((ref: Ref): NamedCall['reach'] | undefined => {
    if (ref.startsWith('#')) return mayBePackage(ref) ? 'foreign' : 'other';
    const binding = bindings.get(rootOf(ref));
    if (!binding) return ref.startsWith('exports.') ? 'other' : NOTED_GLOBALS.test(ref) ? 'foreign' : undefined;
    const isFunction = binding.name === ref && (binding.kind === 'function' || binding.value?.kind === 'function');
    return isFunction || ref.includes('.prototype.') ? 'own' : 'other';
  });

  const callees = new Callees(naming, mutations, mayBePackage);
  const calls: NamedCall[] = [];
  for (const site of source.outline.calls) {
    const ref = callees.of(site.callee);
    const reach = ref === undefined ? undefined : reachOf(ref);
    if (reach) calls.push({ site, ref: ref!, context: naming.contexts.of(site.node), reach });
  }
  return calls;
}
