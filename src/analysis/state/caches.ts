// Caches and tables that keep a failure, leave something out of their key, or only grow.
import { firstFound } from '../../base/collections.js';
import type { Module } from '../../graph/types.js';
import { CLIENT_WORDS, GIVES_SOCKET, HTTP_METHODS, REMOTE_CALLS, SERVICE_PACKAGE } from '../../libraries/clients.js';
import {
  ACCOUNT_PART,
  ADDRESS_PART,
  BOUNDED_PART,
  PATH_PART,
  PERSONAL_PART,
  SENT_PARTS,
  SUBMITTED_PART,
  WHOLE_REQUEST,
} from '../../libraries/request-handlers.js';
import { FAILING_LOAD, SEEN_PROMISE, type Place } from '../../model/facts.js';
import { COMPUTED_KEY, displayName, holderOf, lastStepOf, rootOf, type Ref } from '../../model/refs.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import { partsOf, stepsIn, type Trail } from '../calls/request-data.js';
import type { Defect } from './defect.js';
import type { Change, State } from './state.js';

/** Functions that are looked through for a call that can fail. */
const MAX_CALLS = 200;
/** An object that holds some of the request counts as its data. Further on, that says little about any one value. */
const MAX_STEPS = { toKey: 4, toValue: 3 };

export function defectOfCache(graph: AnalysedGraph, state: State): Defect | undefined {
  const { changes, store } = state;
  const drops = changes.filter((change) => dropsEntries(change) && !isOnlyForTests(graph, change));
  const isNeverDropped = drops.length === 0 && !store;
  // Work in flight is often forgotten only when it has succeeded.
  const success = drops.some(({ after }) => after === 'failure')
    ? undefined
    : drops.find(({ after }) => after === 'success');
  const mayKeepFailure = ({ site }: Change): boolean =>
    isNeverDropped || (!!success && success.site.within === site.within);
  return (
    firstFound(changes, (change) => incompleteKey(graph, state, change)) ??
    firstFound(changes.filter(mayKeepFailure), (change) => cachedFailure(graph, state, change, success)) ??
    (isNeverDropped ? firstFound(changes, (change) => unboundedTable(graph, state, change)) : undefined)
  );
}

function dropsEntries({ how, method, path, ifUnset, fillsOnMiss, keyed, isEmptying, through }: Change): boolean {
  if (how === 'call') return /^(delete|clear|pop|shift|splice)$/.test(method!);
  const replaces = how === 'assign' && !ifUnset && !fillsOnMiss && !keyed && !path.includes(COMPUTED_KEY);
  return how === 'delete' || replaces || isEmptying === true || through !== undefined;
}

export function isOnlyForTests(graph: AnalysedGraph, { module, site }: Change): boolean {
  const target = site.within === undefined || site.nested ? undefined : graph.names.resolve(module, site.within);
  const uses = target?.kind === 'binding' && target.path.length === 0 ? graph.usesOf(target.binding) : [];
  return uses.length > 0 && uses.every((use) => use.module.isTest);
}

function cachedFailure(
  graph: AnalysedGraph,
  state: State,
  { module, site, promiseOf }: Change,
  success?: Change,
): Defect | undefined {
  if (!promiseOf) return undefined;
  const maker = graph.names.resolve(module, promiseOf[0]!);
  const isPromise =
    promiseOf[0] === SEEN_PROMISE ||
    (maker?.kind === 'binding'
      ? maker.path.length === 0 && maker.binding.isAsync
      : givesPromise(maker?.kind === 'package' ? maker.specifier : '', lastStepOf(promiseOf[0]!)));
  const dropping = success && { module: success.module, place: success.site, message: 'drops it only after a success' };
  const remote = isPromise ? remoteCallIn(graph, module, site, promiseOf) : undefined;
  const isUnseen = (ref: Ref): boolean => ref !== SEEN_PROMISE && graph.names.resolve(module, ref)?.kind !== 'binding';
  const before = dropping && isPromise && (remote ?? promiseOf.some(isUnseen)) ? dropping : remote;
  const message = `keeps the promise in ${displayName(state.binding.name)}, and nothing drops it if it rejects`;
  return before && { kind: 'cached-failure', state, trail: { module, place: site, message, before } };
}

function givesPromise(specifier: string, method: string): boolean {
  return SERVICE_PACKAGE.test(specifier)
    ? HTTP_METHODS.test(method)
    : REMOTE_CALLS.test(method) && !GIVES_SOCKET.test(specifier);
}

/** A failure that would happen again anyway costs nothing to keep. One of another machine may pass. */
function remoteCallIn({ calls }: AnalysedGraph, start: Module, at: Place, refs: readonly Ref[]): Trail | undefined {
  const pending = refs.map((ref) => ({ module: start, place: at, ref }));
  for (const { module, place, ref } of pending) {
    const callees = rootOf(ref) === '' ? { name: lastStepOf(ref) } : calls.calleesOf(module, { ref, how: 'call' });
    const { specifier = '', name } = Array.isArray(callees) ? { name: '' } : callees;
    const isRemote =
      SERVICE_PACKAGE.test(specifier) || CLIENT_WORDS.test(specifier) || REMOTE_CALLS.test(lastStepOf(name));
    if (ref === FAILING_LOAD) return { module, place, message: 'a load can fail for a moment' };
    if (isRemote) return { module, place, message: `${lastStepOf(name) || specifier}() can fail for a moment` };
    for (const routine of Array.isArray(callees) && pending.length < MAX_CALLS ? callees : [])
      for (const use of calls.madeBy(routine))
        if (!use.isCaught) pending.push({ module: routine.module, place: use, ref: use.ref });
  }
  return undefined;
}

function unboundedTable(
  { requests }: AnalysedGraph,
  state: State,
  { module, site, keyed, path, how }: Change,
): Defect | undefined {
  const isTopLevel = path.filter((key) => key === COMPUTED_KEY).length === (how === 'call' ? 0 : 1);
  // A table of what clients submit is a store of records, unless it keeps results.
  const isOpen = (part: string): boolean =>
    !BOUNDED_PART.test(part) && !ACCOUNT_PART.test(part) && (!!keyed?.value || !SUBMITTED_PART.test(part));
  const isUnbounded = (trail: Trail): boolean =>
    stepsIn(trail).length <= MAX_STEPS.toKey && partsOf(trail).some(isOpen);
  if (!isTopLevel || keyed?.isBounded || state.binding.value?.kind === 'array') return undefined;
  const before = keyed?.isFresh
    ? requests.servingTrailOf(module, site)
    : requests.trailsOf(module, site, keyed?.key).find(isUnbounded);
  const message = `adds ${keyed?.isFresh ? 'a new id' : 'it'} as a key of ${displayName(state.binding.name)}, from which nothing deletes one`;
  return before && { kind: 'unbounded-table', state, trail: { module, place: site, message, before } };
}

function incompleteKey({ requests }: AnalysedGraph, state: State, { module, site, keyed }: Change): Defect | undefined {
  if (!keyed?.value) return undefined;
  const { key, value } = keyed;
  const inKey = requests.trailsOf(module, site, key).flatMap(partsOf);
  if (inKey.some((part) => part === '' || PERSONAL_PART.test(part))) return undefined;
  const isInKey = (part: string): boolean =>
    inKey.some(
      (one) =>
        `${one}.`.startsWith(`${part}.`) ||
        part.startsWith(`${one}.`) ||
        (holderOf(one) === holderOf(part) && !SENT_PARTS.test(holderOf(one))) ||
        (ADDRESS_PART.test(one) && /params|query|url|path/i.test(part)) ||
        (PATH_PART.test(one) && /^((req|request)\.)?(params|path)/.test(part)),
    );
  const others = {
    request: value.request,
    parameters: value.parameters?.filter((index) => !key?.parameters?.includes(index)),
    calls: value.calls?.filter((ref) => !key?.calls?.includes(ref)),
  };
  return firstFound(requests.trailsOf(module, site, others), (before): Defect | undefined => {
    if (stepsIn(before).length > MAX_STEPS.toValue && others.parameters?.length) return undefined;
    // What is done with the request as a whole cannot be told.
    const subject = partsOf(before).find((part) => !WHOLE_REQUEST.test(part) && !isInKey(part));
    const message = `stores the result in ${displayName(state.binding.name)}, under a key without it`;
    return subject === undefined
      ? undefined
      : { kind: 'incomplete-key', state, subject, trail: { module, place: site, message, before } };
  });
}
