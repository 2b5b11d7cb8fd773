// Which scopes a piece of syntax opens, and which variables it declares in them.
import { SyntaxKind, ts } from 'ts-morph';
import { blockVariableRef, memberRef } from '../../model/refs.js';
import { hasModifier, isFunction, nameOf, type FunctionNode } from '../syntax/nodes.js';
import { isImmediatelyInvoked } from '../timing/at-load.js';
import { bind, Scope, varScopeOf, type Variable } from './variables.js';

export class Declarations {
  /** The variables that have a key, and the imports. */
  readonly moduleVariables: Variable[] = [];
  private readonly namespaceScopes = new Map<Variable, Scope>();

  enterBlock(node: ts.Node, outer: Scope): Scope {
    return declaresAnything(node) ? new Scope(node, outer, isBody(node), outer.isModuleLevel) : outer;
  }

  enterFunction(node: FunctionNode, outer: Scope): Scope {
    if (node.kind === SyntaxKind.FunctionDeclaration) this.declare(node, 'function', outer);
    if (node.kind === SyntaxKind.FunctionExpression && node.name) {
      outer = new Scope(node, outer, false, outer.isModuleLevel);
      this.declare(node, 'function', outer);
    }
    return new Scope(node, outer, true, outer.isModuleLevel && isImmediatelyInvoked(node));
  }

  /** Blocks of one namespace share a scope, as their exports do. Ambient ones have nothing to walk. */
  enterNamespace(node: ts.ModuleDeclaration, outer: Scope): Scope | undefined {
    if (node.flags & ts.NodeFlags.GlobalAugmentation) return undefined;
    const variable = this.declare(node, 'namespace', outer);
    if (!variable || isAmbient(node)) return undefined;
    const scope = this.namespaceScopes.get(variable) ?? new Scope(node, outer, true, !!variable.key, variable.key);
    this.namespaceScopes.set(variable, scope);
    return scope;
  }

  declareVariable(node: ts.VariableDeclaration, scope: Scope): void {
    if (node.name.kind !== SyntaxKind.Identifier) return;
    let root: ts.Node = node;
    while (root.kind === SyntaxKind.BindingElement) root = root.parent.parent;
    if (root.kind === SyntaxKind.Parameter) {
      // Parameters of function types bind nothing.
      if (isFunction(root.parent)) this.declare(node, 'parameter', scope);
    } else if (root.parent.kind === SyntaxKind.CatchClause) {
      this.declare(node, 'parameter', scope);
    } else if (root.parent.flags & ts.NodeFlags.BlockScoped) {
      const isLet = (root.parent.flags & ts.NodeFlags.BlockScoped) === Number(ts.NodeFlags.Let);
      this.declare(node, isLet ? 'let' : 'const', scope);
    } else {
      this.declare(node, 'var', varScopeOf(scope));
    }
  }

  declare(declaration: ts.NamedDeclaration, kind: Variable['kind'], scope: Scope): Variable | undefined {
    if (declaration.name?.kind !== SyntaxKind.Identifier) return undefined;
    const name = nameOf(declaration.name);
    let variable = scope.own(name);
    if (!variable) {
      const key = bindingKey(name, kind, declaration, scope);
      variable = {
        name,
        kind,
        declaration,
        scope,
        references: [],
        key,
        isAmbient: kind !== 'parameter' && isAmbient(declaration),
        ref: null,
      };
      scope.add(variable);
      if (key !== undefined) this.moduleVariables.push(variable);
    } else if (variable.kind === 'namespace' && kind !== 'namespace') {
      Object.assign(variable, { kind, declaration, isAmbient: isAmbient(declaration) });
    }
    bind(declaration.name, variable);
    return variable;
  }
}

function bindingKey(name: string, kind: Variable['kind'], declaration: ts.Node, scope: Scope): string | undefined {
  if (!scope.isModuleLevel || kind === 'parameter' || ts.isFunctionExpression(declaration)) return undefined;
  if (scope.namespace) return memberRef(scope.namespace, name);
  return scope.parent ? blockVariableRef(name, declaration.pos) : name;
}

/** Most blocks need no scope, and each one left out shortens the look-ups through it. */
function declaresAnything(node: ts.Node): boolean {
  if (!ts.isBlock(node) || node.parent.kind === SyntaxKind.ClassStaticBlockDeclaration) return true;
  const hasDefaults = isFunction(node.parent) && node.parent.parameters.some(({ initializer }) => initializer);
  return (
    hasDefaults ||
    node.statements.some(({ kind }) => kind === SyntaxKind.VariableStatement || kind >= SyntaxKind.FunctionDeclaration)
  );
}

function isBody(block: ts.Node): boolean {
  return isFunction(block.parent) || block.parent.kind === SyntaxKind.ClassStaticBlockDeclaration;
}

export function isAmbient(declaration: ts.Node): boolean {
  const statement = declaration.kind === SyntaxKind.VariableDeclaration ? declaration.parent.parent : declaration;
  return hasModifier(statement, SyntaxKind.DeclareKeyword);
}
