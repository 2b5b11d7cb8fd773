// The one place that says what a call does whose code is not the project's.
import { groupBy, memoize } from '../../base/collections.js';
import { holderOf, lastStepOf, RESULT, withoutGlobalObject } from '../../model/refs.js';
import { BROWSER_FUNCTIONS, GLOBAL_FUNCTIONS, METHODS, NODE_FUNCTIONS } from './built-ins.js';
import type { Descriptor } from './descriptor.js';
import { PACKAGE_FUNCTIONS, IMPURE_MEMBERS } from './packages.js';

const GLOBALS = new Map([...METHODS, ...GLOBAL_FUNCTIONS, ...BROWSER_FUNCTIONS]);
const EXPORTS = new Map([...NODE_FUNCTIONS, ...PACKAGE_FUNCTIONS]);
/** Clients, routers and promises have methods of these names that do more. */
const ALSO_ACTS_ELSEWHERE =
  /^(bind|catch|entries|finally|find|get|has|join|keys|match|replace|search|then|values|with)$/;
const METHODS_BY_KEY = groupBy(METHODS, ([name]) => lastStepOf(name));

/** For a path from a global, such as `Object.keys` or `Array.prototype.map`. */
export function describeGlobal(path: string): Descriptor | undefined {
  return GLOBALS.get(withoutGlobalObject(path));
}

/** For a path from a package or one of Node's modules, such as `react.memo` or `lodash/merge`. */
export const describeExport = memoize((path: string): Descriptor | undefined => {
  const name = path.replace(/^lodash(-es)?[./](\w+)(\.js)?/, 'lodash.$2').replace(/\.default(?=\.|$)/, '');
  let descriptor = EXPORTS.get(name);
  if (descriptor || leavesWildcard(name)) return descriptor;
  for (let owner = holderOf(name); owner !== '' && !descriptor; owner = holderOf(owner))
    descriptor = EXPORTS.get(`${owner}.*`);
  return descriptor;
});

/** Whether the path passes something that does more than build a value, as `z.enum(names).options.forEach` does. */
function leavesWildcard(path: string): boolean {
  const [owner, ...steps] = path.split('.');
  const isImpure = (step: string, index: number): boolean =>
    IMPURE_MEMBERS.get(owner!)?.test(step) ||
    (steps.slice(0, index).includes(RESULT) && (changesReceiver(step) || !!describeMethod(step)?.callback));
  return steps.some(isImpure);
}

/** For a receiver of which nothing is known: what the method does if it is one of the language's. */
export function describeMethod(key: string): Descriptor | undefined {
  return METHODS_BY_KEY.get(key)?.[0]![1];
}

/** Whether the method changes an array, a map or a set. */
export function changesReceiver(key: string): boolean {
  return describeMethod(key)?.changes === 'receiver' && !GLOBALS.has(`RegExp.prototype.${key}`);
}

/** Whether a method of this name is taken to change nothing on any object of the platform or a package. */
export function isReadingMethod(key: string): boolean {
  const descriptor = describeMethod(key);
  return !!descriptor && !descriptor.changes && !ALSO_ACTS_ELSEWHERE.test(key);
}
