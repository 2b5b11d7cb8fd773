// Where a variable's values may come from, within its own file.
import { SyntaxKind, ts } from 'ts-morph';
import { groupBy, weakMemo } from '../../base/collections.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import {
  callOf,
  isFunction,
  isPlainAssignment,
  keyText,
  nameOf,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { variableNaming } from '../timing/at-load.js';

/** What a name is declared with, if the node is the name of a plain variable. */
export function initializerOf(node: ts.Node): ts.Expression | undefined {
  const declaration = ts.isIdentifier(node) ? variableOf(node)?.declaration : undefined;
  return declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
}

/** The function that the variable is, if it is declared as one. */
export function functionOf({ declaration }: Variable): FunctionNode | undefined {
  const value =
    ts.isVariableDeclaration(declaration) && declaration.initializer ? unwrap(declaration.initializer) : declaration;
  return isFunction(value) ? value : undefined;
}

/** The expressions that the variable is, or is taken out of, or that are put into it. */
export function sourcesOf(variable: Variable): ts.Expression[] {
  let declaration: ts.Node = variable.declaration;
  while (ts.isBindingElement(declaration)) declaration = declaration.parent.parent;
  const later = variable.references.flatMap((reference): readonly ts.Expression[] => {
    const { parent } = wrapped(reference);
    if (isPlainAssignment(parent)) return unwrap(parent.left) === reference ? [parent.right] : [];
    const isFilled = ts.isPropertyAccessExpression(parent) && /^(push|add|unshift)$/.test(nameOf(parent.name));
    return (isFilled && callOf(parent)?.arguments) || [];
  });
  if (ts.isParameter(declaration))
    return [...passedTo(declaration), ...(declaration.initializer ? [declaration.initializer] : []), ...later];
  if (!ts.isVariableDeclaration(declaration)) return later;
  const loop = declaration.parent.parent;
  const first = declaration.initializer ?? (ts.isForOfStatement(loop) ? loop.expression : undefined);
  return first ? [first, ...later] : later;
}

/** What its class puts into `this.field`. */
export function sourcesOfField(access: ts.PropertyAccessExpression): ts.Expression[] {
  const [owner, name] = [ts.findAncestor(access, ts.isClassLike), nameOf(access.name)];
  if (!owner) return [];
  const initial = owner.members.flatMap((member) =>
    ts.isPropertyDeclaration(member) && keyText(member.name) === name ? (member.initializer ?? []) : [],
  );
  const assigned = accessesOfThis(owner, name).flatMap((one) =>
    isPlainAssignment(one.parent) && one.parent.left === one ? one.parent.right : [],
  );
  return [...initial, ...assigned];
}

const accessesIn = weakMemo((owner: ts.Node) => {
  const nodes = [owner];
  for (const node of nodes) ts.forEachChild(node, (child) => void nodes.push(child));
  const accesses = nodes
    .filter(ts.isPropertyAccessExpression)
    .filter(({ expression }) => expression.kind === SyntaxKind.ThisKeyword);
  return groupBy(accesses, ({ name }): string | undefined => nameOf(name));
});

function accessesOfThis(owner: ts.Node, name: string | undefined): ts.PropertyAccessExpression[] {
  return accessesIn(owner).get(name) ?? [];
}

/** Arguments of the function's calls. Where it is a callback: the call that it is given to. */
function passedTo(parameter: ts.ParameterDeclaration): ts.Expression[] {
  const owner = parameter.parent;
  const ofName = variableNaming(owner)?.references ?? [owner];
  const uses = ts.isMethodDeclaration(owner) ? accessesOfThis(owner.parent, keyText(owner.name)) : ofName;
  return uses.flatMap((use) => {
    const call = callOf(use);
    if (call) return call.arguments[owner.parameters.indexOf(parameter)] ?? [];
    const taker = wrapped(use).parent;
    return ts.isCallExpression(taker) ? taker : [];
  });
}
