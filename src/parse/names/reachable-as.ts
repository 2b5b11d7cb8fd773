import { ts } from 'ts-morph';
import { COMPUTED_KEY, EXPORTS, isImportRef, isModuleRef, memberRef, methodRef, type Ref } from '../../model/refs.js';
import { variableOf } from '../scopes/variables.js';
import { isFunction, isPlainAssignment, isStatic, keyText, wrapped } from '../syntax/nodes.js';
import { ownerOf } from '../timing/at-load.js';
import { targetRefOf } from './changed-value.js';
import type { Naming } from './naming.js';

/** The name by which other code reaches a function, class or object literal. `Naming.declaredName` remembers it. */
export function findDeclaredName(naming: Naming, node: ts.Node): Ref | undefined {
  if (ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node)) {
    return node.name ? variableOf(node.name)?.key : 'default';
  }
  if (ts.isClassLike(node.parent) && ts.isClassElement(node)) {
    const className = naming.declaredName(node.parent);
    if (className === undefined) return undefined;
    if (isStatic(node)) return memberRef(className, keyText(node.name) ?? COMPUTED_KEY);
    const runsWithConstructor = ts.isConstructorDeclaration(node) || ts.isPropertyDeclaration(node);
    return methodRef(className, runsWithConstructor ? 'constructor' : (keyText(node.name) ?? COMPUTED_KEY));
  }
  if (ts.isObjectLiteralExpression(node.parent)) {
    const objectName = naming.declaredName(node.parent);
    return objectName && memberRef(objectName, keyText((node as ts.ObjectLiteralElement).name) ?? COMPUTED_KEY);
  }

  const value = wrapped(node);
  const { parent } = value;
  if (ts.isVariableDeclaration(parent)) return ts.isIdentifier(parent.name) ? variableOf(parent.name)?.key : undefined;
  if (ts.isClassExpression(node) && ts.isNewExpression(parent) && parent.expression === value) {
    const instanceName = naming.declaredName(parent);
    return instanceName && memberRef(instanceName, 'constructor');
  }
  if (ts.isExportAssignment(parent)) return parent.isExportEquals ? EXPORTS : 'default';
  if (ts.isPropertyAssignment(parent)) return naming.declaredName(parent);
  if (ts.isPropertyDeclaration(parent)) {
    if (isStatic(parent)) return naming.declaredName(parent);
    const className = isFunction(node) ? naming.declaredName(parent.parent) : undefined;
    return className && methodRef(className, keyText(parent.name) ?? COMPUTED_KEY);
  }
  if (isPlainAssignment(parent) && parent.right === value && !ownerOf(parent)) {
    if (ts.isVariableDeclaration(parent.parent)) return naming.declaredName(parent);
    const target = targetRefOf(naming, parent.left);
    return target !== undefined && isModuleRef(target) && !isImportRef(target) ? target : undefined;
  }
  return undefined;
}
