// Declarations and assignments, with destructuring spelled out as reads of properties.
import { ts } from 'ts-morph';
import { literal, sequence, type Code } from '../../model/program.js';
import { variableOf } from '../scopes/variables.js';
import { isAccess, isPlainAssignment, keyText, nameOf, unwrap } from '../syntax/nodes.js';
import type { Lowering } from './lowering.js';

export const HELD: Code = { op: 'held' };

export function lowerKey(to: Lowering, name: ts.PropertyName): Code {
  return ts.isComputedPropertyName(name) ? to.expression(name.expression) : literal(keyText(name) ?? '');
}

export function accessKey(to: Lowering, access: ts.AccessExpression): Code {
  return ts.isPropertyAccessExpression(access)
    ? literal(nameOf(access.name))
    : to.expression(access.argumentExpression);
}

export function withDefault(to: Lowering, value: Code, fallback: ts.Expression | undefined): Code {
  return fallback ? { op: 'logical', operator: 'default', left: tested(value), right: to.expression(fallback) } : value;
}

/** Marks a read as a mere check for presence. */
export function tested(code: Code): Code {
  return code.op === 'variable' || code.op === 'get' || code.op === 'import' ? { ...code, isTested: true } : code;
}

export function declare(to: Lowering, name: ts.BindingName, value: Code): Code {
  if (ts.isIdentifier(name)) {
    const variable = variableOf(name);
    return variable ? { op: 'declare', slot: to.slots.of(variable), value } : value;
  }
  const parts = name.elements.flatMap((element, index) => {
    if (!ts.isBindingElement(element)) return [];
    const key = ts.isArrayBindingPattern(name)
      ? literal(index)
      : lowerKey(to, element.propertyName ?? (element.name as ts.Identifier));
    const part = element.dotDotDotToken ? restOfHeld(name) : partOfHeld(to, key, element);
    return declare(to, element.name, withDefault(to, part, element.initializer));
  });
  return {
    op: 'with',
    value: ts.isArrayBindingPattern(name) ? { op: 'iterate', value } : value,
    body: sequence(parts),
  };
}

export function assign(to: Lowering, expression: ts.Expression, value: Code): Code {
  const target = unwrap(expression);
  const at = to.source.placeOf(target);
  if (isAccess(target))
    return { op: 'set', object: to.expression(target.expression), key: accessKey(to, target), value, at };
  if (isPlainAssignment(target)) return assign(to, target.left, withDefault(to, value, target.right));
  if (ts.isSpreadElement(target)) return assign(to, target.expression, restOfHeld(target.parent));
  if (ts.isIdentifier(target)) {
    const variable = variableOf(target);
    if (variable) return variable.kind === 'import' ? value : { op: 'assign', slot: to.slots.of(variable), value, at };
    return { op: 'set', object: { op: 'global', name: 'globalThis' }, key: literal(nameOf(target)), value };
  }

  let parts: Code[] = [];
  if (ts.isArrayLiteralExpression(target)) {
    parts = target.elements.map((element, index) => assign(to, element, partOfHeld(to, literal(index), element)));
  } else if (ts.isObjectLiteralExpression(target)) {
    parts = target.properties.map((property) => {
      if (ts.isSpreadAssignment(property)) return assign(to, property.expression, restOfHeld(target));
      const part = partOfHeld(to, lowerKey(to, property.name), property);
      return ts.isPropertyAssignment(property)
        ? assign(to, property.initializer, part)
        : assign(
            to,
            property.name as ts.Identifier,
            withDefault(to, part, (property as ts.ShorthandPropertyAssignment).objectAssignmentInitializer),
          );
    });
  }
  const held: Code = ts.isArrayLiteralExpression(target) ? { op: 'iterate', value } : value;
  return { op: 'with', value: held, body: sequence([...parts, HELD]) };
}

function partOfHeld(to: Lowering, key: Code, at: ts.Node): Code {
  return { op: 'get', object: HELD, key, at: to.source.placeOf(at) };
}

/** Something unknown that shares its parts with what the pattern takes apart. */
function restOfHeld(pattern: ts.Node): Code {
  const copy: Code =
    ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern)
      ? { op: 'array', items: [{ op: 'spread', value: HELD }] }
      : { op: 'object', properties: [{ value: HELD }] };
  return { op: 'opaque', parts: [copy] };
}
