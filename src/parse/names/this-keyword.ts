// What `this` stands for.
import { ts } from 'ts-morph';
import { EXPORTS } from '../../model/refs.js';
import { accessedKey, contains, isAccess, isFunction, keyText, wrapped } from '../syntax/nodes.js';
import { enclosingOwner, variableNaming, type Owner } from '../timing/at-load.js';

/** The function, field or static block that decides what `this` is. */
export function thisContainer(keyword: ts.Node): ts.Node | undefined {
  let owner: Owner | undefined = enclosingOwner(keyword);
  while (owner && ts.isArrowFunction(owner)) owner = enclosingOwner(owner);
  // Static fields and blocks are no owners, as they run with the class, but they do bind `this`.
  for (let node = keyword; node.parent && node !== owner; node = node.parent) {
    const isInitialiser = ts.isPropertyDeclaration(node) || ts.isClassStaticBlockDeclaration(node);
    const isInName = ts.isPropertyDeclaration(node) && contains(node.name, keyword);
    if (isInitialiser && !isInName && (!owner || contains(owner, node))) return node;
  }
  return owner;
}

/**
 * Whether `this` in a function that an object holds is that object. In a prototype, a mixin or the options of a
 * component it is some other object, made later.
 */
export function isOwnReceiver(method: ts.Node, keyword: ts.Node, holder: string): boolean {
  const literal =
    ts.isMethodDeclaration(method) || ts.isAccessor(method) ? method.parent : wrapped(method).parent.parent;
  if (!ts.isObjectLiteralExpression(literal)) return holder === EXPORTS;
  const { parent: access } = wrapped(keyword);
  const key = isAccess(access) ? accessedKey(access) : undefined;
  const holdsKey = literal.properties.some((property) => keyText(property.name) === key && !isFunction(property));

  const variable = variableNaming(literal);
  if (!variable) return holdsKey;
  const handedOn = variable.references
    .map((reference) => wrapped(reference).parent)
    .filter(
      (use) =>
        ts.isCallExpression(use) ||
        ts.isSpreadAssignment(use) ||
        ts.isArrayLiteralExpression(use) ||
        isPrototypeAssignment(use),
    );
  return handedOn.length === 0 || (holdsKey && !handedOn.some(makesPrototype));
}

function isPrototypeAssignment(node: ts.Node): boolean {
  return ts.isBinaryExpression(node) && isAccess(node.left) && accessedKey(node.left) === 'prototype';
}

function makesPrototype(use: ts.Node): boolean {
  if (!ts.isCallExpression(use)) return !ts.isArrayLiteralExpression(use);
  return isAccess(use.expression) && /^(create|assign|setPrototypeOf)$/.test(accessedKey(use.expression) ?? '');
}
