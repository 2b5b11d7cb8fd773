// The imports that a framework drops from the browser's copy of a file, because only its parts for the server use them.
import { SyntaxKind, ts } from 'ts-morph';
import { CLIENT_GRAPHS, SIDE_TEST, type Framework } from '../../libraries/client-graphs.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { guardsOf } from '../syntax/guards.js';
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
  return piecesOf(statement).flatMap((node) => declaredBy(node).map((name) => ({ name: nameOf(name), node })));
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
  const kept = pieces.filter(
    (piece) => exported.has(piece) || declaredBy(piece).length === 0 || hasModifier(piece, SyntaxKind.DefaultKeyword),
  );
  const stays = (node: ts.Node): boolean =>
    kept.some((piece) => contains(piece, node)) && ![...stripped].some((part) => contains(part, node));
  const isUsed = (name: ts.Identifier): boolean => variableOf(name)?.references.some(stays) ?? true;
  for (let size = 0; size < kept.length;) {
    size = kept.length;
    kept.push(...pieces.filter((piece) => !kept.includes(piece) && declaredBy(piece).some(isUsed)));
  }
  return ({ node }) => {
    if (ts.isExportDeclaration(node))
      return exportsOf(node).length > 0 && exportsOf(node).every((one) => stripped.has(one.node));
    if (!ts.isImportDeclaration(node)) return !stays(node);
    const { name, namedBindings: list } = node.importClause ?? {};
    const named = !list ? [] : ts.isNamedImports(list) ? list.elements.map((one) => one.name) : [list.name];
    const locals = name ? [name, ...named] : named;
    return locals.length > 0 && !locals.some(isUsed);
  };
}

/** A bundler knows the answer to such a test, and removes the branch for the other side. */
export function dependsOnSide(call: ts.Node, source: Source): boolean {
  return guardsOf(call, true).some(({ condition }) => SIDE_TEST.test(source.textOf(condition)));
}

function piecesOf(statement: ts.Statement): readonly ts.Node[] {
  return ts.isVariableStatement(statement) ? statement.declarationList.declarations : [statement];
}

function declaredBy(node: ts.Node): ts.Identifier[] {
  if (ts.isVariableDeclaration(node)) return declaredIdentifiers(node.name);
  return (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) && node.name ? [node.name] : [];
}
