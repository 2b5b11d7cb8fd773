// What the arguments of a call show of whether it opens anything.
import { SyntaxKind, ts } from 'ts-morph';
import type { CallSite } from '../scopes/outline.js';
import { constantValueOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { keyText, unwrap } from '../syntax/nodes.js';

const ADDRESS = /^['"`]|\benv\b|(url|uri|dsn|string)\W*$/i;

/** As `Use.signs` lists them. */
export function signsOf({ node }: CallSite, source: Source): string[] {
  const given = ts.isTaggedTemplateExpression(node) ? [] : (node.arguments ?? []);
  const values = given.map((argument) => unwrap(constantValueOf(unwrap(argument))));
  const [first] = values;
  if (!first) return ['()'];
  const isMade = ts.isNewExpression(first) || ts.isAwaitExpression(first) || ts.isCallExpression(first);
  // A client's own arguments may hold an address too.
  const isValue = !ts.isObjectLiteralExpression(first) && (isMade || !ADDRESS.test(source.textOf(first)));
  const options = values.filter(ts.isObjectLiteralExpression).flatMap(({ properties }) => [...properties]);
  return options.flatMap(signOf).concat(isValue ? '(value)' : []);
}

function signOf(option: ts.ObjectLiteralElementLike): string | [] {
  const value = ts.isPropertyAssignment(option) ? unwrap(option.initializer) : option;
  const isOff = value.kind === SyntaxKind.FalseKeyword || (ts.isNumericLiteral(value) && value.text === '0');
  return option.name ? `${isOff ? '!' : ''}${keyText(option.name)}` : [];
}
