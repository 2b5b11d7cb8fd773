// The one walk over a file: sets parents, builds scopes, binds identifiers and collects the nodes that facts come from.
import { SyntaxKind, ts } from 'ts-morph';
import { isInside, type Span } from './components.js';
import { MAX_NESTING } from './limits.js';
import {
  accessedKey,
  hasModifier,
  isAccess,
  isAssignmentOperator,
  isFunction,
  nameOf,
  unwrap,
  type FunctionNode,
} from './nodes.js';
import { bind, lookUp, Scope, varScopeOf, type Variable } from './scopes.js';
import { isImmediatelyInvoked } from './timing.js';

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
  /** Identifiers that no declaration in the file binds. */
  globals: ts.Identifier[];
  /** The scopes in which JSX elements and fragments stand. */
  jsx: { node: ts.Node; scope: Scope }[];
}

/** Throws a RangeError past the nesting limit, as the parser does further on. */
export function walk(file: ts.SourceFile, instanceSpans: readonly Span[]): Outline {
  return new Walker(file, instanceSpans).run();
}

class Walker {
  private readonly outline: Outline;
  private readonly instanceScope: Scope;
  private readonly namespaceScopes = new Map<Variable, Scope>();
  private readonly references: ts.Identifier[] = [];
  private readonly referenceScopes: Scope[] = [];

  // An explicit stack, because generated code chains thousands of `+` or `else if`.
  private readonly pending: ts.Node[] = [];
  private readonly pendingScopes: Scope[] = [];
  private readonly pendingDepths: number[] = [];
  private pendingCount = 0;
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
      moduleVariables: [],
      calls: [],
      mutations: [],
      classes: [],
      typeImports: [],
      thisKeywords: [],
      returned: [],
      testLiterals: [],
      metaProperties: [],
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

  private pushChildren(node: ts.Node, scope: Scope, depth: number): void {
    if (depth > MAX_NESTING) throw new RangeError('Nesting limit');
    ts.forEachChild(node, this.collectChild);
    while (this.childCount > 0) this.push(this.children[--this.childCount]!, node, scope, depth + 1);
  }

  private visit(node: ts.Node, scope: Scope, depth: number): void {
    const { outline } = this;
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
        if (declaresAnything(node)) scope = new Scope(node, scope, isBody(node), scope.isModuleLevel);
        break;
      case SyntaxKind.ForInStatement:
      case SyntaxKind.ForOfStatement:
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
        this.declareVariable(node as ts.VariableDeclaration, scope);
        break;
      case SyntaxKind.FunctionDeclaration:
      case SyntaxKind.FunctionExpression:
      case SyntaxKind.ArrowFunction:
      case SyntaxKind.MethodDeclaration:
      case SyntaxKind.Constructor:
      case SyntaxKind.GetAccessor:
      case SyntaxKind.SetAccessor:
        scope = this.enterFunction(node as FunctionNode, scope);
        break;
      case SyntaxKind.ClassDeclaration:
      case SyntaxKind.ClassExpression:
        if (node.kind === SyntaxKind.ClassExpression) scope = new Scope(node, scope, false, false);
        this.declare(node as ts.ClassDeclaration, 'class', scope);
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
        this.declare(node as ts.EnumDeclaration, 'enum', scope);
        if (isAmbient(node)) return;
        scope = new Scope(node, scope, false, false);
        break;
      case SyntaxKind.EnumMember:
        this.declare(node as ts.EnumMember, 'member', scope);
        break;
      case SyntaxKind.ModuleDeclaration: {
        const inner = this.enterNamespace(node as ts.ModuleDeclaration, scope);
        if (!inner) return;
        scope = inner;
        break;
      }
      case SyntaxKind.ImportClause:
      case SyntaxKind.ImportSpecifier:
      case SyntaxKind.NamespaceImport:
      case SyntaxKind.ImportEqualsDeclaration:
        this.declare(node as ts.ImportSpecifier, 'import', scope);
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

  private enterFunction(node: FunctionNode, outer: Scope): Scope {
    if (node.body && !ts.isBlock(node.body)) this.outline.returned.push(node.body);
    if (node.kind === SyntaxKind.FunctionDeclaration) this.declare(node, 'function', outer);
    if (node.kind === SyntaxKind.FunctionExpression && node.name) {
      outer = new Scope(node, outer, false, outer.isModuleLevel);
      this.declare(node, 'function', outer);
    }
    return new Scope(node, outer, true, outer.isModuleLevel && isImmediatelyInvoked(node));
  }

  /** Blocks of one namespace share a scope, as their exports do. Ambient ones have nothing to walk. */
  private enterNamespace(node: ts.ModuleDeclaration, outer: Scope): Scope | undefined {
    if (node.flags & ts.NodeFlags.GlobalAugmentation) return undefined;
    const variable = this.declare(node, 'namespace', outer);
    if (!variable || isAmbient(node)) return undefined;
    const scope = this.namespaceScopes.get(variable) ?? new Scope(node, outer, true, !!variable.key, variable.key);
    this.namespaceScopes.set(variable, scope);
    return scope;
  }

  private declareVariable(node: ts.VariableDeclaration, scope: Scope): void {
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

  private declare(declaration: ts.NamedDeclaration, kind: Variable['kind'], scope: Scope): Variable | undefined {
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
      if (key !== undefined) this.outline.moduleVariables.push(variable);
    } else if (variable.kind === 'namespace' && kind !== 'namespace') {
      Object.assign(variable, { kind, declaration, isAmbient: isAmbient(declaration) });
    }
    bind(declaration.name, variable);
    return variable;
  }
}

function callSiteOf(node: CallSite['node']): CallSite {
  const callee = unwrap(ts.isTaggedTemplateExpression(node) ? node.tag : node.expression);
  if (isAccess(callee)) return { node, callee, name: accessedKey(callee), isMethod: true };
  const name = ts.isIdentifier(callee)
    ? nameOf(callee)
    : callee.kind === SyntaxKind.ImportKeyword
      ? 'import'
      : undefined;
  return { node, callee, name, isMethod: false };
}

function bindingKey(name: string, kind: Variable['kind'], declaration: ts.Node, scope: Scope): string | undefined {
  if (!scope.isModuleLevel || kind === 'parameter' || ts.isFunctionExpression(declaration)) return undefined;
  if (scope.namespace) return `${scope.namespace}.${name}`;
  return scope.parent ? `${name}@${declaration.pos}` : name;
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

function isAmbient(declaration: ts.Node): boolean {
  const statement = declaration.kind === SyntaxKind.VariableDeclaration ? declaration.parent.parent : declaration;
  return hasModifier(statement, SyntaxKind.DeclareKeyword);
}

function isValueReference(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  switch (parent.kind) {
    case SyntaxKind.PropertyAccessExpression:
    case SyntaxKind.BinaryExpression:
    case SyntaxKind.CallExpression:
    case SyntaxKind.ShorthandPropertyAssignment:
      return true;
    case SyntaxKind.TypeReference:
    case SyntaxKind.TypeQuery:
    case SyntaxKind.TypePredicate:
    case SyntaxKind.ImportType:
    case SyntaxKind.ImportSpecifier:
    case SyntaxKind.LabeledStatement:
    case SyntaxKind.BreakStatement:
    case SyntaxKind.ContinueStatement:
    case SyntaxKind.JsxNamespacedName:
      return false;
    case SyntaxKind.QualifiedName: {
      let whole: ts.Node = parent;
      while (ts.isQualifiedName(whole.parent)) whole = whole.parent;
      return (parent as ts.QualifiedName).left === identifier && ts.isImportEqualsDeclaration(whole.parent);
    }
    case SyntaxKind.ExportSpecifier: {
      const specifier = parent as ts.ExportSpecifier;
      return !specifier.parent.parent.moduleSpecifier && (specifier.propertyName ?? specifier.name) === identifier;
    }
    case SyntaxKind.JsxOpeningElement:
    case SyntaxKind.JsxSelfClosingElement:
      return !/^[a-z]|-/.test(nameOf(identifier));
    default: {
      const { name, propertyName } = parent as ts.BindingElement;
      return name !== identifier && propertyName !== identifier;
    }
  }
}
