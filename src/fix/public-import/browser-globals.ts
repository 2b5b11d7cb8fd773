// Whether loading a file would throw outside a browser.
import { SyntaxKind, ts } from 'ts-morph';
import { BROWSER_ONLY_GLOBAL, PAGE_GLOBAL } from '../../libraries/platform.js';
import { guardsOf } from '../../parse/syntax/guards.js';
import type { Draft } from '../draft.js';
import { functionOf } from '../look-up.js';
import {
  accessOn,
  hasModifier,
  isCalled,
  isFunctionValue,
  isInType,
  keyOf,
  topStatementOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';

export function browserGlobalReadAtLoad(draft: Draft, file: Parsed): string | undefined {
  const running = new Map<ts.Node, Parsed>([[file.ast, file]]);
  for (const [code, parsed] of running) {
    for (const name of parsed.scopes.mentionsIn(code)) {
      if (isInType(name) || !mayRunWith(code, name)) continue;
      const global = globalNeededBy(name, parsed);
      const callees = [name, accessOn(name) ?? []].flat().filter((callee) => mayBeRun(callee, code));
      if ((global === undefined && callees.length === 0) || isGuarded(name, global, parsed)) continue;
      if (global !== undefined) return global;
      for (const callee of callees) {
        const called = functionOf(draft, parsed, callee);
        if (called) running.set(called.node, called.parsed);
      }
    }
  }
  return undefined;
}

/** `typeof window` and `globalThis.window` do without it, but `typeof window.name` does not. */
function globalNeededBy(name: ts.Identifier, { scopes }: Parsed): string | undefined {
  const declarations = scopes.variableOf(name)?.declarations ?? [];
  if (!declarations.every((one) => hasModifier(topStatementOf(one), SyntaxKind.DeclareKeyword))) return undefined;
  const member = name.text === 'globalThis' ? accessOn(name) : undefined;
  const use = member && accessOn(member);
  const global = member ? (use && !ts.isOptionalChain(use) ? keyOf(member) : undefined) : name.text;
  const isAskedFor = ts.isTypeOfExpression(wrapped(name).parent);
  return global !== undefined && !isAskedFor && BROWSER_ONLY_GLOBAL.test(global) ? global : undefined;
}

/** Called, made, passed to a call, or the base of the class that is made. */
function mayBeRun(callee: ts.Node, code: ts.Node): boolean {
  const { parent } = wrapped(callee);
  const isBase = ts.isClassLike(code) && ts.findAncestor(callee, ts.isHeritageClause)?.parent === code;
  return isBase || isCalled(callee) || ts.isCallOrNewExpression(parent);
}

/** A callback counts, as whoever takes it may call it at once. `code` is a file, a function, or a class that is made. */
function mayRunWith(code: ts.Node, name: ts.Node): boolean {
  const namedByIt = ts.findAncestor(name, ts.isComputedPropertyName)?.parent;
  const waits = (part: ts.Node): boolean => {
    if (part === namedByIt) return false;
    // A constructor may call any method.
    if (part.parent === code && ts.isClassLike(code)) return false;
    if (ts.isPropertyDeclaration(part)) return !hasModifier(part, SyntaxKind.StaticKeyword);
    return ts.isFunctionLike(part) && !(isFunctionValue(part) && ts.isCallOrNewExpression(wrapped(part).parent));
  };
  return ts.findAncestor(name, (part) => part === code || waits(part)) === code;
}

/** In a `try`, or where `typeof` has found the global, or one that only a page has. */
function isGuarded(name: ts.Node, global: string | undefined, { scopes }: Parsed): boolean {
  const proves = (test: ts.Node, outcome: boolean): boolean => {
    const node = unwrap(test);
    if (ts.isIdentifier(node)) {
      const [declaration] = scopes.variableOf(node)?.declarations ?? [];
      if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.end > node.pos) return false;
      const { initializer, parent } = declaration;
      return !!initializer && !!(parent.flags & ts.NodeFlags.Const) && proves(initializer, outcome);
    }
    if (ts.isPrefixUnaryExpression(node))
      return node.operator === SyntaxKind.ExclamationToken && proves(node.operand, !outcome);
    if (!ts.isBinaryExpression(node)) return false;
    const { left, right } = node;
    const operator = node.operatorToken.getText();
    if (operator === (outcome ? '&&' : '||')) return proves(left, outcome) || proves(right, outcome);
    if (!/^[=!]==?$/.test(operator) || !ts.isTypeOfExpression(left) || !ts.isStringLiteralLike(right)) return false;
    const asked = left.expression.getText().replace(/^globalThis\./, '');
    const isEqual = operator.startsWith('=') === outcome;
    return (asked === global || PAGE_GLOBAL.test(asked)) && isEqual !== (right.text === 'undefined');
  };
  const isTried = (part: ts.Node): boolean =>
    ts.isBlock(part) && ts.isTryStatement(part.parent) && part === part.parent.tryBlock && !!part.parent.catchClause;
  return (
    ts.findAncestor(name, isTried) !== undefined ||
    guardsOf(name, true).some(({ condition, outcome }) => proves(condition, outcome))
  );
}
