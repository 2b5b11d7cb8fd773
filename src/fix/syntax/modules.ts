// The syntax of imports and exports, in ES modules and in CommonJS.
import { ts } from 'ts-morph';
import { findImportSites } from '../../parse/imports/specifiers.js';
import { assignedValue } from '../../parse/syntax/nodes.js';
import { docsOf, isAccess, isPlainAssignment, keyOf, keyText, receiverOf, unwrap, wrapped } from './nodes.js';
import type { Parsed } from './parsed.js';

/** The imports of a specifier, in the order of the facts. */
export function importSitesOf({ ast, text, scopes }: Parsed, specifiers: readonly string[]): ts.Node[] {
  const sites = findImportSites({ file: ast, code: text, outline: scopes.found });
  return sites.filter(({ specifier }) => specifiers.includes(specifier)).map(({ node }) => node);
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
  return isAccess(node) && keyOf(node) === 'exports' && keyText(receiverOf(node)) === 'module';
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
    const name = keyText(parent.name);
    return name !== undefined && isWholeExport(parent.parent) ? { node: parent, name } : undefined;
  }
  if (!isPlainAssignment(parent) || parent.right !== outer) return undefined;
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
  if (!ts.isExpressionStatement(statement) || !isPlainAssignment(statement.expression)) return undefined;
  const { right } = statement.expression;
  return exportSiteOf(right) ? right : undefined;
}

/** The values, or properties of `module.exports = { … }`, that set an export. Compilers first set each to `void 0`. */
export function exportsNamed({ ast }: Parsed, name: string | undefined): ts.Node[] {
  return ast.statements.flatMap((statement): readonly ts.Node[] => {
    const value = exportedValueOf(statement);
    if (!value || ts.isVoidExpression(assignedValue(value))) return [];
    if (exportSiteOf(value)!.name === name) return [value];
    const properties = isWholeExport(value) && ts.isObjectLiteralExpression(value) ? value.properties : [];
    return properties.filter((property) => keyText(property.name) === name);
  });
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
  return ts.isNamespaceImport(binding) ? '*' : keyText(binding.propertyName ?? binding.name);
}

/** A compiler may turn JSX into calls of this name. */
export function mayBeJsxFactory({ scopes, text }: Parsed, name: string): boolean {
  const pragmas = [...text.matchAll(/@jsx(?:Frag)?\s+([\w$]+)/g)].map((match) => match[1]);
  return scopes.found.jsx.length > 0 && ['React', 'h', 'jsx', 'Fragment', ...pragmas].includes(name);
}

/** The tags of the doc comments between top-level statements. */
export function docTagsOf({ ast }: Parsed): ts.JSDocTag[] {
  return [...ast.statements, ast.endOfFileToken].flatMap(docsOf).flatMap(({ tags }) => tags ?? []);
}
