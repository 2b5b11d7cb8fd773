// Tells a load whose path is put together from constants from one that a folder's listing may reach.
import { ts } from 'ts-morph';
import { FOLDER_LOADER } from '../libraries/build-tools.js';
import { importOf, isDynamicImport, isRequire, specifierOf } from './syntax/modules.js';
import { accessOn, findAll, isWritten } from './syntax/nodes.js';
import { Parsed } from './syntax/parsed.js';

const FIXED_VALUE = /^(__dirname|URL|process\.cwd|import\.meta\.(url|dirname))$/;

/** The part of a loader's text that can say what it loads: all of it, unless every path is a constant. */
export function textBehindLoads(file: string, text: string): string {
  if (!/\.[cm]?[jt]sx?$/.test(file)) return text;
  const { ast, scopes } = new Parsed(file, text);
  const loads = findAll(ast, ts.isCallExpression).filter((call) => isRequire(call) || isDynamicImport(call));
  const rest = loads.reduce((left, call) => left.replace(call.getText(), ''), text);
  if (FOLDER_LOADER.test(rest)) return text;

  const parts = new Set<ts.Node>(loads.flatMap((call) => (specifierOf(call) ? [] : call.arguments.slice(0, 1))));
  const isFixed = (node: ts.Node): boolean => {
    if (ts.isStringLiteralLike(node) || FIXED_VALUE.test(node.getText())) return true;
    if (ts.isPropertyAccessExpression(node)) return isFixed(node.expression);
    if (ts.isCallOrNewExpression(node)) return [node.expression, ...(node.arguments ?? [])].every(isFixed);
    if (ts.isBinaryExpression(node)) return isFixed(node.left) && isFixed(node.right);
    const declaration = ts.isIdentifier(node) ? scopes.variableOf(node)?.declarations[0] : undefined;
    const source = declaration && importOf(declaration);
    if (source) return /^(node:)?(path|url)$/.test(specifierOf(source)!.text);
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return false;
    parts.add(declaration.initializer);
    const uses = scopes.variableOf(node as ts.Identifier)!.references;
    return (
      !uses.some((use) => isWritten(accessOn(use) ?? use)) && (declaration.parent.flags & ts.NodeFlags.Const) !== 0
    );
  };
  for (const part of parts) if (!isFixed(part)) return text;
  return [...parts].map((part) => part.getText()).join('\n');
}
