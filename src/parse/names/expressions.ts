// Gives expressions and functions the names under which the facts know them.
import { SyntaxKind, ts } from 'ts-morph';
import {
  COMPUTED_KEY,
  endsWithSteps,
  holderOf,
  importRef,
  INSTANCE,
  isModuleRef,
  memberRef,
  withoutModuleObject,
  type Ref,
} from '../../model/refs.js';
import type { ImportSite } from '../imports/specifiers.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { accessedKey, calledMethod, isAccess, isStatic, nameOf, unwrap } from '../syntax/nodes.js';
import { Contexts } from '../timing/contexts.js';
import { aliasedRef } from './aliases.js';
import type { Naming } from './naming.js';
import { findDeclaredName } from './reachable-as.js';
import { isOwnReceiver, thisContainer } from './this-keyword.js';

/** Methods that hand out an element of their receiver. */
const ELEMENT_GETTERS: ReadonlySet<string> = new Set(['get', 'at', 'find', 'findLast']);

export class ExpressionNaming implements Naming {
  readonly contexts: Contexts;
  private readonly importIndexes: Map<ts.Node, number>;
  private readonly declaredNames = new Map<ts.Node, Ref | undefined>();

  constructor(
    readonly source: Source,
    sites: readonly ImportSite[],
  ) {
    this.contexts = new Contexts(source, (node) => this.declaredName(node));
    this.importIndexes = new Map(sites.map((site, index) => [site.node, index]));
  }

  importIndexOf(node: ts.Node): number | undefined {
    return this.importIndexes.get(node);
  }

  refOf(expression: ts.Expression, moduleOnly = false): Ref | undefined {
    const outermost = unwrap(expression);
    // The root comes first, because most expressions start at a local and need no text built.
    let start = outermost;
    for (let inner = receiverOf(start); inner; inner = receiverOf(start)) start = inner;
    const root = this.rootRef(start);
    if (root === undefined || (moduleOnly && !isModuleRef(root))) return undefined;
    const keys: string[] = [];
    for (let node = outermost; node !== start; node = receiverOf(node)!) {
      keys.push((isAccess(node) ? accessedKey(node) : undefined) ?? COMPUTED_KEY);
    }
    const ref = keys.reduceRight(memberRef, root);
    return root === 'module' ? withoutModuleObject(ref) : ref;
  }

  variableRef(variable: Variable): Ref | undefined {
    if (variable.ref === null) {
      // Aliases can lead in a circle.
      variable.ref = variable.key;
      variable.ref = aliasedRef(this, variable) ?? variable.key;
    }
    return variable.ref;
  }

  declaredName(node: ts.Node): Ref | undefined {
    if (!this.declaredNames.has(node)) {
      this.declaredNames.set(node, undefined);
      this.declaredNames.set(node, findDeclaredName(this, node));
    }
    return this.declaredNames.get(node);
  }

  private rootRef(node: ts.Expression): Ref | undefined {
    switch (node.kind) {
      case SyntaxKind.Identifier: {
        const variable = variableOf(node as ts.Identifier);
        return variable ? this.variableRef(variable) : nameOf(node as ts.Identifier);
      }
      case SyntaxKind.ThisKeyword:
        return this.thisRef(node);
      case SyntaxKind.CallExpression:
        return this.moduleRef(node, 'require');
      case SyntaxKind.AwaitExpression:
        return this.moduleRef(unwrap((node as ts.AwaitExpression).expression), 'dynamic');
      case SyntaxKind.BinaryExpression: {
        // `(groups[key] ??= []).push(x)` and `options.list || []` stand for their left side.
        const { left, operatorToken } = node as ts.BinaryExpression;
        return FALLBACK_OPERATORS.has(operatorToken.kind) && !ts.isBinaryExpression(left)
          ? this.refOf(left)
          : undefined;
      }
      default:
        return undefined;
    }
  }

  private moduleRef(call: ts.Node, syntax: 'require' | 'dynamic'): Ref | undefined {
    const index = this.importIndexes.get(call);
    if (index === undefined) return undefined;
    const isDynamic = (call as ts.CallExpression).expression.kind === SyntaxKind.ImportKeyword;
    return isDynamic === (syntax === 'dynamic') ? importRef(index) : undefined;
  }

  private thisRef(keyword: ts.Node): Ref | undefined {
    const member = thisContainer(keyword);
    if (!member) return undefined;
    if (ts.isClassLike(member.parent) && ts.isClassElement(member)) {
      return isStatic(member) ? this.declaredName(member.parent) : INSTANCE;
    }
    const name = this.declaredName(member);
    const holder = name && holderOf(name);
    return holder && !endsWithSteps(holder, 'prototype') && isOwnReceiver(member, keyword, holder) ? holder : undefined;
  }
}

/** The `x` of `x.key`, `x[key]` and `x.get(key)`. */
function receiverOf(node: ts.Expression): ts.Expression | undefined {
  if (isAccess(node)) return unwrap(node.expression);
  const isGetter = ts.isCallExpression(node) && ELEMENT_GETTERS.has(calledMethod(node) ?? '');
  return isGetter ? receiverOf(unwrap(node.expression)) : undefined;
}

const FALLBACK_OPERATORS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.BarBarToken,
  SyntaxKind.QuestionQuestionToken,
  SyntaxKind.BarBarEqualsToken,
  SyntaxKind.QuestionQuestionEqualsToken,
]);
