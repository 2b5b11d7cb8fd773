// What the rules about importing need to know of a call at a module's top level.
import { SyntaxKind, ts } from 'ts-morph';
import type { Use } from '../../model/facts.js';
import { EXPORTS, isModuleRef, type Ref } from '../../model/refs.js';
import { targetRefOf } from '../names/changed-value.js';
import type { Naming } from '../names/naming.js';
import { constantValueOf, variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { guardOf, guardsOf, meansUnset } from '../syntax/guards.js';
import {
  accessedKey,
  declaredIdentifiers,
  isAccess,
  isFunction,
  isPlainAssignment,
  keyText,
  unwrap,
} from '../syntax/nodes.js';

const RUN_AS_PROGRAM =
  /\brequire\.main\b|\bmodule\.parent\b|\bimport\.meta\.main\b|\bprocess\.argv\[1\]|\bisMainThread\b|^[\w.]+\(import\.meta(\.url)?\)$/;
const MAX_PATH_EXPRESSION_LENGTH = 300;
const OWN_LOCATION = /\b__dirname\b|\b__filename\b|\bimport\.meta\b|\brequire\.resolve\b/;

/** An expression as its author wrote it, without arguments and type assertions. */
export function writtenName(expression: ts.Expression): string {
  const keys: string[] = [];
  for (let node = unwrap(expression); ;) {
    if (isAccess(node)) {
      const key = accessedKey(node);
      if (key === undefined) keys.length = 0;
      else keys.unshift(key);
    } else if (!ts.isCallExpression(node) && !ts.isNewExpression(node)) {
      const root = ts.isMetaProperty(node) ? 'import.meta' : ts.isIdentifier(node) ? keyText(node) : undefined;
      return (root === undefined ? keys : [root, ...keys]).join('.');
    } else if (keys.length > 0) {
      return keys.join('.');
    }
    node = unwrap(node.expression);
  }
}

/** Whether the code runs only when its file is started as a program, or stands behind a constant `false`. */
export function isSkippedOnImport(node: ts.Node, source: Source): boolean {
  return guardsOf(node, true).some(({ condition, outcome }) => {
    const value = constantValueOf(condition);
    return (outcome && value.kind === SyntaxKind.FalseKeyword) || RUN_AS_PROGRAM.test(source.textOf(value));
  });
}

/** Lazy initialisation does not count: `if (!client)` holds the first time. */
export function isConditional(node: ts.Node): boolean {
  for (let child = node; child.parent && !isFunction(child); child = child.parent) {
    const { parent } = child;
    if (parent.kind === SyntaxKind.CaseClause || parent.kind === SyntaxKind.CatchClause) return true;
    const guard = guardOf(child);
    if (guard && !meansUnset(guard, (tested) => ts.isIdentifier(tested) || isAccess(tested))) return true;
  }
  return false;
}

/** Whether a path is worked out from the module's own location, as that of a file which ships with it is. */
export function isOwnPath(path: ts.Node, source: Source, depth = 0): boolean {
  if (path.end - path.pos > MAX_PATH_EXPRESSION_LENGTH || isFunction(path)) return false;
  if (OWN_LOCATION.test(source.textOf(path))) return true;
  const declaration = ts.isIdentifier(path) ? variableOf(path)?.declaration : undefined;
  if (declaration)
    return depth < 3 && ts.isVariableDeclaration(declaration) && isOwnPath(declaration, source, depth + 1);
  return (
    ts.forEachChild(path, (part) => part !== (path as ts.NamedDeclaration).name && isOwnPath(part, source, depth)) ??
    false
  );
}

/** The module-level binding whose value is made from the call's result. */
export function keeperOf(call: ts.Node, naming: Naming): Use['keptIn'] {
  for (let node = call; !isFunction(node) && !ts.isStatement(node); node = node.parent) {
    const { parent } = node;
    if (ts.isVariableDeclaration(parent)) {
      const [first] = declaredIdentifiers(parent.name);
      return first && variableOf(first)?.key;
    }
    if (ts.isPropertyDeclaration(parent)) return naming.declaredName(parent);
    if (ts.isExportAssignment(parent)) return parent.isExportEquals ? EXPORTS : 'default';
    const target: Ref | undefined =
      isPlainAssignment(parent) && parent.right === node ? targetRefOf(naming, parent.left) : undefined;
    if (target !== undefined && isModuleRef(target)) return target;
  }
  return undefined;
}
