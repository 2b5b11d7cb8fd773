// What the walk over a file finds.
import { SyntaxKind, ts } from 'ts-morph';
import { accessedKey, isAccess, nameOf, unwrap } from '../syntax/nodes.js';
import type { Scope, Variable } from './variables.js';

/** The names are noted during the walk, so that later passes can skip a call without touching its nodes. */
export interface CallSite {
  node: ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression;
  /** Without parentheses and type assertions. */
  callee: ts.Expression;
  /** The `f` of `f()` or of `x.f()`; `import` for `import()`. */
  name: string | undefined;
  isMethod: boolean;
}

/** Every list is in source order. */
export interface Outline {
  moduleScope: Scope;
  /** The variables that have a key, and the imports. */
  moduleVariables: Variable[];
  calls: CallSite[];
  /** Assignments, `++`, `--`, `delete`, and loops that assign to an existing variable. */
  mutations: ts.Node[];
  classes: { node: ts.ClassLikeDeclaration; scope: Scope }[];
  typeImports: ts.ImportTypeNode[];
  thisKeywords: ts.Node[];
  /** What `return` statements and arrow functions return. */
  returned: ts.Expression[];
  /** The string `'test'`, wherever it stands. */
  testLiterals: ts.Node[];
  metaProperties: ts.Node[];
  /** `await` expressions and `for await` loops. */
  awaits: ts.Node[];
  /** Identifiers that no declaration in the file binds. */
  globals: ts.Identifier[];
  /** The scopes in which JSX elements and fragments stand. */
  jsx: { node: ts.Node; scope: Scope }[];
}

export function callSiteOf(node: CallSite['node']): CallSite {
  const callee = unwrap(ts.isTaggedTemplateExpression(node) ? node.tag : node.expression);
  if (isAccess(callee)) return { node, callee, name: accessedKey(callee), isMethod: true };
  const name = ts.isIdentifier(callee)
    ? nameOf(callee)
    : callee.kind === SyntaxKind.ImportKeyword
      ? 'import'
      : undefined;
  return { node, callee, name, isMethod: false };
}
