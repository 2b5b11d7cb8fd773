import { ts } from 'ts-morph';
import type { Bindings } from './bindings.js';
import type { Handover, ModuleFacts, ParameterWrite, Write } from './facts.js';
import { happensIfUnset, type Mutation } from './mutations.js';
import { isModuleRef, PARAMETER, type Naming } from './naming.js';
import { isAccess, isPlainAssignment, unwrap } from './nodes.js';
import { rootOf } from './refs.js';
import { variableOf } from './scopes.js';
import type { Source } from './source.js';
import { ownerOf } from './timing.js';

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
      const write: Write = { ref, how, ...naming.siteOf(node) };
      // A module that fills its own tables at load is of no interest, and some do so thousands of times.
      if (write.atLoad && (bindings.get(rootOf(ref)) || rootOf(ref) === 'exports')) continue;
      if (method) write.method = method;
      if (happensIfUnset(mutation, naming)) write.ifUnset = true;
      if (mutation.value && isMadeOnTheSpot(mutation.value)) write.creates = true;
      if (fillsOnMiss(mutation)) write.fillsOnMiss = true;
      writes.push(write);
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

function isMadeOnTheSpot(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  if (ts.isAwaitExpression(value)) return isMadeOnTheSpot(value.expression);
  if (ts.isBinaryExpression(value)) return isMadeOnTheSpot(value.right);
  if (ts.isConditionalExpression(value)) return isMadeOnTheSpot(value.whenTrue) || isMadeOnTheSpot(value.whenFalse);
  return ts.isCallExpression(value) || ts.isNewExpression(value) || ts.isObjectLiteralExpression(value);
}

/** A look-up that comes first and a value that the function works out itself make a cache, not a registry. */
function fillsOnMiss({ node, target, method, value }: Mutation): boolean {
  const access = unwrap(target);
  const isKeyed = ts.isElementAccessExpression(access) && value !== undefined;
  const table = isKeyed ? unwrap(access.expression) : method === 'set' ? access : undefined;
  const stored = isKeyed ? value : (node as ts.CallExpression).arguments?.[1];
  if (!table || !stored || !ts.isIdentifier(table)) return false;
  if (ts.isIdentifier(stored) && variableOf(stored)?.kind === 'parameter') return false;
  if (ts.isArrayLiteralExpression(stored)) return false;
  const owner = ownerOf(node);
  const isLookUp = (reference: ts.Identifier): boolean =>
    reference === table
      ? isKeyed && !isPlainAssignment(node)
      : reference.pos < node.pos && ownerOf(reference) === owner;
  return variableOf(table)?.references.some(isLookUp) ?? false;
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
