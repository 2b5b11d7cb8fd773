// An error in an asynchronous function or an executor only rejects a promise. It ends the program if nothing handles that.
import type { ImportedName } from '../../../model/facts.js';
import { bodyOf, forEachPart, type Code } from '../../../model/program.js';
import { anyOf, lose } from './escape.js';
import type { Machine } from './machine.js';
import { isObject, NOWHERE, ObjectValue, type Instance, type Rejection, type Value } from './values.js';

/** Runs the part that comes before the first `await`. No `try` around the call catches what it throws. */
export function runAsPromise(machine: Machine, run: () => Value): ObjectValue {
  const { flow, log } = machine;
  const promise = promiseOf(machine, []);
  const outer = { guards: flow.guards, inheritedGuards: flow.inheritedGuards, mayHaveThrown: flow.mayHaveThrown };
  if (flow.signal) return promise;
  flow.guards = flow.inheritedGuards = 0;
  log.rejections.push(promise.promise!);
  adopt(machine, promise.promise!, run());
  log.rejections.pop();
  promise.promise!.isRejected = flow.take('throw') !== undefined;
  Object.assign(flow, outer);
  return promise;
}

/** A promise that rejects with those among the values. */
export function promiseOf(machine: Machine, values: readonly Value[]): ObjectValue {
  const promise = new ObjectValue(machine, 'Promise');
  promise.promise = { followers: [] };
  for (const value of values) adopt(machine, promise.promise, value);
  return promise;
}

function adopt(machine: Machine, follower: Rejection, value: Value): void {
  if (isObject(value) && value.promise) value.promise.followers.push(follower);
  else lose(machine, value);
}

/** `then`, `catch` and `finally`. Their callbacks run after load. */
export function chain(machine: Machine, promise: ObjectValue, method: string, args: readonly Value[]): ObjectValue {
  const given = method === 'catch' ? args[0] : method === 'then' ? args[1] : undefined;
  const handler = given === undefined ? undefined : machine.force(given);
  const callable = isObject(handler) ? handler.callable : undefined;
  if (callable?.kind === 'function') callable.scope.instance.touched.add(callable.code.name);
  const next = promiseOf(machine, [promise]);
  next.promise!.isHandled =
    (handler ?? undefined) !== undefined && !(callable?.kind === 'function' && endsProgram(bodyOf(callable.code)));
  anyOf(machine, args);
  if (args.length > 0) machine.recorder.callOutside(method);
  return next;
}

/** `await`: a rejection is thrown where the code stands. Returns whether it is sure to be. */
export function awaitValue(machine: Machine, value: Value): boolean {
  const { flow, log } = machine;
  const rejection = isObject(value) ? value.promise : undefined;
  if (!rejection) lose(machine, value);
  else
    rejection.followers.push(
      flow.guards > 0 ? { isHandled: true, followers: [] } : (log.rejections.at(-1) ?? { followers: [] }),
    );
  return rejection?.isRejected === true;
}

/** A module exports the value: by a variable of this name, or by its `exports`. An importer may handle its promises. */
export function handOver(machine: Machine, { module }: Instance, variable: string | undefined, value: Value): void {
  if (!isObject(value) || value.callable) return;
  const promises = value.promise ? [value] : [];
  for (const { value: part } of value.ownSlots?.values() ?? []) if (isObject(part) && part.promise) promises.push(part);
  if (promises.length === 0) return;
  machine.world.footprint.listed.add(module);
  const names = module.facts.exports.flatMap(({ name, ref }) => (ref === variable ? [name, '*'] : []));
  const isTaken = ({ name, use }: ImportedName): boolean =>
    (use === 'load' || use === 'export') && (variable === undefined || names.includes(name));
  if (module.importers.some(({ fact }) => fact.names.some(isTaken))) anyOf(machine, promises);
}

/** Whether a handler of errors ends the program all the same. */
export function endsProgram(code: Code): boolean {
  switch (code.op) {
    case 'sequence': {
      const last = code.parts.find((part) => endsProgram(part) || mayReturn(part));
      return last !== undefined && endsProgram(last);
    }
    case 'return':
      return endsProgram(code.value) || (code.value.op === 'call' && nameOf(code.value.callee) === 'Promise.reject');
    case 'call':
      return nameOf(code.callee) === 'process.exit' && isFailure(code.args[0]);
    case 'set':
      return nameOf({ ...code, op: 'get', at: NOWHERE }) === 'process.exitCode' && isFailure(code.value);
    default:
      return code.op === 'throw';
  }
}

export function mayReturn(code: Code): boolean {
  let found = code.op === 'return' || code.op === 'break' || code.op === 'continue';
  if (code.op !== 'function') forEachPart(code, (part) => (found ||= mayReturn(part)));
  return found;
}

/** As a global would be called. `process` may also be imported, or `exit` from it. */
function nameOf(code: Code): string {
  if (code.op === 'get') return `${nameOf(code.object)}.${code.key.op === 'literal' ? String(code.key.value) : ''}`;
  if (code.op === 'import') return code.name === 'exit' ? 'process.exit' : code.local;
  return code.op === 'global' ? code.name : '';
}

function isFailure(exitCode: Code | undefined): boolean {
  return exitCode !== undefined && !(exitCode.op === 'literal' && !exitCode.value);
}
