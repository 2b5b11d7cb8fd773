import { ts } from 'ts-morph';
import type { Bindings } from './bindings.js';
import type { Handover, ModuleFacts, ParameterWrite, Write } from './facts.js';
import type { Mutation } from './mutations.js';
import { isModuleRef, PARAMETER, type Naming } from './naming.js';
import { isAccess, unwrap } from './nodes.js';
import { rootOf } from './refs.js';
import type { Source } from './source.js';
import { detailsOf } from './write-details.js';

type WriteFacts = Pick<ModuleFacts, 'writes' | 'handovers' | 'parameterWrites'>;

export function writeFacts(
  source: Source,
  naming: Naming,
  bindings: Bindings,
  mutations: readonly Mutation[],
): WriteFacts {
  const writes: Write[] = [];
  const parameterWrites = new Map<string, ParameterWrite>();
  for (const mutation of mutations) {
    const { ref, how, method, node } = mutation;
    if (isModuleRef(ref)) {
      const site = naming.siteOf(node);
      const root = bindings.get(rootOf(ref));
      const isOwn = rootOf(ref) === 'exports' || (root !== undefined && root.value?.kind !== 'alias');
      // A module that fills its own tables at load is of no interest, and some do so thousands of times.
      if (!site.atLoad || !isOwn) writes.push({ ref, how, method, ...site, ...detailsOf(mutation, naming, isOwn) });
    } else if (ref.startsWith(PARAMETER)) {
      const { within } = naming.addContext<Partial<Write>>({}, node);
      const [parameter, ...path] = ref.split('.');
      if (within === undefined || within.includes('.prototype.')) continue;
      const write = { function: within, index: Number(parameter!.slice(PARAMETER.length)), path, how, method };
      parameterWrites.set(`${within} ${ref} ${how}`, write);
    }
  }
  return { writes, handovers: handovers(source, naming, bindings), parameterWrites: [...parameterWrites.values()] };
}

function handovers(source: Source, naming: Naming, bindings: Bindings): Handover[] {
  const found = new Map<string, Handover>();
  const isOwnContainer = (ref: string): boolean => {
    const kind = (bindings.get(ref) ?? bindings.get(rootOf(ref)))?.value?.kind;
    return kind === 'array' || kind === 'collection' || kind === 'object';
  };
  for (const call of source.outline.calls) {
    if (!ts.isCallExpression(call) || call.arguments.length === 0) continue;
    const callee = naming.refOf(call.expression);
    if (callee === undefined || !(callee.startsWith('#') || bindings.get(rootOf(callee)))) continue;
    call.arguments.forEach((argument, index) => {
      const value = unwrap(argument);
      const ref = ts.isIdentifier(value) || isAccess(value) ? naming.refOf(value) : undefined;
      if (ref === undefined || !(ref.startsWith('#') || isOwnContainer(ref))) return;
      const key = `${ref} ${callee} ${index}`;
      if (found.has(key)) return;
      const site = naming.siteOf(call);
      if (ref.startsWith('#') || !site.atLoad) found.set(key, { ref, callee, index, ...site });
    });
  }
  return [...found.values()];
}
