import { ts } from 'ts-morph';
import type { Handover, ModuleFacts, ParameterWrite, Write } from '../../model/facts.js';
import { isImportRef, isMethodRef, isModuleRef, parameterIndexOf, rootOf, stepsOf } from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import type { NamedCall } from '../calls/named-calls.js';
import type { Naming } from '../names/naming.js';
import { isAccess, unwrap } from '../syntax/nodes.js';
import { detailsOf } from './circumstances.js';
import type { Mutation } from './mutations.js';

type WriteFacts = Pick<ModuleFacts, 'writes' | 'handovers' | 'parameterWrites'>;

export function writeFacts(
  naming: Naming,
  bindings: Bindings,
  mutations: readonly Mutation[],
  calls: readonly NamedCall[],
): WriteFacts {
  const writes: Write[] = [];
  const parameterWrites = new Map<string, ParameterWrite>();
  for (const mutation of mutations) {
    const { ref, how, method, node } = mutation;
    if (isModuleRef(ref)) {
      const root = bindings.get(rootOf(ref));
      const isOwn = rootOf(ref) === 'exports' || (root !== undefined && root.value?.kind !== 'alias');
      // A module that fills its own tables at load is of no interest, and some do so thousands of times.
      if (isOwn && naming.contexts.of(node).atLoad) continue;
      writes.push({ ref, how, method, ...naming.contexts.siteOf(node), ...detailsOf(mutation, naming, isOwn) });
    } else if (parameterIndexOf(ref) !== undefined) {
      const { within } = naming.contexts.of(node);
      const path = stepsOf(ref).slice(1);
      if (within === undefined || isMethodRef(within)) continue;
      const write = { function: within, index: parameterIndexOf(ref)!, path, how, method };
      parameterWrites.set(`${within} ${ref} ${how}`, write);
    }
  }
  const distinct = [...parameterWrites.values()];
  return { writes, handovers: handovers(calls, naming, bindings, distinct), parameterWrites: distinct };
}

function handovers(
  calls: readonly NamedCall[],
  naming: Naming,
  bindings: Bindings,
  parameterWrites: readonly ParameterWrite[],
): Handover[] {
  const found = new Map<string, Handover>();
  const isOwnContainer = (ref: string): boolean => {
    const kind = (bindings.get(ref) ?? bindings.get(rootOf(ref)))?.value?.kind;
    return kind === 'array' || kind === 'collection' || kind === 'object';
  };
  const ownWriters = new Set(parameterWrites.map((write) => write.function));
  for (const {
    site: { node: call },
    ref: callee,
    reach,
  } of calls) {
    if ((reach === 'own' && !ownWriters.has(callee)) || !ts.isCallExpression(call)) continue;
    call.arguments.forEach((argument, index) => {
      const value = unwrap(argument);
      const ref = ts.isIdentifier(value) || isAccess(value) ? naming.refOf(value, true) : undefined;
      if (ref === undefined || !(isImportRef(ref) || isOwnContainer(ref))) return;
      const key = `${ref} ${callee} ${index}`;
      if (found.has(key)) return;
      const site = naming.contexts.siteOf(call);
      if (isImportRef(ref) || !site.atLoad) found.set(key, { ref, callee, index, ...site });
    });
  }
  return [...found.values()];
}
