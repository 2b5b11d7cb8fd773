// The syntax of imports and exports, in ES modules and in CommonJS.
import { ts } from 'ts-morph';
import type { Edits } from './edits.js';
import { findAll, isAccess, isAssignment, keyOf, nameText, receiverOf, unwrap, wrapped } from './nodes.js';
import type { Parsed } from './parsed.js';

export interface ImportSite {
  node:
    ts.ImportDeclaration | ts.ExportDeclaration | ts.ImportEqualsDeclaration | ts.CallExpression | ts.ImportTypeNode;
  specifier: ts.StringLiteralLike;
}

export function importSitesOf({ ast }: Parsed): ImportSite[] {
  return findAll(ast, (node) => specifierOf(node) !== undefined).map((node) => ({
    node: node as ImportSite['node'],
    specifier: specifierOf(node)!,
  }));
}

export function specifierOf(node: ts.Node): ts.StringLiteralLike | undefined {
  let found: ts.Node | undefined;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) found = node.moduleSpecifier;
  else if (ts.isImportEqualsDeclaration(node)) found = (node.moduleReference as ts.ExternalModuleReference).expression;
  else if (ts.isImportTypeNode(node)) found = (node.argument as ts.LiteralTypeNode).literal;
  else if (isRequire(node) || isDynamicImport(node)) found = node.arguments[0];
  return found && ts.isStringLiteralLike(found) ? found : undefined;
}

export function isRequire(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 'require';
}

export function isDynamicImport(node: ts.Node): node is ts.CallExpression {
  return ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
}

/** `exports` or `module.exports` */
export function isExportsObject(node: ts.Node): boolean {
  if (ts.isIdentifier(node)) return node.text === 'exports';
  return isAccess(node) && keyOf(node) === 'exports' && nameText(receiverOf(node)) === 'module';
}

/** A place where a value is exported. `name` is absent where it becomes the whole module. */
export interface ExportSite {
  node: ts.ExportSpecifier | ts.ExportAssignment | ts.ExpressionStatement | ts.ObjectLiteralElementLike;
  name?: string;
}

export function exportSiteOf(value: ts.Node): ExportSite | undefined {
  const outer = wrapped(value);
  const { parent } = outer;
  if (ts.isExportSpecifier(parent)) return { node: parent, name: parent.name.text };
  if (ts.isExportAssignment(parent)) return { node: parent, name: parent.isExportEquals ? undefined : 'default' };
  if (ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent)) {
    const name = nameText(parent.name);
    return name !== undefined && isWholeExport(parent.parent) ? { node: parent, name } : undefined;
  }
  if (!isAssignment(parent) || parent.right !== outer) return undefined;
  const { left, parent: statement } = parent;
  if (!ts.isExpressionStatement(statement) || !ts.isSourceFile(statement.parent) || !isAccess(left)) return undefined;
  if (isExportsObject(left)) return { node: statement };
  const name = keyOf(left);
  return name !== undefined && isExportsObject(receiverOf(left)) ? { node: statement, name } : undefined;
}

export function isWholeExport(value: ts.Node): boolean {
  const site = exportSiteOf(value);
  return site !== undefined && site.name === undefined;
}

/** What `export default x`, `export = x`, `module.exports = x` or `exports.name = x` exports. */
export function exportedValueOf(statement: ts.Node): ts.Expression | undefined {
  if (ts.isExportAssignment(statement)) return statement.expression;
  if (!ts.isExpressionStatement(statement) || !isAssignment(statement.expression)) return undefined;
  const { right } = statement.expression;
  return exportSiteOf(right) ? right : undefined;
}

/** The `require` or import declaration that a declared name comes from. */
export function importOf(declaration: ts.Node): ts.Node | undefined {
  if (ts.isImportEqualsDeclaration(declaration)) return specifierOf(declaration) && declaration;
  const root = ts.isBindingElement(declaration) ? ts.walkUpBindingElementsAndPatterns(declaration) : declaration;
  if (!ts.isVariableDeclaration(root)) return ts.findAncestor(root, ts.isImportDeclaration);
  let value = root.initializer && unwrap(root.initializer);
  while (value && isAccess(value)) value = unwrap(receiverOf(value));
  return value && isRequire(value) && specifierOf(value) ? value : undefined;
}

export type ImportBinding = ts.ImportClause | ts.NamespaceImport | ts.ImportSpecifier;

export function bindingsOf({ importClause }: ts.ImportDeclaration | ts.JSDocImportTag): ImportBinding[] {
  const named = importClause?.namedBindings;
  return [
    ...(importClause?.name ? [importClause] : []),
    ...(!named ? [] : ts.isNamedImports(named) ? named.elements : [named]),
  ];
}

/** The name under which the other module exports it; `*` for all. */
export function importedName(binding: ImportBinding | ts.ExportSpecifier | ts.BindingElement): string | undefined {
  if (ts.isImportClause(binding)) return 'default';
  return ts.isNamespaceImport(binding) ? '*' : nameText(binding.propertyName ?? binding.name);
}

/** Removes some of the names of an import declaration, but not all. */
export function removeBindings(edits: Edits, declaration: ts.ImportDeclaration, removed: readonly ts.Node[]): void {
  const clause = declaration.importClause!;
  const named = bindingsOf(declaration).filter((binding) => binding !== clause);
  if (removed.includes(clause)) edits.splice(clause.name!.getStart(), clause.namedBindings!.getStart(), '');
  if (named.every((binding) => removed.includes(binding))) return edits.splice(clause.name!.end, clause.end, '');
  for (const binding of named.filter((candidate) => removed.includes(candidate)))
    edits.replaceElement((clause.namedBindings as ts.NamedImports).elements, binding, []);
}

export function removeDeclaration(edits: Edits, declaration: ts.VariableDeclaration): void {
  const list = declaration.parent as ts.VariableDeclarationList;
  if (list.declarations.length === 1) edits.replaceStatement(list.parent, []);
  else edits.replaceElement(list.declarations, declaration, []);
}
