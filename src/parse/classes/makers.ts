// Functions that make objects with state, as classes do: constructor functions, and factories with a closure.
import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate, unique, weakMemo } from '../../base/collections.js';
import { changesReceiver } from '../../libraries/calls/look-up.js';
import type { ClassFact, Mutator } from '../../model/facts.js';
import { INSTANCE, isBelow, isModuleRef, splitMethodRef } from '../../model/refs.js';
import { isCollection, shapeOf } from '../bindings/shapes.js';
import { initializerOf } from '../imports/value-sources.js';
import type { Naming } from '../names/naming.js';
import { thisContainer } from '../names/this-keyword.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { isFunction, isPlainAssignment, keyText, unwrap, type FunctionNode, accessRoot } from '../syntax/nodes.js';
import { enclosingOwner, variableNaming, type Owner } from '../timing/at-load.js';
import { mentionsParameter } from '../writes/circumstances.js';
import type { Mutation } from '../writes/mutations.js';

export function makerFacts(source: Source, naming: Naming, mutations: readonly Mutation[]): ClassFact[] {
  const mutatorsOf = new Map<FunctionNode, Mutator[]>();
  const add = (maker: FunctionNode, name: string, node: ts.Node): void => {
    const mutators = getOrCreate(mutatorsOf, maker, () => []);
    let mutator = mutators.find((other) => other.name === name);
    if (!mutator) mutators.push((mutator = { name, ...source.placeOf(node), effect: 'accumulates' }));
    const isSetting = isPlainAssignment(node) && !ts.isElementAccessExpression(node.left);
    if (isSetting && mentionsParameter(node.right, 0)) mutator.keepsArgument = true;
  };
  const own = new Set(
    mutations.filter(({ ref }) => isModuleRef(ref) || isBelow(ref, INSTANCE)).map(({ node }) => node),
  );
  for (const { node, target, isCall } of changesIn(source)) {
    const root = accessRoot(target);
    if (own.has(node)) continue;
    const found =
      root.kind === SyntaxKind.ThisKeyword
        ? onPrototype(root, naming)
        : ts.isIdentifier(root)
          ? inClosure(root, isCall, naming)
          : undefined;
    for (const method of found?.methods ?? []) add(found!.maker, method, node);
  }
  return [...mutatorsOf].flatMap(([maker, mutators]): ClassFact[] => {
    const name = naming.declaredName(maker);
    return name === undefined
      ? []
      : [{ name, ...source.placeOf(maker), endLine: source.placeAt(maker.end).line, isFunction: true, mutators }];
  });
}

interface Found {
  maker: FunctionNode;
  methods: string[];
}

function changesIn({ outline }: Source): { node: ts.Node; target: ts.Expression; isCall: boolean }[] {
  const assignments = outline.mutations.flatMap((node) => {
    const target = ts.isBinaryExpression(node) ? node.left : (node as ts.PrefixUnaryExpression).operand;
    return target ? { node, target, isCall: false } : [];
  });
  const calls = outline.calls.filter(({ isMethod, name = '' }) => isMethod && changesReceiver(name));
  return [
    ...assignments,
    ...calls.map(({ node, callee }) => ({ node, target: (callee as ts.AccessExpression).expression, isCall: true })),
  ];
}

/** `this` in `Cart.prototype.add = function () {}` */
function onPrototype(keyword: ts.Node, naming: Naming): Found | undefined {
  const member = thisContainer(keyword);
  const [owner = '', method] = splitMethodRef((member && naming.declaredName(member)) ?? '');
  const maker = method === undefined ? undefined : naming.source.outline.moduleScope.own(owner)?.declaration;
  return maker && ts.isFunctionDeclaration(maker) ? { maker, methods: [method!] } : undefined;
}

/** A local of a function, changed by a method of the object that the function returns. */
function inClosure(name: ts.Identifier, isCall: boolean, naming: Naming): Found | undefined {
  const variable = variableOf(name);
  const declaration = variable && variable.key === undefined ? variable.declaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  const maker = enclosingOwner(declaration);
  let member = enclosingOwner(name);
  if (!maker || member === maker || !isFunction(maker)) return undefined;
  if (isCall && !isCollection(shapeOf(naming, declaration.initializer, declaration.type))) return undefined;
  while (member && enclosingOwner(member) !== maker) member = enclosingOwner(member);
  return member && naming.declaredName(maker) !== undefined ? { maker, methods: methodsThatRun(member) } : undefined;
}

/** Those of the object that the member's owner returns. A bundle's closure has thousands of members and changes. */
const methodsThatRun = weakMemo((member: Owner): string[] => {
  const object = returnedObject(enclosingOwner(member) as FunctionNode);
  if (!object) return [];
  // The change may be made by a helper that the method calls.
  const users = new Set([member]);
  for (const user of users) for (const caller of callersOf(user)) users.add(caller);
  const holders = new Set([...users].flatMap(holdersOf));
  return object.properties.filter((property) => holders.has(property)).flatMap(({ name }) => keyText(name) ?? []);
});

/** The functions beside it that mention it. */
const callersOf = weakMemo((user: Owner): Owner[] => {
  const maker = enclosingOwner(user);
  const callerAt = (use: ts.Node): Owner | undefined =>
    ts.findAncestor(use, (above): above is FunctionNode => isFunction(above) && enclosingOwner(above) === maker);
  return unique((variableNaming(user)?.references ?? []).flatMap((use) => callerAt(use) ?? []));
});

/** The properties of object literals that it stands in, or that name it. */
const holdersOf = weakMemo((user: Owner): ts.Node[] => {
  const nodes = (variableNaming(user)?.references ?? []).map(({ parent }) => parent);
  for (let node: ts.Node = user; node.parent; node = node.parent) nodes.push(node);
  return nodes.filter(({ parent }) => ts.isObjectLiteralExpression(parent));
});

function returnedObject({ body }: FunctionNode): ts.ObjectLiteralExpression | undefined {
  const last = body && ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement) : undefined;
  const result = last?.expression && unwrap(last.expression);
  const value = result && unwrap(initializerOf(result) ?? result);
  return value && ts.isObjectLiteralExpression(value) ? value : undefined;
}
