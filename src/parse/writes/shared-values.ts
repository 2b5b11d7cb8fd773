import { SyntaxKind, ts } from 'ts-morph';
import type { FieldWrite, EscapingArgument, ModuleFacts, ParameterWrite, Write } from '../../model/facts.js';
import {
  hasComputedKey,
  holderOf,
  INSTANCE,
  isBelow,
  isImportRef,
  isMethodRef,
  isModuleRef,
  lastStepOf,
  parameterIndexOf,
  rootOf,
  stepsOf,
} from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import type { NamedCall } from '../calls/named-calls.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { isAccess, isPlainAssignment, literalKey, unwrap, accessRoot } from '../syntax/nodes.js';
import { ownerOf } from '../timing/at-load.js';
import type { OriginFinder } from '../timing/origins.js';
import { detailsOf } from './circumstances.js';
import { mergesAsIfCopying, setsAsIfCopied } from './defaults.js';
import { entryOf, keyedBy } from './entries.js';
import { initialStatesIn } from './initial-states.js';
import { callsBehindPromise } from './kept-promises.js';
import type { Mutation } from './mutations.js';

const MERGES = /merge|assign|extend|defaults/i;
const DEEP_MERGES = /^(merge|mergeWith|defaultsDeep)$/;

type WriteFacts = Pick<
  ModuleFacts,
  'writes' | 'fieldWrites' | 'escapingArguments' | 'parameterWrites' | 'initialStates'
>;

export function writeFacts(
  naming: Naming,
  bindings: Bindings,
  mutations: readonly Mutation[],
  calls: readonly NamedCall[],
  origins: OriginFinder,
): WriteFacts {
  const fieldWrites: FieldWrite[] = [];
  const writes: Write[] = [];
  const parameterWrites = new Map<string, ParameterWrite>();
  for (const mutation of mutations) {
    const { ref, how, method, node } = mutation;
    if (isModuleRef(ref)) {
      const root = bindings.get(rootOf(ref));
      const isOwn = rootOf(ref) === 'exports' || (root !== undefined && root.value?.kind !== 'alias');
      // A module that fills its own tables at load is of no interest, and some do so thousands of times.
      if (isOwn && naming.contexts.of(node).atLoad) continue;
      if (isLocalOfItsWriter(mutation)) continue;
      const details = detailsOf(mutation, naming, isOwn);
      const stored = storedWithoutKey(mutation, naming);
      const from = stored && origins.of(stored, node, true);
      const entry = entryOf(mutation);
      const keyed = entry && keyedBy(mutation, entry, naming, origins);
      const kept = details.ifUnset || details.fillsOnMiss ? (entry?.value ?? mutation.value) : undefined;
      const promiseOf = kept && callsBehindPromise(naming, kept, holdsPromises(mutation, naming));
      const isTakenForCopy =
        (method === 'Object.assign'
          ? mergesAsIfCopying(node as ts.CallExpression, naming)
          : details.usesArguments && how === 'assign' && setsAsIfCopied(mutation.target, naming)) || undefined;
      writes.push({
        ref,
        how,
        method,
        ...naming.contexts.siteOf(node),
        ...details,
        from,
        keyed,
        promiseOf,
        isTakenForCopy,
      });
    } else if (isBelow(ref, INSTANCE)) {
      const site = naming.contexts.of(node);
      const stored =
        how === 'assign' && lastStepOf(site.within ?? 'constructor') !== 'constructor'
          ? storedWithoutKey(mutation, naming)
          : undefined;
      const from = stored && origins.of(stored, node);
      if (from) fieldWrites.push({ ...naming.contexts.siteOf(node), field: stepsOf(ref)[1]!, from });
    } else if (parameterIndexOf(ref) !== undefined) {
      const { within } = naming.contexts.of(node);
      const path = stepsOf(ref).slice(1);
      if (within === undefined || isMethodRef(within)) continue;
      const write = { function: within, index: parameterIndexOf(ref)!, path, how, method };
      parameterWrites.set(`${within} ${ref} ${how}`, write);
    }
  }
  const distinct = [...parameterWrites.values()];
  return {
    writes,
    fieldWrites,
    escapingArguments: escapingArguments(calls, naming, bindings, distinct),
    parameterWrites: distinct,
    initialStates: initialStatesIn(naming, bindings),
  };
}

/** A variable of an async function that is invoked on the spot, written by that one run. */
function isLocalOfItsWriter({ target, node }: Mutation): boolean {
  const root = accessRoot(target);
  const variable = ts.isIdentifier(root) ? variableOf(root) : undefined;
  const owner =
    variable?.key !== undefined && variable.ref === variable.key ? ownerOf(variable.declaration) : undefined;
  return owner !== undefined && owner === ownerOf(node);
}

function holdsPromises({ target }: Mutation, { source }: Naming): boolean {
  const root = unwrap(target);
  const name = ts.isElementAccessExpression(root) ? root.expression : root;
  const declaration = ts.isIdentifier(name) ? variableOf(name)?.declaration : undefined;
  return !!declaration && source.textOf(declaration).slice(0, 200).includes('Promise<');
}

/** What a write stores, unless it goes under a key that is worked out, which keeps users apart. */
function storedWithoutKey({ ref, how, method, node, value }: Mutation, naming: Naming): ts.Node | undefined {
  const args = ts.isCallExpression(node) ? node.arguments : [];
  if (method === 'Object.assign') return hasComputedKey(holderOf(ref)) ? undefined : args[1];
  if (hasComputedKey(ref) || how === 'update' || how === 'delete') return undefined;
  if (how === 'assign') {
    if (!value) return ts.findAncestor(node, isPlainAssignment)?.right;
    // `total = total + n` counts, as `+=` does.
    const sum = unwrap(value);
    const adds =
      ts.isBinaryExpression(sum) && sum.operatorToken.kind === SyntaxKind.PlusToken && naming.refOf(sum.left) === ref;
    return adds ? undefined : value;
  }
  if (method === 'set')
    return args.length === 1 ? args[0] : args[0] && literalKey(args[0]) !== undefined ? args[1] : undefined;
  return method === 'push' || method === 'unshift' ? args[0] : undefined;
}

function escapingArguments(
  calls: readonly NamedCall[],
  naming: Naming,
  bindings: Bindings,
  parameterWrites: readonly ParameterWrite[],
): EscapingArgument[] {
  const found = new Map<string, EscapingArgument>();
  const isOwnContainer = (ref: string): boolean => {
    const kind = (bindings.get(ref) ?? bindings.get(rootOf(ref)))?.value?.kind;
    return kind === 'array' || kind === 'collection' || kind === 'object';
  };
  const ownWriters = new Set(parameterWrites.map((write) => write.function));
  for (const {
    site: { node: call, name = '' },
    ref: callee,
    reach,
  } of calls) {
    if ((reach === 'own' && !ownWriters.has(callee)) || !ts.isCallExpression(call)) continue;
    // `merge({ client: defaults }, given)` goes on into what the literal holds.
    const [first] = call.arguments;
    const held =
      DEEP_MERGES.test(name) && first && ts.isObjectLiteralExpression(first)
        ? first.properties.filter(ts.isPropertyAssignment)
        : [];
    for (const { initializer } of held) {
      const ref = ts.isIdentifier(initializer) ? naming.refOf(initializer, true) : undefined;
      if (ref !== undefined)
        found.set(`${ref} ${callee}`, { ref, callee, index: 0, isTakenForCopy: true, ...naming.contexts.siteOf(call) });
    }
    call.arguments.forEach((argument, index) => {
      const value = unwrap(argument);
      const ref = ts.isIdentifier(value) || isAccess(value) ? naming.refOf(value, true) : undefined;
      if (ref === undefined || !(isImportRef(ref) || isOwnContainer(ref))) return;
      const key = `${ref} ${callee} ${index}`;
      if (found.has(key)) return;
      const site = naming.contexts.siteOf(call);
      const isTakenForCopy = (index === 0 && MERGES.test(name) && mergesAsIfCopying(call, naming)) || undefined;
      if (isImportRef(ref) || !site.atLoad) found.set(key, { ref, callee, index, isTakenForCopy, ...site });
    });
  }
  return [...found.values()];
}
