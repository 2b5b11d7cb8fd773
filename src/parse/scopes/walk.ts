// The one walk over a file: sets parents, builds scopes, binds identifiers and collects the nodes that facts come from.
import { SyntaxKind, ts } from 'ts-morph';
import { MAX_NESTING } from '../../model/limits.js';
import { isInside, type Span } from '../components/scripts.js';
import { isAssignmentOperator, isFunction, nameOf, type FunctionNode } from '../syntax/nodes.js';
import { Declarations, isAmbient } from './declarations.js';
import { callSiteOf, type CallSite, type Outline } from './outline.js';
import { isValueReference } from './value-references.js';
import { bind, lookUp, Scope } from './variables.js';

/** Throws a RangeError past the nesting limit, as the parser does further on. */
export function walk(file: ts.SourceFile, instanceSpans: readonly Span[]): Outline {
  return new Walker(file, instanceSpans).run();
}

/** The fixer extends it to types and comments. */
export class Walker {
  private readonly outline: Outline;
  private readonly instanceScope: Scope;
  protected readonly declarations = new Declarations();
  private readonly references: ts.Identifier[] = [];
  private readonly referenceScopes: Scope[] = [];

  // An explicit stack, because generated code chains thousands of `+` or `else if`.
  private readonly pending: ts.Node[] = [];
  private readonly pendingScopes: Scope[] = [];
  private readonly pendingDepths: number[] = [];
  protected pendingCount = 0;
  private readonly children: ts.Node[] = [];
  private childCount = 0;

  constructor(
    private readonly file: ts.SourceFile,
    private readonly instanceSpans: readonly Span[],
  ) {
    const moduleScope = new Scope(file, undefined, true, true);
    this.instanceScope = new Scope(file, moduleScope, true, false);
    this.outline = {
      moduleScope,
      moduleVariables: this.declarations.moduleVariables,
      calls: [],
      mutations: [],
      classes: [],
      typeImports: [],
      thisKeywords: [],
      returned: [],
      testLiterals: [],
      metaProperties: [],
      awaits: [],
      globals: [],
      jsx: [],
    };
  }

  run(): Outline {
    for (const statement of this.file.statements) {
      const perInstance = !ts.isImportDeclaration(statement) && isInside(this.instanceSpans, statement.end);
      this.push(statement, this.file, perInstance ? this.instanceScope : this.outline.moduleScope, 0);
      while (this.pendingCount > 0) {
        const top = --this.pendingCount;
        this.visit(this.pending[top]!, this.pendingScopes[top]!, this.pendingDepths[top]!);
      }
    }
    this.references.forEach((identifier, index) => {
      const variable = lookUp(this.referenceScopes[index]!, nameOf(identifier));
      if (!variable || (variable.isAmbient && variable.kind !== 'enum')) {
        this.outline.globals.push(identifier);
      } else {
        bind(identifier, variable);
        variable.references.push(identifier);
      }
    });
    return this.outline;
  }

  private push(node: ts.Node, parent: ts.Node, scope: Scope, depth: number): void {
    (node as { parent: ts.Node }).parent = parent;
    const top = this.pendingCount++;
    this.pending[top] = node;
    this.pendingScopes[top] = scope;
    this.pendingDepths[top] = depth;
  }

  private readonly collectChild = (child: ts.Node): void => {
    this.children[this.childCount++] = child;
  };

  protected pushChildren(node: ts.Node, scope: Scope, depth: number): void {
    if (depth > MAX_NESTING) throw new RangeError('Nesting limit');
    ts.forEachChild(node, this.collectChild);
    while (this.childCount > 0) this.push(this.children[--this.childCount]!, node, scope, depth + 1);
  }

  protected visit(node: ts.Node, scope: Scope, depth: number): void {
    const { outline, declarations } = this;
    switch (node.kind) {
      case SyntaxKind.Identifier:
        if (isValueReference(node as ts.Identifier)) {
          this.references.push(node as ts.Identifier);
          this.referenceScopes.push(scope);
        }
        return;
      case SyntaxKind.StringLiteral: {
        const { text } = node as ts.StringLiteral;
        if (text === 'test' || text === 'testing') outline.testLiterals.push(node);
        return;
      }
      case SyntaxKind.MetaProperty:
        outline.metaProperties.push(node);
        break;
      case SyntaxKind.AwaitExpression:
        outline.awaits.push(node);
        break;
      case SyntaxKind.ReturnStatement: {
        const { expression } = node as ts.ReturnStatement;
        if (expression) outline.returned.push(expression);
        break;
      }
      case SyntaxKind.ThisKeyword:
        outline.thisKeywords.push(node);
        return;
      // The parser reads chains in a loop, so their links do not count as nesting.
      case SyntaxKind.PropertyAccessExpression: {
        const { expression, name } = node as ts.PropertyAccessExpression;
        (name as { parent: ts.Node }).parent = node;
        return this.push(expression, node, scope, depth);
      }
      case SyntaxKind.BinaryExpression: {
        const { left, operatorToken, right } = node as ts.BinaryExpression;
        if (isAssignmentOperator(operatorToken.kind)) outline.mutations.push(node);
        this.push(right, node, scope, depth + 1);
        return this.push(left, node, scope, depth);
      }
      case SyntaxKind.CallExpression:
      case SyntaxKind.NewExpression:
      case SyntaxKind.TaggedTemplateExpression:
        outline.calls.push(callSiteOf(node as CallSite['node']));
        if (node.parent.kind === SyntaxKind.PropertyAccessExpression) depth -= 1;
        break;
      case SyntaxKind.IfStatement:
        if (node.parent.kind === SyntaxKind.IfStatement) depth -= 1;
        break;
      case SyntaxKind.PrefixUnaryExpression:
      case SyntaxKind.PostfixUnaryExpression: {
        const { operator } = node as ts.PrefixUnaryExpression;
        if (operator === SyntaxKind.PlusPlusToken || operator === SyntaxKind.MinusMinusToken) {
          outline.mutations.push(node);
        }
        break;
      }
      case SyntaxKind.DeleteExpression:
        outline.mutations.push(node);
        break;
      case SyntaxKind.Block:
      case SyntaxKind.CaseBlock:
      case SyntaxKind.CatchClause:
        scope = declarations.enterBlock(node, scope);
        break;
      case SyntaxKind.ForInStatement:
      case SyntaxKind.ForOfStatement:
        if ((node as ts.ForOfStatement).awaitModifier) outline.awaits.push(node);
        if (!ts.isVariableDeclarationList((node as ts.ForOfStatement).initializer)) outline.mutations.push(node);
        scope = new Scope(node, scope, false, false);
        break;
      case SyntaxKind.ForStatement:
      case SyntaxKind.WhileStatement:
      case SyntaxKind.DoStatement:
        scope = new Scope(node, scope, false, false);
        break;
      case SyntaxKind.VariableDeclaration:
      case SyntaxKind.BindingElement:
      case SyntaxKind.Parameter:
        declarations.declareVariable(node as ts.VariableDeclaration, scope);
        break;
      case SyntaxKind.ArrowFunction: {
        const { body } = node as ts.ArrowFunction;
        if (!ts.isBlock(body)) outline.returned.push(body);
        scope = declarations.enterFunction(node as FunctionNode, scope);
        break;
      }
      case SyntaxKind.FunctionDeclaration:
      case SyntaxKind.FunctionExpression:
      case SyntaxKind.MethodDeclaration:
      case SyntaxKind.Constructor:
      case SyntaxKind.GetAccessor:
      case SyntaxKind.SetAccessor:
        scope = declarations.enterFunction(node as FunctionNode, scope);
        break;
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
        if (node.kind === SyntaxKind.ClassExpression) scope = new Scope(node, scope, false, false);
        declarations.declare(node as ts.ClassDeclaration, 'class', scope);
        if (isAmbient(node)) return;
        outline.classes.push({ node: node as ts.ClassDeclaration, scope });
        break;
      case SyntaxKind.Decorator:
      case SyntaxKind.ComputedPropertyName:
        // These are evaluated outside the method that carries them, where its parameters shadow nothing.
        if (scope.node === node.parent || scope.node === node.parent.parent) {
          if (isFunction(scope.node) && !ts.isBindingElement(node.parent)) scope = scope.parent!;
        }
        break;
      case SyntaxKind.EnumDeclaration:
        declarations.declare(node as ts.EnumDeclaration, 'enum', scope);
        if (isAmbient(node)) return;
        scope = new Scope(node, scope, false, false);
        break;
      case SyntaxKind.EnumMember:
        declarations.declare(node as ts.EnumMember, 'member', scope);
        break;
      case SyntaxKind.ModuleDeclaration: {
        const inner = declarations.enterNamespace(node as ts.ModuleDeclaration, scope);
        if (!inner) return;
        scope = inner;
        break;
      }
      case SyntaxKind.ImportClause:
      case SyntaxKind.ImportSpecifier:
      case SyntaxKind.NamespaceImport:
      case SyntaxKind.ImportEqualsDeclaration:
        declarations.declare(node as ts.ImportSpecifier, 'import', scope);
        break;
      case SyntaxKind.HeritageClause:
        if ((node as ts.HeritageClause).token !== SyntaxKind.ExtendsKeyword || !ts.isClassLike(node.parent)) return;
        break;
      case SyntaxKind.ImportType:
        outline.typeImports.push(node as ts.ImportTypeNode);
        break;
      case SyntaxKind.JsxOpeningElement:
      case SyntaxKind.JsxSelfClosingElement:
      case SyntaxKind.JsxOpeningFragment:
        outline.jsx.push({ node, scope });
        break;
      case SyntaxKind.JsxClosingElement:
        return;
      default:
        if (node.kind <= SyntaxKind.LastToken) return;
    }
    this.pushChildren(node, scope, depth);
  }
}
