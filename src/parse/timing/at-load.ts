// When code runs: at load, or whenever someone calls it.
import { SyntaxKind, ts } from 'ts-morph';
import { MODULE_WRAPPERS } from '../../libraries/build-tools.js';
import { describeGlobal, describeMethod } from '../../libraries/calls/look-up.js';
import { isInside, type Span } from '../components/scripts.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import {
  accessedKey,
  calledMethod,
  callOf,
  contains,
  hasModifier,
  isAccess,
  isFunction,
  isNamed,
  isStatic,
  keyText,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { isNewPromise } from './promises.js';

/** A function, or an instance field, whose initialiser runs with the constructor. */
export type Owner = FunctionNode | ts.PropertyDeclaration;

export function isImmediatelyInvoked(node: FunctionNode): boolean {
  if (node.kind !== SyntaxKind.FunctionExpression && node.kind !== SyntaxKind.ArrowFunction) return false;
  const { parent } = wrapped(node);
  const isViaCall = isAccess(parent) && ['call', 'apply'].includes(accessedKey(parent) ?? '');
  return callOf(isViaCall ? parent : node) !== undefined;
}

function isSynchronousCallback(node: ts.Node): boolean {
  const { parent } = wrapped(node);
  if (!ts.isCallExpression(parent)) return isNewPromise(parent);
  const method = calledMethod(parent);
  if (method === undefined) return false;
  const owner = keyText((unwrap(parent.expression) as ts.AccessExpression).expression);
  return (describeGlobal(`${owner}.${method}`) ?? describeMethod(method))?.callback !== undefined;
}

export function isSuspendable(node: Owner): boolean {
  return hasModifier(node, SyntaxKind.AsyncKeyword) || (node as FunctionNode).asteriskToken !== undefined;
}

/** The innermost function or instance field that has to be run for the node to run. */
export function enclosingOwner(node: ts.Node): Owner | undefined {
  let isOutside = false;
  for (let child = node, parent = node.parent; parent; child = parent, parent = parent.parent) {
    // Decorators and computed names run with the class, not with the member that carries them.
    if (child.kind === SyntaxKind.Decorator) isOutside = true;
    else if (child.kind === SyntaxKind.ComputedPropertyName && parent.kind !== SyntaxKind.BindingElement) continue;
    if (isOutside) isOutside = !ts.isClassLike(parent);
    else if (isFunction(parent) || (ts.isPropertyDeclaration(parent) && !isStatic(parent))) return parent;
  }
  return undefined;
}

/** Like `enclosingOwner`, but looks through functions that run to their end on the spot. */
export function ownerOf(node: ts.Node): Owner | undefined {
  let owner = enclosingOwner(node);
  while (owner && isFunction(owner) && runsInPlace(owner)) owner = enclosingOwner(owner);
  return owner;
}

function runsInPlace(node: FunctionNode): boolean {
  return (isImmediatelyInvoked(node) || isSynchronousCallback(node) || isBundledModule(node)) && !isSuspendable(node);
}

function isBundledModule({ parent }: FunctionNode): boolean {
  const call = parent.kind === SyntaxKind.ObjectLiteralExpression ? parent.parent : parent;
  return ts.isCallExpression(call) && MODULE_WRAPPERS.some((name) => isNamed(call.expression, name));
}

/** The variable that names a function or another value: its own declaration, or the variable that it initialises. */
export function variableNaming(node: ts.Node): Variable | undefined {
  const declaration = ts.isFunctionDeclaration(node) ? node : wrapped(node).parent;
  const isNaming = ts.isFunctionDeclaration(declaration) || ts.isVariableDeclaration(declaration);
  return isNaming && declaration.name && ts.isIdentifier(declaration.name) ? variableOf(declaration.name) : undefined;
}

/** Whether this reference to a function runs it there and then. */
export function invokes(reference: ts.Node): boolean {
  return callOf(reference) !== undefined || isSynchronousCallback(reference);
}

export class Timing {
  private readonly loadOnly = new Map<Owner, boolean>();

  constructor(
    private readonly instanceSpans: readonly Span[],
    /** Whether code outside the scripts of this file can reach the variable. */
    private readonly escapes: (variable: Variable) => boolean,
  ) {}

  /** Whether the node is part of the module's top level. */
  isTopLevel(node: ts.Node): boolean {
    return ownerOf(node) === undefined && !isInside(this.instanceSpans, node.end);
  }

  /** Whether the node runs while the module loads, and never afterwards. */
  runsOnlyAtLoad(node: ts.Node, owner = ownerOf(node)): boolean {
    if (!owner) return !isInside(this.instanceSpans, node.end);
    let answer = this.loadOnly.get(owner);
    if (answer === undefined) {
      this.loadOnly.set(owner, false);
      answer = this.isOnlyCalledAtLoad(owner);
      this.loadOnly.set(owner, answer);
    }
    return answer;
  }

  /** Whether the top level calls the function that holds the node, whoever else may call it. */
  isCalledAtLoad(node: ts.Node): boolean {
    const owners = new Set([ownerOf(node)]);
    for (const owner of owners) {
      if (!owner) return true;
      for (const reference of variableNaming(owner)?.references ?? []) {
        if (invokes(reference)) owners.add(ownerOf(reference));
      }
    }
    return false;
  }

  private isOnlyCalledAtLoad(owner: Owner): boolean {
    const variable = isSuspendable(owner) ? undefined : variableNaming(owner);
    if (!variable || this.escapes(variable)) return false;
    let hasCaller = false;
    for (const reference of variable.references) {
      if (contains(owner, reference) && ownerOf(reference) === owner) continue;
      if (!invokes(reference) || !this.runsOnlyAtLoad(reference)) return false;
      hasCaller = true;
    }
    return hasCaller;
  }
}
