// A bundler drops an unused `new Map()`, but not an unused call of a factory, unless it is told that it may.
import { ts } from 'ts-morph';
import { isMarkedPure } from '../syntax/comments.js';
import { findAll, isWritten, runsWith, topStatementOf } from '../syntax/nodes.js';

const MARK = '/* @__PURE__ */ ';

/** What goes before the call that now runs `code`: the mark, if all of that could be dropped before. */
export function pureMarkFor(code: readonly ts.Node[]): string {
  const mayAct = (piece: ts.Node): boolean =>
    ts.isExpressionStatement(piece) || findAll(piece, isAction).some((node) => runsWith(topStatementOf(piece), node));
  return ts.isExternalModule(code[0]!.getSourceFile()) && !code.some(mayAct) ? MARK : '';
}

function isAction(node: ts.Node): boolean {
  if (ts.isCallOrNewExpression(node)) {
    const isCollection = /^new (Weak)?(Map|Set)\b/.test(node.getText()) && ts.isIdentifier(node.expression);
    return !isMarkedPure(node) && !(isCollection && (node.arguments ?? []).every(ts.isArrayLiteralExpression));
  }
  return (
    ts.isTaggedTemplateExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isDecorator(node) ||
    (ts.isExpression(node) && isWritten(node))
  );
}
