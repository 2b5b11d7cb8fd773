import { memoize } from '../../base/collections.js';
import { CONNECTING_METHOD, EXCEPTIONS_BY_PACKAGE, isNotedGlobal } from '../../libraries/resources.js';
import type { ImportFact } from '../../model/facts.js';
import {
  EXPORTS,
  importIndexOf,
  isBelow,
  isImportRef,
  isMethodRef,
  rootOf,
  withoutGlobalObject,
  type Ref,
} from '../../model/refs.js';
import { splitSpecifier } from '../../project/packages.js';
import type { Bindings } from '../bindings/bindings.js';
import { Callees } from '../names/callees.js';
import type { Naming } from '../names/naming.js';
import type { CallSite } from '../scopes/outline.js';
import type { Source } from '../source.js';
import { isAccess } from '../syntax/nodes.js';
import type { Context } from '../timing/contexts.js';
import type { Mutation } from '../writes/mutations.js';
import { signsOf } from './signs.js';

/** A call of an import, of a module-level binding, or of a global that matters. */
export interface NamedCall {
  site: CallSite;
  ref: Ref;
  context: Context;
  /** `own`: one of the file's functions or instance methods. `foreign`: a global, or what may be a package. */
  reach: 'own' | 'foreign' | 'other';
  signs?: string[];
}

export function findNamedCalls(
  source: Source,
  naming: Naming,
  bindings: Bindings,
  imports: readonly ImportFact[],
  mutations: readonly Mutation[],
): NamedCall[] {
  const mayBePackage = (ref: Ref): boolean => imports[importIndexOf(ref) ?? -1]?.specifier.startsWith('.') === false;
  const reachOf = memoize((ref: Ref): NamedCall['reach'] | undefined => {
    if (isImportRef(ref)) return mayBePackage(ref) ? 'foreign' : 'other';
    const binding = bindings.get(rootOf(ref));
    if (!binding)
      return isBelow(ref, EXPORTS) ? 'other' : isNotedGlobal(withoutGlobalObject(ref)) ? 'foreign' : undefined;
    const isFunction = binding.name === ref && (binding.kind === 'function' || binding.value?.kind === 'function');
    return isFunction || isMethodRef(ref) ? 'own' : 'other';
  });

  const needsSigns = memoize((root: Ref): boolean => {
    const value = bindings.get(root)?.value;
    const link = imports[importIndexOf(value?.kind === 'alias' ? value.ref : root) ?? -1];
    return link !== undefined && EXCEPTIONS_BY_PACKAGE.has(splitSpecifier(link.specifier.replace(/^node:/, ''))[0]);
  });

  const callees = new Callees(naming, mutations, mayBePackage);
  const calls: NamedCall[] = [];
  for (const site of source.outline.calls) {
    const connects =
      isAccess(site.callee) && CONNECTING_METHOD.test(site.name ?? '') && callees.ofAssigned(site.callee);
    if (connects) calls.push({ site, ref: connects, context: naming.contexts.of(site.node), reach: 'foreign' });
    const ref = callees.of(site.callee);
    const reach = ref === undefined ? undefined : reachOf(ref);
    if (!reach) continue;
    const signs = needsSigns(rootOf(ref!)) ? signsOf(site, source) : undefined;
    calls.push({ site, ref: ref!, context: naming.contexts.of(site.node), reach, signs });
  }
  return calls;
}
