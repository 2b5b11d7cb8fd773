// Two idioms that the source uses everywhere are ten times slower in V8 than what they stand for: `flatMap`, and an
// object literal that adds to a spread. The bundle gets a plain loop and `Object.assign` in their place.
import MagicString from 'magic-string';
import ts from 'typescript';

/** For esbuild's `inject`. */
export const HELPERS = 'scripts/flat-map.js';

export function withFastIdioms(file, text) {
  if (!/\.\.\.|flatMap/.test(text)) return text;
  const code = new MagicString(text);
  const tree = ts.createSourceFile(file, text, ts.ScriptTarget.Latest);

  const rewriteFlatMap = ({ expression: { expression: receiver }, arguments: given }) => {
    code.prependRight(receiver.getStart(tree), '__flatMap(');
    code.update(receiver.end, given.pos, ',');
  };
  const rewriteSpreads = (literal) => {
    const { properties } = literal;
    const start = literal.getStart(tree);
    code.update(start, start + 1, 'Object.assign({');
    for (const [index, property] of properties.entries()) {
      if (!ts.isSpreadAssignment(property)) continue;
      const [previous, next] = [properties[index - 1], properties[index + 1]];
      const dots = property.getStart(tree);
      code.update(dots, dots + 3, previous && ts.isSpreadAssignment(previous) ? '' : '},');
      if (next && !ts.isSpreadAssignment(next)) code.prependRight(next.pos, '{');
    }
    code.update(literal.end - 1, literal.end, ts.isSpreadAssignment(properties.at(-1)) ? ')' : '})');
  };
  // Tables that are merged from spreads alone may have a user's keys, and assigning `__proto__` would not define it.
  const addsToSpread = ({ properties }) =>
    properties.some(ts.isSpreadAssignment) &&
    !properties.every(ts.isSpreadAssignment) &&
    !properties.some(ts.isAccessor);

  const visit = (node) => {
    // What is assigned to may be a pattern, which only looks like a literal.
    const isAssignment = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.EqualsToken;
    const target = isAssignment ? node.left : ts.isForOfStatement(node) ? node.initializer : undefined;
    ts.forEachChild(node, (child) => void (child !== target && visit(child)));
    if (ts.isObjectLiteralExpression(node) && addsToSpread(node)) rewriteSpreads(node);
    const callee = ts.isCallExpression(node) && !ts.isOptionalChain(node) ? node.expression : undefined;
    if (callee && ts.isPropertyAccessExpression(callee) && callee.name.text === 'flatMap') rewriteFlatMap(node);
  };
  visit(tree);
  return code.toString();
}
