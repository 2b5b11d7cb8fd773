// Which exports the factory of a test's mock may replace.
import { ts } from 'ts-morph';
import { unique } from '../../base/collections.js';
import { LOADS_ORIGINAL } from '../../libraries/test-runners.js';
import { constantValueOf, variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isFunction, isNamed, keyText, unwrap } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

/** Undefined unless it returns the original, with keys that are written out. */
export function namesReplacedBy(source: Source, factory: ts.Node): string[] | undefined {
  const isOriginal = (node: ts.Node): boolean =>
    ts.isCallExpression(node) &&
    (LOADS_ORIGINAL.test(source.textOf(node.expression)) ||
      (ts.isIdentifier(node.expression) && variableOf(node.expression)?.declaration.parent === factory));
  const keysOf = (written: ts.Expression): (string | undefined)[] => {
    const value = unwrap(constantValueOf(unwrap(written)));
    if (ts.isAwaitExpression(value)) return keysOf(value.expression);
    // Code that holds the object by a name can add to it.
    const variable = ts.isIdentifier(unwrap(written)) ? variableOf(unwrap(written) as ts.Identifier) : undefined;
    if (variable && variable.references.length > 1 && !isOriginal(value)) return [undefined];
    if (ts.isObjectLiteralExpression(value))
      return value.properties.flatMap((one) =>
        ts.isSpreadAssignment(one) ? keysOf(one.expression) : keyText(one.name),
      );
    const [target, traps] = (ts.isNewExpression(value) && isNamed(value.expression, 'Proxy') && value.arguments) || [];
    if (target && traps) return [...keysOf(target), ...keysPickedBy(source.textOf(traps))];
    return isOriginal(value) ? [] : [undefined];
  };
  const returned = isFunction(factory)
    ? source.outline.returned.filter((node) => enclosingOwner(node) === factory)
    : [];
  const keys = returned.flatMap(keysOf);
  return returned.length > 0 && keys.every((key) => key !== undefined) ? unique(keys) : undefined;
}

/** A proxy is trusted if it asks for keys by name, and hands the others on. */
function keysPickedBy(traps: string): (string | undefined)[] {
  const keys = [...traps.matchAll(/(?:===|case)\s*['"]([\w$]+)/g)].map((match) => match[1]);
  return keys.length > 0 && /(return|:)\s+\w+\[\w+\]/.test(traps) ? keys : [undefined];
}
