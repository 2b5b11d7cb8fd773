// Which declaration each name in a file stands for. Unlike the analysis, this covers types and doc comments.
import { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { contains, isInComment } from './nodes.js';

export interface Variable {
  name: string;
  scope: ts.Node;
  declarations: ts.NamedDeclaration[];
}

const NONE: ReadonlySet<Variable> = new Set();

export class Scopes {
  private readonly declared = new Map<ts.Node, Map<string, Variable>>();
  private readonly byName = new Map<string, ts.Identifier[]>();
  private readonly inOrder: ts.Identifier[] = [];

  constructor(private readonly file: ts.SourceFile) {
    const visit = (node: ts.Node): void => {
      if (ts.isIdentifier(node)) this.add(node);
      (node as { jsDoc?: ts.Node[] }).jsDoc?.forEach(visit);
      node.forEachChild(visit);
    };
    visit(file);
  }

  lookUp(name: string, at: ts.Node, ignored = NONE): Variable | undefined {
    for (let node: ts.Node | undefined = at; node; node = node.parent) {
      const variable = this.declared.get(node)?.get(name);
      if (variable && !ignored.has(variable)) return variable;
    }
    return undefined;
  }

  /** What a name declares or mentions; undefined for a global. */
  variableOf(identifier: ts.Identifier): Variable | undefined {
    return this.lookUp(identifier.text, declaringScope(identifier) ?? identifier);
  }

  topLevel(): Variable[] {
    return [...(this.declared.get(this.file)?.values() ?? [])];
  }

  referencesTo(variable: Variable): ts.Identifier[] {
    return this.mentionsOf(variable.name).filter((mention) => this.variableOf(mention) === variable);
  }

  mentionsOf(name: string): ts.Identifier[] {
    return this.byName.get(name) ?? [];
  }

  mentionsIn(node: ts.Node): ts.Identifier[] {
    return this.inOrder.filter((mention) => contains(node, mention));
  }

  /** Whether a new declaration in the scope would be seen from each of `uses`, and hide nothing that is in use. */
  isFree(name: string, scope: ts.Node, uses: readonly ts.Node[], removed = NONE): boolean {
    const outer = this.lookUp(name, scope, removed);
    const wouldCapture = (mention: ts.Identifier): boolean =>
      contains(scope, mention) && this.variableOf(mention) === outer;
    return (
      outer?.scope !== scope &&
      !this.mentionsOf(name).some(wouldCapture) &&
      uses.every((use) => this.lookUp(name, use, removed) === outer)
    );
  }

  private add(identifier: ts.Identifier): void {
    const name = identifier.text;
    const scope = declaringScope(identifier);
    if (scope) {
      const variables = getOrCreate(this.declared, scope, () => new Map<string, Variable>());
      const variable = getOrCreate(variables, name, (): Variable => ({ name, scope, declarations: [] }));
      variable.declarations.push(identifier.parent as ts.NamedDeclaration);
    } else if (isMention(identifier)) {
      getOrCreate(this.byName, name, () => []).push(identifier);
      this.inOrder.push(identifier);
    }
  }
}

/** The scope that a `const` at this node would belong to. A function's body shares the scope of its parameters. */
export function blockScopeOf(node: ts.Node): ts.Node {
  const { parent } = node;
  if (ts.isBlock(parent)) return ts.isFunctionLike(parent.parent) ? parent.parent : parent;
  const isScope =
    ts.isSourceFile(parent) ||
    ts.isModuleBlock(parent) ||
    ts.isCaseBlock(parent) ||
    ts.isCatchClause(parent) ||
    ts.isIterationStatement(parent, false);
  return isScope ? parent : blockScopeOf(parent);
}

function declaringScope(identifier: ts.Identifier): ts.Node | undefined {
  const { parent } = identifier;
  if ((parent as ts.NamedDeclaration).name !== identifier) return undefined;
  const root = ts.isBindingElement(parent) ? ts.walkUpBindingElementsAndPatterns(parent) : parent;
  if (ts.isFunctionExpression(root) || ts.isClassExpression(root)) return root;
  if (ts.isParameter(root) || ts.isTypeParameterDeclaration(root) || ts.isEnumMember(root)) return root.parent;
  if (ts.isVariableDeclaration(root)) {
    if (ts.isCatchClause(root.parent) || root.parent.flags & ts.NodeFlags.BlockScoped) return blockScopeOf(root);
    const hoists = (node: ts.Node): boolean =>
      ts.isFunctionLike(node) ||
      ts.isSourceFile(node) ||
      ts.isModuleBlock(node) ||
      ts.isClassStaticBlockDeclaration(node);
    return ts.findAncestor(root, hoists);
  }
  if (ts.isImportClause(root) || ts.isImportSpecifier(root) || ts.isNamespaceImport(root))
    return isInComment(root) ? undefined : root.getSourceFile();
  const isStatement =
    ts.isFunctionDeclaration(root) ||
    ts.isClassDeclaration(root) ||
    ts.isInterfaceDeclaration(root) ||
    ts.isTypeAliasDeclaration(root) ||
    ts.isEnumDeclaration(root) ||
    ts.isImportEqualsDeclaration(root) ||
    (ts.isModuleDeclaration(root) && !ts.isModuleDeclaration(root.parent));
  return isStatement ? blockScopeOf(root) : undefined;
}

/** Whether the name refers to a variable or type, and is no declaration, key or label. */
export function isMention(identifier: ts.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isExportSpecifier(parent))
    return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === identifier;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isJSDocLinkLike(parent) || ts.isJSDocNameReference(parent))
    return true;
  if (ts.isJsxOpeningLikeElement(parent) || ts.isJsxClosingElement(parent)) return !/^[a-z]/.test(identifier.text);
  if (ts.isBinaryExpression(parent)) return true;
  let qualified: ts.Node = identifier;
  while (ts.isQualifiedName(qualified.parent)) qualified = qualified.parent;
  if (ts.isImportTypeNode(qualified.parent)) return false;
  const slots = parent as unknown as Record<string, unknown>;
  return !['name', 'propertyName', 'right', 'label', 'tagName'].some((slot) => slots[slot] === identifier);
}
