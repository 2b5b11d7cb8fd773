import { ts } from 'ts-morph';
import type { ImportFact } from '../../model/facts.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isNamed, keyText, unwrap } from '../syntax/nodes.js';

/** A piece of syntax that names another module. Its position in the list is its index in the facts. */
export interface ImportSite {
  node: ts.Node;
  specifier: string;
  syntax: ImportFact['syntax'];
}

export function findImportSites(source: Pick<Source, 'file' | 'code' | 'outline'>): ImportSite[] {
  const sites: ImportSite[] = [];
  const add = (node: ts.Node, specifier: ts.Node | undefined, syntax: ImportSite['syntax']): void => {
    if (specifier && ts.isStringLiteralLike(specifier)) sites.push({ node, specifier: specifier.text, syntax });
  };

  for (const statement of source.file.statements) {
    if (ts.isImportDeclaration(statement)) add(statement, statement.moduleSpecifier, 'import');
    else if (ts.isExportDeclaration(statement)) add(statement, statement.moduleSpecifier, 're-export');
    else if (ts.isImportEqualsDeclaration(statement) && ts.isExternalModuleReference(statement.moduleReference)) {
      add(statement, statement.moduleReference.expression, 'require');
    }
  }
  const mayAliasRequire = source.code.includes('createRequire');
  for (const { node, callee, name, isMethod } of source.outline.calls) {
    if (isMethod || !(name === 'import' || name === 'require' || mayAliasRequire)) continue;
    if (!ts.isCallExpression(node) || !node.arguments[0]) continue;
    if (name === 'import' || isRequire(callee))
      add(node, unwrap(node.arguments[0]), name === 'import' ? 'dynamic' : 'require');
  }
  for (const node of source.outline.typeImports) {
    if (ts.isLiteralTypeNode(node.argument)) add(node, node.argument.literal, 'type-query');
  }
  return sites.sort((a, b) => a.node.pos - b.node.pos);
}

/** Node's `require`, or one made by `createRequire`; not a function or parameter that shares the name. */
export function isRequire(callee: ts.Expression): boolean {
  if (!ts.isIdentifier(callee)) return false;
  const declaration = variableOf(callee)?.declaration;
  if (!declaration) return isNamed(callee, 'require');
  const value = ts.isVariableDeclaration(declaration) && declaration.initializer && unwrap(declaration.initializer);
  if (!value || !ts.isCallExpression(value)) return false;
  const maker = ts.isPropertyAccessExpression(value.expression) ? value.expression.name : value.expression;
  return keyText(maker) === 'createRequire';
}
