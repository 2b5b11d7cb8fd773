// The imports that a framework drops from the browser's copy of a file, because only its parts for the server use them.
import { SyntaxKind, ts } from 'ts-morph';
import { CLIENT_GRAPHS, type Framework } from '../../libraries/client-graphs.js';
import type { Source } from '../source.js';
import { calledMethod, contains, declaredIdentifiers, hasModifier, keyText, nameOf } from '../syntax/nodes.js';
import type { ImportSite } from './specifiers.js';

export interface ServerParts {
  framework: Framework;
  drops: (site: ImportSite) => boolean;
}

const START = /^@tanstack\/(\w+-)?(start|router)$/;
const WITH_EXPORTS = ['Next.js', 'React Router'] as const;

export function findServerParts({ file, text }: Source, sites: readonly ImportSite[]): ServerParts | undefined {
  const exported = file.statements.flatMap(exportsOf);
  const parts = [
    ...WITH_EXPORTS.map((framework) => ({
      framework,
      nodes: exported.flatMap(({ name, node }) => (CLIENT_GRAPHS[framework].serverExports.includes(name) ? node : [])),
    })),
    {
      framework: 'TanStack Start' as const,
      nodes: sites.some(({ specifier }) => START.test(specifier)) && /server/i.test(text) ? serverArguments(file) : [],
    },
  ].find(({ nodes }) => nodes.length > 0);
  return parts && { framework: parts.framework, drops: dropsWithout(file, new Set(parts.nodes)) };
}

function exportsOf(statement: ts.Statement): { name: string; node: ts.Node }[] {
  if (ts.isExportDeclaration(statement)) {
    const list = statement.exportClause;
    return list && ts.isNamedExports(list) ? list.elements.map((node) => ({ name: keyText(node.name)!, node })) : [];
  }
  if (!hasModifier(statement, SyntaxKind.ExportKeyword) || hasModifier(statement, SyntaxKind.DefaultKeyword)) return [];
  return piecesOf(statement).flatMap((node) => namesDeclaredBy(node).map((name) => ({ name, node })));
}

/** Also the `server` option of a route. */
function serverArguments(file: ts.SourceFile): ts.Node[] {
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const callee = ts.isCallExpression(node) ? (calledMethod(node) ?? keyText(node.expression)) : undefined;
    if (CLIENT_GRAPHS['TanStack Start'].serverCalls.includes(callee ?? ''))
      found.push(...(node as ts.CallExpression).arguments);
    if (ts.isPropertyAssignment(node) && keyText(node.name) === 'server' && ts.isCallExpression(node.parent.parent))
      found.push(node);
    ts.forEachChild(node, visit);
  };
  visit(file);
  return found;
}

/** As the frameworks do it: a declaration stays if what stays names it. */
function dropsWithout(file: ts.SourceFile, stripped: ReadonlySet<ts.Node>): ServerParts['drops'] {
  const pieces = file.statements.filter((statement) => !ts.isImportDeclaration(statement)).flatMap(piecesOf);
  const exported = new Set(file.statements.flatMap(exportsOf).map(({ node }) => node));
  const isRoot = (piece: ts.Node): boolean =>
    exported.has(piece) || namesDeclaredBy(piece).length === 0 || hasModifier(piece, SyntaxKind.DefaultKeyword);
  const kept = new Set(pieces.filter(isRoot));
  const named = new Set<string>();
  const visit = (node: ts.Node, parent: ts.Node): void => {
    if (stripped.has(node) || (ts.isTypeNode(node) && !ts.isExpressionWithTypeArguments(node))) return;
    if (ts.isIdentifier(node) && isReference(node, parent) && !named.has(nameOf(node))) {
      named.add(nameOf(node));
      for (const piece of pieces) if (namesDeclaredBy(piece).includes(nameOf(node))) kept.add(piece);
    }
    ts.forEachChild(node, (child) => visit(child, node));
  };
  for (const piece of kept) if (!(piece as ts.ExportDeclaration).moduleSpecifier) visit(piece, file);
  return ({ node }) => {
    if (ts.isImportDeclaration(node)) {
      const { name, namedBindings: list } = node.importClause ?? {};
      const locals = [
        name ?? [],
        !list ? [] : ts.isNamedImports(list) ? list.elements.map((one) => one.name) : list.name,
      ];
      return locals.flat().length > 0 && locals.flat().every((local) => !named.has(nameOf(local)));
    }
    if (ts.isExportDeclaration(node))
      return exportsOf(node).length > 0 && exportsOf(node).every((one) => stripped.has(one.node));
    return [...stripped].some((part) => contains(part, node)) || ![...kept].some((piece) => contains(piece, node));
  };
}

function piecesOf(statement: ts.Statement): readonly ts.Node[] {
  return ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
}

function namesDeclaredBy(node: ts.Node): string[] {
  if (ts.isVariableDeclaration(node)) return declaredIdentifiers(node.name).map(nameOf);
  return ts.isFunctionDeclaration(node) && node.name ? [nameOf(node.name)] : [];
}

/** Any name but that of a property, or of something that is being declared. */
function isReference(node: ts.Identifier, parent: ts.Node): boolean {
  const { name, propertyName } = parent as { name?: ts.Node; propertyName?: ts.Node };
  return (
    (name !== node && propertyName !== node) || ts.isShorthandPropertyAssignment(parent) || ts.isExportSpecifier(parent)
  );
}
