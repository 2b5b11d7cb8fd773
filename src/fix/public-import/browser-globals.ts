// Whether loading a file would throw outside a browser.
import { ts } from 'ts-morph';
import { BROWSER_ONLY_GLOBAL } from '../../libraries/platform.js';
import type { Draft } from '../draft.js';
import { functionOf } from '../look-up.js';
import { accessOn, findAll, isCalled, isFunctionValue, isInType, wrapped } from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';

export function browserGlobalReadAtLoad(draft: Draft, file: Parsed): string | undefined {
  const running = new Map<ts.Node, Parsed>([[file.ast, file]]);
  for (const [code, parsed] of running) {
    for (const name of parsed.scopes.mentionsIn(code)) {
      if (isInType(name) || !mayRunWith(code, name) || isProbed(name, parsed)) continue;
      if (!parsed.scopes.variableOf(name) && BROWSER_ONLY_GLOBAL.test(name.text)) return name.text;
      for (const callee of [name, accessOn(name)]) {
        const called = callee && isRun(callee) ? functionOf(draft, parsed, callee) : undefined;
        if (called) running.set(called.node, called.parsed);
      }
    }
  }
  return undefined;
}

function isRun(callee: ts.Node): boolean {
  const { parent } = wrapped(callee);
  return isCalled(callee) || (ts.isNewExpression(parent) && parent.expression === wrapped(callee));
}

/** A callback counts, as whoever takes it may call it at once. `code` is a file, a function, or a class that is made. */
function mayRunWith(code: ts.Node, name: ts.Node): boolean {
  const waits = (part: ts.Node): boolean => {
    if (part.parent === code && (ts.isConstructorDeclaration(part) || ts.isPropertyDeclaration(part))) return false;
    if (ts.isPropertyDeclaration(part)) return !(ts.getCombinedModifierFlags(part) & ts.ModifierFlags.Static);
    return ts.isFunctionLike(part) && !(isFunctionValue(part) && ts.isCallOrNewExpression(wrapped(part).parent));
  };
  return ts.findAncestor(name, (part) => part === code || waits(part)) === code;
}

/** Under `typeof`, behind a condition that asks with it, or in a `try`. */
function isProbed(name: ts.Node, { scopes }: Parsed): boolean {
  const asks = (condition: ts.Node): boolean =>
    [condition, ...scopes.mentionsIn(condition).flatMap((one) => scopes.variableOf(one)?.declarations ?? [])]
      .flatMap((part) => findAll(part, ts.isTypeOfExpression))
      .some(({ expression }) => BROWSER_ONLY_GLOBAL.test(expression.getText()));
  const isBehindProbe = (part: ts.Node): boolean => {
    const { parent } = part;
    if (ts.isSourceFile(part)) return false;
    if (ts.isTryStatement(parent)) return part === parent.tryBlock && parent.catchClause !== undefined;
    if (ts.isIfStatement(parent)) return part !== parent.expression && asks(parent.expression);
    if (ts.isConditionalExpression(parent)) return part !== parent.condition && asks(parent.condition);
    if (ts.isBinaryExpression(parent)) return part === parent.right && asks(parent.left);
    const leavesBefore = (one: ts.Node): boolean =>
      one.end <= part.pos &&
      ts.isIfStatement(one) &&
      findAll(one, ts.isReturnStatement).length > 0 &&
      asks(one.expression);
    return ts.isBlock(parent) && parent.statements.some(leavesBefore);
  };
  return ts.isTypeOfExpression(name.parent) || ts.findAncestor(name, isBehindProbe) !== undefined;
}
