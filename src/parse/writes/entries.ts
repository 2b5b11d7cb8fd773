// What is stored in a table under a key that is worked out, and under which conditions.
import { ts } from 'ts-morph';
import { firstFound } from '../../base/collections.js';
import { BOUNDED_PART, MAKES_FRESH_ID } from '../../libraries/request-handlers.js';
import type { Write } from '../../model/facts.js';
import { hasComputedKey, holderOf } from '../../model/refs.js';
import { initializerOf } from '../imports/value-sources.js';
import type { Naming } from '../names/naming.js';
import { callSiteOf } from '../scopes/outline.js';
import { guardsOf, meansUnset } from '../syntax/guards.js';
import { isAccess, isPlainAssignment, keyText, literalKey, unwrap } from '../syntax/nodes.js';
import { ownerOf } from '../timing/at-load.js';
import type { OriginFinder } from '../timing/origins.js';
import type { Mutation } from './mutations.js';

const MAX_KEY_DEPTH = 4;

interface Entry {
  key: ts.Expression;
  value?: ts.Expression;
}

/** `table[key] = value`, `table.set(key, value)` and `table.add(key)`, with a key that is worked out. */
export function entryOf({ how, method, node, target, value }: Mutation): Entry | undefined {
  const access = unwrap(target);
  const [key, stored] =
    how === 'call'
      ? ((method === 'add' || (method === 'set' && (node as ts.CallExpression).arguments.length === 2)) &&
          (node as ts.CallExpression).arguments) ||
        []
      : how !== 'delete' && method === undefined && ts.isElementAccessExpression(access)
        ? [access.argumentExpression, value]
        : [];
  return key && literalKey(key) === undefined ? { key, value: stored } : undefined;
}

export function keyedBy(mutation: Mutation, entry: Entry, naming: Naming, origins: OriginFinder): Write['keyed'] {
  const { node, ref, how, target } = mutation;
  const table = how === 'call' ? ref : holderOf(ref);
  const isLookUp = (tested: ts.Expression): boolean => {
    const value = valueOf(tested);
    if (ts.isBinaryExpression(value)) return naming.refOf(value.right) === table;
    const access = ts.isCallExpression(value) ? unwrap(value.expression) : value;
    return isAccess(access) && naming.refOf(access.expression) === table;
  };
  const guards = guardsOf(node);
  const written = naming.source.textOf(ts.isElementAccessExpression(target) ? target.expression : target);
  // A table that is only asked whether it has a key is a register of what is taken.
  const isServed = (): boolean => {
    const code = naming.source.textOf(ownerOf(node) ?? node);
    return code.includes(`${written}.get(`) || code.indexOf(`${written}[`) !== code.lastIndexOf(`${written}[`);
  };
  const isFallback = ts.isBinaryExpression(node) && !isPlainAssignment(node);
  const isAfterMiss = isFallback || (guards.some((guard) => meansUnset(guard, isLookUp)) && isServed());
  // In a table of tables, this is only a part of the key.
  const result = entry.value && isAfterMiss && !hasComputedKey(table) ? resultIn(entry.value) : undefined;
  const isBounded =
    hasFewValues(entry.key) ||
    guards.some(
      ({ condition, outcome }) =>
        naming.source.textOf(condition).includes(`${written}.size`) ||
        (!isAfterMiss && meansUnset({ condition, outcome: !outcome }, isLookUp)),
    );
  const key = valueOf(entry.key);
  return {
    key: origins.of(entry.key, node, true),
    value: result && origins.of(result, node, true),
    isBounded: isBounded || undefined,
    isFresh: (ts.isCallExpression(key) && MAKES_FRESH_ID.test(callSiteOf(key).name ?? '')) || undefined,
  };
}

function hasFewValues(key: ts.Expression, depth = 0): boolean {
  const few = (part: ts.Expression): boolean => hasFewValues(part, depth + 1);
  const value = unwrap(key);
  if (ts.isConditionalExpression(value)) return few(value.whenTrue) && few(value.whenFalse);
  if (ts.isTemplateExpression(value)) return value.templateSpans.every(({ expression }) => few(expression));
  if (
    literalKey(value) !== undefined ||
    BOUNDED_PART.test(keyText(isAccess(value) ? (value as ts.PropertyAccessExpression).name : value) ?? '')
  )
    return true;
  return depth < MAX_KEY_DEPTH && valueOf(value) !== value && few(valueOf(value));
}

function valueOf(expression: ts.Expression): ts.Expression {
  return unwrap(initializerOf(expression) ?? expression);
}

/** A cache keeps what took work to get, perhaps beside its age. A record of what was sent is no such thing. */
function resultIn(stored: ts.Expression): ts.Expression | undefined {
  const value = valueOf(stored);
  if (!ts.isObjectLiteralExpression(value)) return isAccess(value) ? undefined : stored;
  return firstFound(value.properties, (property) => {
    const given = ts.isPropertyAssignment(property) ? property.initializer : property.name;
    const made = given && ts.isExpression(given) ? valueOf(given) : undefined;
    const isWork =
      made && (ts.isAwaitExpression(made) || (ts.isCallExpression(made) && ts.isIdentifier(made.expression)));
    return isWork ? made : undefined;
  });
}
