// The scopes of the analysis, with what only a rewrite needs: types, doc comments, and which names are free.
import { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { isValueReference } from '../../parse/scopes/value-references.js';
import { lookUp, Scope, variableOf, type Variable as Binding } from '../../parse/scopes/variables.js';
import { Walker } from '../../parse/scopes/walk.js';
import { isFunction } from '../../parse/syntax/nodes.js';
import { decline } from '../decline.js';
import { accessOn, contains, docsOf, findAll, isAccess, placeOf } from './nodes.js';

export interface Variable extends Binding {
  declarations: ts.NamedDeclaration[];
}

const NONE: ReadonlySet<Variable> = new Set();

export class Scopes extends Walker {
  private readonly opened = new Map<ts.Node, Scope>();
  private readonly byName = new Map<string, ts.Identifier[]>();
  private readonly inOrder: ts.Identifier[] = [];
  private readonly withStatements: ts.Node[] = [];
  readonly found = this.run();

  constructor(file: ts.SourceFile) {
    super(file, []);
    this.addDocs(file.endOfFileToken);
  }

  /** The innermost scope that the node opens or stands in. */
  at(node: ts.Node): Scope {
    return this.opened.get(ts.findAncestor(node, (outer) => this.opened.has(outer))!) ?? this.found.moduleScope;
  }

  lookUp(name: string, at: ts.Node, ignored = NONE): Variable | undefined {
    let variable = lookUp(this.at(at), name) as Variable | undefined;
    while (variable && ignored.has(variable))
      variable = variable.scope.parent && (lookUp(variable.scope.parent, name) as Variable | undefined);
    return variable;
  }

  /** What a name declares or mentions; undefined for a global. */
  variableOf(identifier: ts.Identifier): Variable | undefined {
    return (variableOf(identifier) as Variable | undefined) ?? this.lookUp(identifier.text, identifier);
  }

  /** The top-level variables that the code declares. */
  declaredIn(code: ts.Node): Variable[] {
    const all = [...this.found.moduleScope.all()] as Variable[];
    return all.filter(({ declarations }) => declarations.some((one) => contains(code, one)));
  }

  /** All mentions of a variable. Declines where there may be more. */
  usesOf(variable: Variable): ts.Identifier[] {
    this.checkStatic(variable.scope, variable.name);
    return this.mentionsOf(variable.name).filter((mention) => this.variableOf(mention) === variable);
  }

  /** `eval` and `with` decide at run time what a name means. */
  checkStatic({ node }: Scope, name: string): void {
    const dynamic = [...this.mentionsOf('eval'), ...this.withStatements].find((one) => contains(node, one));
    if (dynamic) decline(`${dynamic.getText().slice(0, 4)} at ${placeOf(dynamic)} may use ${name}`);
  }

  mentionsOf(name: string): ts.Identifier[] {
    return this.byName.get(name) ?? [];
  }

  mentionsIn(node: ts.Node): ts.Identifier[] {
    return this.inOrder.filter((mention) => contains(node, mention));
  }

  /** Whether a new declaration in the scope would be seen from each of `uses`, and hide nothing that is in use. */
  isFree(name: string, { node }: Scope, uses: readonly ts.Node[], removed = NONE): boolean {
    const outer = this.lookUp(name, node, removed);
    // A body cannot declare the parameters of its function or `catch` again.
    const isTaken = outer?.scope.node === node || (outer?.kind === 'parameter' && outer.scope.node === node.parent);
    return (
      !isTaken &&
      !this.mentionsOf(name).some((mention) => contains(node, mention) && this.variableOf(mention) === outer) &&
      uses.every((use) => this.lookUp(name, use, removed) === outer)
    );
  }

  protected override visit(node: ts.Node, scope: Scope): void {
    const { parent } = node;
    if (hasTypeScope(parent)) scope = this.opened.get(parent) ?? new Scope(parent, scope, true, false);
    if (scope.node === parent || ts.isModuleBlock(node)) this.opened.set(parent, scope);
    this.addDocs(node);
    if (ts.isIdentifier(node)) {
      const declared = variableOf(node) as Partial<Variable> | undefined;
      if (declared) (declared.declarations ??= []).push(parent as ts.NamedDeclaration);
      else this.addMention(node);
    }
    if (ts.isWithStatement(node)) this.withStatements.push(node);
    if (declaresType(node)) this.declarations.declare(node, 'type', scope);
    const { pendingCount } = this;
    // Without a depth, as the limit on nesting protects passes that do not run here.
    super.visit(node, scope, 0);
    // The analysis leaves out what does not run, such as `implements` and `declare`.
    if (this.pendingCount === pendingCount) this.pushChildren(node, new Scope(node, scope, true, false), 0);
  }

  private addDocs(node: ts.Node): void {
    for (const doc of docsOf(node)) for (const name of findAll(doc, ts.isIdentifier)) this.addMention(name);
  }

  private addMention(identifier: ts.Identifier): void {
    if (!isMention(identifier)) return;
    getOrCreate(this.byName, identifier.text, () => []).push(identifier);
    this.inOrder.push(identifier);
  }
}

function hasTypeScope(node: ts.Node): boolean {
  const isGeneric = (node as ts.ClassDeclaration).typeParameters ?? (node as ts.MappedTypeNode).typeParameter;
  return !isFunction(node) && (isGeneric !== undefined || ts.isFunctionLike(node));
}

function declaresType(node: ts.Node): node is ts.NamedDeclaration {
  if (ts.isParameter(node)) return !isFunction(node.parent);
  return ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node) || ts.isTypeParameterDeclaration(node);
}

/** Whether the name refers to a variable or type, and is no declaration, key or label. */
export function isMention(name: ts.Identifier): boolean {
  const { parent } = name;
  if (isAccess(parent) && !ts.isElementAccessExpression(parent))
    return !!accessOn(name) && !ts.isImportTypeNode(ts.findAncestor(parent, (outer) => !ts.isQualifiedName(outer))!);
  if (ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(name.text);
  if (ts.isJSDocLinkLike(parent) || ts.isJSDocNameReference(parent)) return true;
  if (ts.isTypeReferenceNode(parent) || ts.isTypeQueryNode(parent) || ts.isTypePredicateNode(parent)) return true;
  return isValueReference(name) && !(ts.isJSDoc(parent.parent) && (parent as ts.JSDocTag).tagName === name);
}
