// The body of a class is always strict code. In a script that is not, its members have to stay so.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { topOf } from '../syntax/comments.js';
import type { Edits } from '../syntax/edits.js';
import { isExportsObject } from '../syntax/modules.js';
import {
  contains,
  findAll,
  isAccess,
  isDirective,
  isFunctionValue,
  isThis,
  isWritten,
  placeOf,
  receiverOf,
  thisContainer,
} from '../syntax/nodes.js';
import { isMention } from '../syntax/scopes.js';
import { indentAt, quoted, startsLine } from '../syntax/style.js';
import { valueOf, type StaticClass } from './members.js';

export function keepStrict(edits: Edits, found: StaticClass): void {
  const { ast, scopes, style, text } = found.parsed;
  if (ast.statements.some((statement) => isDirective(statement) && statement.expression.text === 'use strict')) return;
  const fields = [...found.members.values()].map(({ assignment }): ts.Node | undefined => assignment?.expression.left);
  const dependsOnMode = (node: ts.Node): boolean => {
    if (isThis(node))
      return [ts.isFunctionDeclaration, ts.isFunctionExpression].some((is) => is(thisContainer(node) ?? ast));
    if (ts.isIdentifier(node) && isMention(node))
      return node.text === 'arguments' || node.text === 'eval' || (isWritten(node) && !scopes.variableOf(node));
    if (ts.isFunctionDeclaration(node)) return ts.isBlock(node.parent) && !ts.isFunctionLike(node.parent.parent);
    if (!isAccess(node)) return ts.isWithStatement(node);
    return isWritten(node) && !fields.includes(node) && !isExportsObject(node) && !isExportsObject(receiverOf(node));
  };
  const sensitive = findAll(ast, dependsOnMode);
  const inside = sensitive.filter((node) => contains(found.node, node));
  if (inside.length === 0) return;

  const directive = `${quoted(style, 'use strict')}${style.semicolon}`;
  if (inside.length === sensitive.length) return edits.insert(topOf(ast), `${directive}\n\n`);
  for (const member of found.members.values()) {
    const code = valueOf(member) ?? member.declarations.at(-1)!;
    if (!inside.some((node) => contains(code, node))) continue;
    const { body, parameters } = code as ts.FunctionLikeDeclaration;
    const isSimple = ({ name, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean =>
      ts.isIdentifier(name) && !initializer && !dotDotDotToken;
    if (
      (member.kind === 'constant' && !isFunctionValue(code)) ||
      !body ||
      !ts.isBlock(body) ||
      !parameters.every(isSimple)
    )
      decline(`the code at ${placeOf(code)} would leave strict mode; put "use strict" at the top of the file first`);
    const isOnOwnLine = startsLine(text, body.statements[0]!.getStart());
    const indent = indentAt(text, found.statement.getStart()) + style.indent;
    edits.insert(body.getStart() + 1, isOnOwnLine ? `\n${indent}${directive}` : ` ${quoted(style, 'use strict')};`);
  }
}
