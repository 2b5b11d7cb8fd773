// Calls of functions that are known by their name: each does what its descriptor says.
import type { Callback, Descriptor } from '../../../libraries/calls/descriptor.js';
import { describeExport, describeGlobal, describeMethod, isReadingMethod } from '../../../libraries/calls/look-up.js';
import { holderOf, isMember, lastStepOf, resultRef, withoutGlobalObject } from '../../../model/refs.js';
import { DEVICE } from '../../summaries/summary.js';
import { changeItems, collectionOf, fold, iterate, visit, type Items } from './collections.js';
import { anyOf, anyPartOf, inspect, isOfDevice, isPlainData, lose, noteRead, runUnknown } from './escape.js';
import { MODELS, NOT_MODELLED } from './modelled-calls.js';
import type { Machine } from './machine.js';
import { opaqueObject, storeSlot } from './objects.js';
import { chain, promiseOf } from './promises.js';
import { CONTENTS } from './recorder.js';
import { matchIn } from './texts.js';
import { truthOf } from './truth.js';
import {
  hasType,
  isObject,
  isPrimitive,
  SOME_PRIMITIVE,
  UNKNOWN,
  unknownArguments,
  type Foreign,
  type Invocation,
  type Value,
} from './values.js';

export function callForeign(machine: Machine, callee: Foreign, call: Invocation): Value {
  const name = callee.isImported ? callee.name : withoutGlobalObject(callee.name);
  const method = lastStepOf(name);
  const { unset } = machine.world;
  if (unset?.error && unset.name === name && call.args.length === 0)
    machine.log.crash(machine.log.hole(call.text, call.spot, call.spot.scope.instance), unset.error);
  const descriptor = descriptorOf(callee);
  const model = callee.isImported ? undefined : MODELS.get(name);
  const result = model ? model(machine, call) : NOT_MODELLED;
  if (result !== NOT_MODELLED) return result;
  if (descriptor) return callDescribed(machine, callee, descriptor, call);
  // `Array.prototype.sort.call(list)`
  const borrowed = { ...callee, name: holderOf(name) };
  if (/^(call|apply)$/.test(method) && descriptorOf(borrowed))
    return callForeign(machine, { type: 'foreign', name: `Function.prototype.${method}` }, { ...call, self: borrowed });
  // `navigator.userAgent.includes(name)`
  if (isMember(holderOf(name)) && isReadingMethod(method)) return callOnUnknown(machine, method, call);
  machine.recorder.useForeign(name, 'mayWrite');
  // `const dom = installPolyfills()`
  if (callee.isImported && call.spot.scope.depth === 0) machine.recorder.open?.mayWrite.add(DEVICE);
  if (name === 'process.exit') machine.flow.signal ??= 'throw';
  // A package that is given no code of the project's is taken to run none.
  if (!callee.isImported || !isPlainData(machine, call.args))
    return runUnknown(machine, [call.self, ...call.args], call.text);
  anyOf(machine, call.args);
  machine.recorder.callOutside(call.text);
  machine.flow.mayThrow();
  return UNKNOWN;
}

function descriptorOf({ name, isImported }: Foreign): Descriptor | undefined {
  if (isImported) return describeExport(name);
  return describeGlobal(name) ?? describeGlobal(name.replace(/^String(?=\.prototype)/, 'Number'));
}

/** `receiver.method(...)`, where nothing is known of the receiver. It may be an array, and call back. */
export function callOnUnknown(machine: Machine, method: string, { self, args, spot, text }: Invocation): Value {
  const { callback, returns } = describeMethod(method) ?? {};
  const isOfText = method === 'replace' && args.length === 2 && !(isObject(args[1]) && !args[1].callable);
  const onlyReads = isOfText || isReadingMethod(method);
  if (onlyReads && !hasType(self, 'foreign')) machine.recorder.readUnknown(method);
  if (onlyReads) anyOf(machine, [self, ...args]);
  else runUnknown(machine, [self, ...args], text);
  machine.flow.mayThrow();
  const given = callback && args[callback.argument];
  if (!isText(given, callback))
    machine.flow.repeatInDoubt(() => lose(machine, machine.call(given, UNKNOWN, unknownArguments(), spot, method)));
  return onlyReads && returns === 'primitive' ? SOME_PRIMITIVE : UNKNOWN;
}

function callDescribed(machine: Machine, callee: Foreign, descriptor: Descriptor, call: Invocation): Value {
  const { changes, callback, returns, inspects, readsOutside } = descriptor;
  const { args, spot, text } = call;
  const { recorder } = machine;
  const method = lastStepOf(callee.name);
  const kind = callee.isImported ? undefined : /^(\w+)\.prototype\./.exec(callee.name)?.[1];
  const self = kind === undefined ? undefined : machine.force(call.self);
  const receiver = isObject(self) ? self : undefined;
  const isOfKind =
    kind === undefined ||
    kind === 'Object' ||
    (receiver ? receiver.kind === kind : kind === 'String' && self !== UNKNOWN);
  if (!isOfKind) return callOnUnknown(machine, method, call);
  if (kind === 'Promise') return chain(machine, receiver!, method, args);
  // `create<State>()(creator)`
  if (callback && callee.isImported && args.length === 0) return callee;

  if (isOfDevice(callee)) return { ...callee, name: resultRef(callee.name) };
  const subject = receiver ?? (machine.survey && machine.force(args[0]));
  if (isObject(subject)) noteRead(machine, subject, CONTENTS);
  if (readsOutside) recorder.readOutside();
  if (inspects) for (const value of [self, ...args] as Value[]) inspect(machine, value, spot, kind !== 'String');
  if (callback?.runs === 'by-result') {
    if (changes) runUnknown(machine, args.toSpliced(callback.argument, 1), text);
    return args[callback.argument];
  }
  const kept = callback && !callback.key ? args.toSpliced(callback.argument, 1) : args;
  const results = callback && callBack(machine, callback, kind ? self : machine.force(args[0]), callee, call);
  if (callback?.runs === 'folds') return results!.items[0];

  const isComplaint = /^console\.(warn|error)$/.test(callee.name) && spot.scope.depth > 0 && machine.flow.isConditional;
  if (kind === 'RegExp') {
    if (/[gy]\w*$/.test(receiver!.regExp!)) recorder.write(receiver!, 'lastIndex');
  } else if (changes === 'receiver') changeItems(machine, receiver!, method, kept);
  else if (changes === 'argument') changeArgument(machine, call);
  else if (changes && callee.isImported) runUnknown(machine, args, text);
  else if (isComplaint) recorder.complain();
  else if (changes) recorder.callOutside(text);
  if (inspects && (!changes || kind === 'RegExp')) machine.flow.mayThrow();

  if (returns === 'primitive') return SOME_PRIMITIVE;
  if (returns === 'receiver' || returns === 'argument') return returns === 'receiver' ? self : args[0];
  if (returns === 'promise') return promiseOf(machine, [lose(machine, anyOf(machine, args))]);
  if (returns === 'array' && receiver && results && !results.moreItems) {
    if (method === 'map') return collectionOf(machine, results);
    const truths = method === 'filter' ? results.items.map((result) => truthOf(machine, result)) : [undefined];
    if (!truths.includes(undefined) && truths.length === receiver.items!.length)
      return collectionOf(machine, { items: receiver.items!.filter((_, index) => truths[index]) });
  }
  // The items of a mapped array are the results alone.
  const ownPart: Value = kind && method !== 'map' ? anyPartOf(machine, self) : undefined;
  const part = anyOf(machine, kept.concat(ownPart, results?.items ?? [], results?.moreItems));
  if (returns === 'array') return collectionOf(machine, { items: [], moreItems: part });
  if (call.isNew || callee.name.startsWith('document.')) return opaqueObject(machine);
  const result: Foreign = { ...callee, name: resultRef(callee.name) };
  if (!callee.isImported) return UNKNOWN;
  const isFollowed = descriptorOf(result) !== undefined || machine.world.unset?.name === result.name;
  return isFollowed ? result : machine.survey && !callback && !changes ? opaqueObject(machine) : UNKNOWN;
}

/** What `replace` is given is taken for a text, unless it is known to be a function. */
function isText(given: Value, callback: Callback | undefined): boolean {
  return isPrimitive(given) || given === SOME_PRIMITIVE || (given === UNKNOWN && callback?.runs === 'for-matches');
}

function changeArgument(machine: Machine, { args, text }: Invocation): void {
  const object = machine.force(args[0]);
  if (isObject(object)) storeSlot(machine, object, undefined, {});
  else if (hasType(object, 'foreign')) machine.recorder.useForeign(object.name, 'mayWrite');
  runUnknown(machine, args, text);
}

/** Returns what the callback gave. `source` is what it is called for the items of. */
function callBack(
  machine: Machine,
  callback: Callback,
  source: Value,
  callee: Foreign,
  call: Invocation,
): Items | undefined {
  const { runs, argument, key } = callback;
  const { args, spot } = call;
  const given = machine.force(args[argument]);
  const target = key === undefined ? given : isObject(given) ? given.slots.get(key)?.value : undefined;
  const isVisitor = !callee.isImported && callee.name.includes('.prototype.') && !/^(compares|for-matches)$/.test(runs);
  // Most functions take a plain value in place of their callback, or nothing.
  const isRequired = isVisitor || (callee.isImported && runs === 'once' && key === undefined);
  const isPlain = isText(target, callback) || (isObject(target) && !target.callable);
  if (isPlain || (hasType(target, 'hole') && !isRequired)) return runs === 'folds' ? { items: [UNKNOWN] } : undefined;

  const self = isVisitor && runs !== 'folds' ? args[1] : UNKNOWN;
  const run = (values: Value[]): Value => machine.call(target, self, values, spot, lastStepOf(callee.name));
  const inDoubt = (values: Value[]): void => machine.flow.repeatInDoubt(() => lose(machine, run(values)));
  switch (runs) {
    case 'folds':
      return { items: [fold(machine, source, callback, args.slice(1), run, spot)] };
    case 'compares': {
      const { items, moreItems } = iterate(machine, source, spot);
      const pair = Array<Value>(2).fill(anyOf(machine, [...items, moreItems]));
      if (items.length > 1) run(pair);
      if (items.length > 2 || moreItems) inDoubt(pair);
      return undefined;
    }
    case 'for-matches': {
      const match = matchIn(source, machine.force(args[0]));
      const rest = unknownArguments(SOME_PRIMITIVE);
      if (typeof match === 'string') inspect(machine, run([match, ...rest]), spot);
      if (match !== false) inDoubt(rest);
      return undefined;
    }
    case 'once':
    case 'maybe':
      anyOf(machine, args.toSpliced(argument, 1));
      if (runs === 'once') lose(machine, run(unknownArguments()));
      // A reviver or a replacer is called again for each part.
      if (runs === 'maybe' || !callee.isImported) inDoubt(unknownArguments());
      return undefined;
    default:
      return visit(machine, source, callback, run, spot);
  }
}
