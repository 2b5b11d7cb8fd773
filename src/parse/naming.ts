// Gives expressions and functions the names under which the facts know them.
import { SyntaxKind, ts } from 'ts-morph';
import { isAssignmentTarget, isReassigned } from './assignments.js';
import { RequestContexts } from './coupling/requests.js';
import type { Ref, Site } from './facts.js';
import type { ImportSite } from './import-sites.js';
import {
  accessedKey,
  calledMethod,
  isAccess,
  isFunction,
  isPlainAssignment,
  isStatic,
  keyText,
  nameOf,
  unwrap,
  wrapped,
} from './nodes.js';
import { isOwnReceiver, thisContainer } from './receivers.js';
import { COMPUTED_KEY, importRef, memberRef, RESULT } from './refs.js';
import { variableOf, type Variable } from './scopes.js';
import type { Source } from './source.js';
import { enclosingOwner, isImmediatelyInvoked, ownerOf, type Owner } from './timing.js';

/** The root of refs that start at an instance. Such refs never leave src/parse. */
export const INSTANCE = 'this';

/** Refs that start at a parameter begin with this and its index. They never leave src/parse either. */
export const PARAMETER = '@';

/** Methods that hand out an element of their receiver. */
const ELEMENT_GETTERS: ReadonlySet<string> = new Set(['get', 'at', 'find', 'findLast']);

/** All of a site but its place. */
export type Context = Readonly<Omit<Site, 'line' | 'column'>>;

export function isModuleRef(ref: Ref): boolean {
  return !ref.startsWith(PARAMETER) && ref !== INSTANCE && !ref.startsWith(`${INSTANCE}.`);
}

export class Naming {
  private readonly importIndexes: Map<ts.Node, number>;
  private readonly requests: RequestContexts;
  private readonly contexts = new Map<Owner | undefined, Context>();
  private readonly declaredNames = new Map<ts.Node, Ref | undefined>();

  constructor(
    private readonly source: Source,
    sites: readonly ImportSite[],
  ) {
    this.requests = new RequestContexts(source);
    this.importIndexes = new Map(sites.map((site, index) => [site.node, index]));
  }

  importIndexOf(node: ts.Node): number | undefined {
    return this.importIndexes.get(node);
  }

  /** The value that an expression reads, where it can be named. `moduleOnly` leaves out instances and parameters. */
  refOf(expression: ts.Expression, moduleOnly = false): Ref | undefined {
    const outermost = unwrap(expression);
    // The root comes first, because most expressions start at a local and need no text built.
    let start = outermost;
    for (let inner = receiverOf(start); inner; inner = receiverOf(start)) start = inner;
    const root = this.rootRef(start);
    if (root === undefined || (moduleOnly && !isModuleRef(root))) return undefined;
    let path = '';
    for (let node = outermost; node !== start; node = receiverOf(node)!) {
      path = memberRef('', (isAccess(node) ? accessedKey(node) : undefined) ?? COMPUTED_KEY) + path;
    }
    return root === 'module' ? normaliseExports(root + path) : root + path;
  }

  /** What an assignment to the expression changes. Assigning to a local alias changes only the local. */
  targetRefOf(expression: ts.Expression): Ref | undefined {
    const target = unwrap(expression);
    if (!ts.isIdentifier(target)) return this.changedRefOf(target);
    const variable = variableOf(target);
    return variable ? variable.key : (this.storeValueRef(target) ?? nameOf(target));
  }

  /** Like `refOf`, but also through `this.constructor`, Svelte's `$store`, and what an accessor such as `getState()` returns. */
  changedRefOf(expression: ts.Expression): Ref | undefined {
    const ref = this.refOf(expression);
    if (ref !== undefined && !ref.startsWith('$') && !ref.startsWith(`${INSTANCE}.constructor.`)) return ref;
    const keys: string[] = [];
    let node = unwrap(expression);
    for (; isAccess(node); node = unwrap(node.expression)) keys.unshift(accessedKey(node) ?? COMPUTED_KEY);
    if (node.kind === SyntaxKind.ThisKeyword) {
      const className = ref && this.declaredName(thisContainer(node)!.parent);
      return className && keys.slice(1).reduce(memberRef, className);
    }
    const root = ts.isIdentifier(node) && !variableOf(node) ? this.storeValueRef(node) : this.resultRef(node);
    return root === undefined ? ref : keys.reduce(memberRef, root);
  }

  private storeValueRef(name: ts.Identifier): Ref | undefined {
    const store =
      this.source.options.extension === 'svelte' && nameOf(name).startsWith('$')
        ? this.source.outline.moduleScope.own(nameOf(name).slice(1))
        : undefined;
    const ref = store && this.variableRef(store);
    return ref && memberRef(ref, 'value');
  }

  private resultRef(node: ts.Expression): Ref | undefined {
    const variable = ts.isIdentifier(node) ? variableOf(node) : undefined;
    const call =
      variable?.kind === 'const' && ts.isVariableDeclaration(variable.declaration)
        ? variable.declaration.initializer
        : node;
    const callee =
      call && ts.isCallExpression(call) && call.arguments.length === 0 ? this.refOf(call.expression, true) : undefined;
    return callee && `${callee}.${RESULT}`;
  }

  variableRef(variable: Variable): Ref | undefined {
    if (variable.ref === null) {
      // Aliases can lead in a circle.
      variable.ref = variable.key;
      variable.ref = this.aliasedRef(variable) ?? variable.key;
    }
    return variable.ref;
  }

  /** The name by which other code reaches a function, class or object literal. */
  declaredName(node: ts.Node): Ref | undefined {
    if (!this.declaredNames.has(node)) {
      this.declaredNames.set(node, undefined);
      this.declaredNames.set(node, this.findDeclaredName(node));
    }
    return this.declaredNames.get(node);
  }

  siteOf(node: ts.Node): Site {
    return { ...this.source.placeOf(node), ...this.contextOf(node) };
  }

  /** Nodes in the same function get the same object. */
  contextOf(node: ts.Node): Context {
    const owner = enclosingOwner(node);
    // The top level of a component is partly the module's and partly each instance's.
    if (!owner && this.source.component) return this.findContext(node);
    let context = this.contexts.get(owner);
    if (!context) this.contexts.set(owner, (context = this.findContext(node)));
    return context;
  }

  private findContext(node: ts.Node): Context {
    const innermost = ownerOf(node);
    let owner = innermost;
    while (owner && this.declaredName(owner) === undefined) owner = ownerOf(owner);
    // An async function that is invoked on the spot starts to run with the code around it.
    let starter = innermost;
    while (starter && isFunction(starter) && isImmediatelyInvoked(starter) && !starter.asteriskToken)
      starter = ownerOf(starter);
    return {
      within: owner && this.declaredName(owner),
      nested: owner !== starter || (!owner && this.source.runsPerInstance(node)) || undefined,
      inRequest: this.requests.includes(node) || undefined,
      atLoad: this.source.timing.runsOnlyAtLoad(node, innermost) || undefined,
    };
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
    const holder = name?.slice(0, Math.max(0, name.lastIndexOf('.')));
    return holder && !holder.endsWith('.prototype') && isOwnReceiver(member, keyword, holder) ? holder : undefined;
  }

  /** What the variable is another name for. Module-level variables stand for themselves unless they are imports. */
  private aliasedRef(variable: Variable): Ref | undefined {
    const { declaration, kind } = variable;
    if (kind === 'import') return this.importedRef(declaration);
    if (ts.isClassExpression(declaration)) return this.declaredName(declaration);
    if (kind === 'parameter') return this.parameterRef(variable);
    if (kind !== 'const' && kind !== 'let' && kind !== 'var') return undefined;
    if (kind !== 'const' && isReassigned(variable)) return this.compiledClassAlias(variable);
    const ref = this.initialRef(declaration as ts.VariableDeclaration);
    return variable.key === undefined ||
      (isTakenFromCall(declaration) && ref?.startsWith('#') && !ref.includes(COMPUTED_KEY))
      ? ref
      : undefined;
  }

  /** Compilers give a class a second name: `var A_1; let A = A_1 = class {}`. */
  private compiledClassAlias({ kind, key, references }: Variable): Ref | undefined {
    const assignment = kind === 'var' && key !== undefined ? references.find(isAssignmentTarget)?.parent : undefined;
    if (!assignment || !isPlainAssignment(assignment) || !ts.isClassExpression(assignment.right)) return undefined;
    return ts.isVariableDeclaration(assignment.parent) ? this.declaredName(assignment) : undefined;
  }

  /** The value with which a variable or a part of a pattern starts. */
  initialRef(declaration: ts.VariableDeclaration | ts.BindingElement | ts.ParameterDeclaration): Ref | undefined {
    if (ts.isParameter(declaration)) return undefined;
    if (ts.isBindingElement(declaration)) {
      const whole = declaration.dotDotDotToken ? undefined : this.initialRef(declaration.parent.parent);
      const key =
        ts.isObjectBindingPattern(declaration.parent) && keyText(declaration.propertyName ?? declaration.name);
      return whole && memberRef(whole, key || COMPUTED_KEY);
    }
    if (declaration.initializer) return this.refOf(declaration.initializer);
    const loop = declaration.parent.parent;
    const iterated = ts.isForOfStatement(loop) ? this.refOf(loop.expression) : undefined;
    return iterated && memberRef(iterated, COMPUTED_KEY);
  }

  private parameterRef(variable: Variable): Ref | undefined {
    const { declaration } = variable;
    if (!ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
    const owner = declaration.parent;
    const call = wrapped(owner).parent;
    if (ts.isCallExpression(call) && calledMethod(call) === 'forEach' && owner.parameters[0] === declaration) {
      const iterated = this.refOf((unwrap(call.expression) as ts.AccessExpression).expression);
      return iterated && memberRef(iterated, COMPUTED_KEY);
    }
    return this.declaredName(owner) === undefined || isReassigned(variable)
      ? undefined
      : PARAMETER + owner.parameters.indexOf(declaration);
  }

  private importedRef(declaration: ts.Node): Ref | undefined {
    if (ts.isImportEqualsDeclaration(declaration) && !ts.isExternalModuleReference(declaration.moduleReference)) {
      return this.entityRef(declaration.moduleReference);
    }
    let statement = declaration;
    while (!ts.isStatement(statement)) statement = statement.parent;
    const index = this.importIndexes.get(statement);
    if (index === undefined) return undefined;
    const name = importedNameOf(declaration);
    return name === '*' ? importRef(index) : memberRef(importRef(index), name);
  }

  private entityRef(name: ts.EntityName): Ref | undefined {
    if (ts.isIdentifier(name)) return this.refOf(name);
    const left = this.entityRef(name.left);
    return left && memberRef(left, nameOf(name.right));
  }

  private findDeclaredName(node: ts.Node): Ref | undefined {
    if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
      return node.name ? variableOf(node.name)?.key : 'default';
    }
    if (ts.isClassLike(node.parent) && ts.isClassElement(node)) {
      const className = this.declaredName(node.parent);
      if (className === undefined) return undefined;
      if (isStatic(node)) return memberRef(className, keyText(node.name) ?? COMPUTED_KEY);
      const runsWithConstructor = ts.isConstructorDeclaration(node) || ts.isPropertyDeclaration(node);
      return memberRef(`${className}.prototype`, runsWithConstructor ? 'constructor' : (keyText(node.name) ?? '*'));
    }
    if (ts.isObjectLiteralExpression(node.parent)) {
      const objectName = this.declaredName(node.parent);
      return objectName && memberRef(objectName, keyText((node as ts.ObjectLiteralElement).name) ?? COMPUTED_KEY);
    }

    const value = wrapped(node);
    const { parent } = value;
    if (ts.isVariableDeclaration(parent))
      return ts.isIdentifier(parent.name) ? variableOf(parent.name)?.key : undefined;
    if (ts.isClassExpression(node) && ts.isNewExpression(parent) && parent.expression === value) {
      const instanceName = this.declaredName(parent);
      return instanceName && memberRef(instanceName, 'constructor');
    }
    if (ts.isExportAssignment(parent)) return parent.isExportEquals ? 'exports' : 'default';
    if (ts.isPropertyAssignment(parent)) return this.declaredName(parent);
    if (ts.isPropertyDeclaration(parent)) {
      if (isStatic(parent)) return this.declaredName(parent);
      const className = isFunction(node) ? this.declaredName(parent.parent) : undefined;
      return className && memberRef(`${className}.prototype`, keyText(parent.name) ?? COMPUTED_KEY);
    }
    if (isPlainAssignment(parent) && parent.right === value && !ownerOf(parent)) {
      if (ts.isVariableDeclaration(parent.parent)) return this.declaredName(parent);
      const target = this.targetRefOf(parent.left);
      return target !== undefined && isModuleRef(target) && !target.startsWith('#') ? target : undefined;
    }
    return undefined;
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

/** `const { a } = require('x').b` imports; `const a = imported.b` is a variable of its own. */
function isTakenFromCall(declaration: ts.Node): boolean {
  const { initializer } = ts.findAncestor(declaration, ts.isVariableDeclaration)!;
  let value = initializer && unwrap(initializer);
  while (value && isAccess(value)) value = unwrap(value.expression);
  return value !== undefined && (ts.isCallExpression(value) || ts.isAwaitExpression(value));
}

function normaliseExports(ref: Ref): Ref {
  return ref === 'module.exports' || ref.startsWith('module.exports.') ? ref.slice('module.'.length) : ref;
}

export function importedNameOf(declaration: ts.Node): string {
  if (ts.isImportSpecifier(declaration)) return keyText(declaration.propertyName ?? declaration.name)!;
  return ts.isImportClause(declaration) ? 'default' : '*';
}
