import { SyntaxKind, ts } from 'ts-morph';
import { groupBy, weakMemo } from '../../base/collections.js';
import { NARROWER_SCOPE, PROVIDER_DECORATOR } from '../../libraries/request-handlers.js';
import type { ClassFact, StaticMember } from '../../model/facts.js';
import { isModuleRef } from '../../model/refs.js';
import { baseExpression } from '../calls/uses.js';
import type { Naming } from '../names/naming.js';
import { thisContainer } from '../names/this-keyword.js';
import { variableOf, type Variable } from '../scopes/variables.js';
import type { Source } from '../source.js';
import { accessChain, contains, hasModifier, isPrivate, isStatic, keyText, wrapped } from '../syntax/nodes.js';
import type { Mutation } from '../writes/mutations.js';
import { MutatorFinder } from './method-effects.js';

export function classFacts(source: Source, naming: Naming, mutations: readonly Mutation[]): ClassFact[] {
  if (source.outline.classes.length === 0) return [];
  const keywordsByMember = groupBy(source.outline.thisKeywords, thisContainer);
  const mutators = new MutatorFinder(source, naming, mutations, keywordsByMember);

  return source.outline.classes.flatMap(({ node }): ClassFact[] => {
    const key = naming.declaredName(node);
    const variables = variablesNaming(node);
    const name = key ?? variables[0]?.name;
    if (name === undefined) return [];
    const place = source.placeOf(variables[0]?.declaration.name ?? node);
    const fact: ClassFact = {
      name,
      ...place,
      endLine: source.placeAt(node.end).line,
      mutators: key === undefined ? [] : mutators.of(node),
    };
    if (key === undefined) fact.isLocal = true;
    if (source.hasDecorator(node, PROVIDER_DECORATOR) && !NARROWER_SCOPE.test(source.textOf(node)))
      fact.isProvider = true;
    if (node.members.some((member) => /^(clone|copy|equals)$/.test(keyText(member.name) ?? ''))) fact.isValue = true;

    const base = baseExpression(node);
    const baseRef = base && naming.refOf(base);
    if (baseRef !== undefined && isModuleRef(baseRef)) fact.base = baseRef;

    const statics = base ? undefined : staticMembers(node, source);
    if (statics) {
      const keywords = node.members.filter(isStatic).flatMap((member) => keywordsByMember.get(member) ?? []);
      const references = variables.flatMap((variable) => variable.references);
      // A local class that leaves its function may be instantiated anywhere.
      const isLost = key === undefined && references.some(standsAlone);
      if (!isLost && ![...keywords, ...references].some(isTreatedAsClass)) fact.statics = statics;
      if (keywords.some(standsAlone)) fact.leaksThis = true;
    }
    return key !== undefined || fact.statics ? [fact] : [];
  });
}

function variablesNaming(node: ts.ClassLikeDeclaration): Variable[] {
  const { parent } = wrapped(node);
  const names = [ts.isVariableDeclaration(parent) ? parent.name : undefined, node.name];
  return names.flatMap((name) => (name && ts.isIdentifier(name) && variableOf(name)) || []);
}

function standsAlone(node: ts.Node): boolean {
  return accessChain(node) === wrapped(node);
}

function isTreatedAsClass(node: ts.Node): boolean {
  const { parent } = wrapped(node);
  if (ts.isNewExpression(parent)) return contains(parent.expression, node);
  if (ts.isPropertyAccessExpression(parent)) return keyText(parent.name) === 'prototype';
  return ts.isExpressionWithTypeArguments(parent);
}

/** The static members, if the class has some and nothing for an instance to have or do. */
function staticMembers(node: ts.ClassLikeDeclaration, source: Source): StaticMember[] | undefined {
  const isDecorated = (part: ts.Node): boolean => hasModifier(part, SyntaxKind.Decorator);
  if (isDecorated(node) || isMergedWithInterface(node)) return undefined;
  const members = new Map<string, StaticMember>();
  for (const member of node.members) {
    const parameters = (member as Partial<ts.MethodDeclaration>).parameters ?? [];
    if (isDecorated(member) || parameters.some(isDecorated)) return undefined;
    if (!isStatic(member)) {
      if (ts.isSemicolonClassElement(member) || isInertConstructor(member)) continue;
      return undefined;
    }
    if (!member.name) continue;
    const name = keyText(member.name) ?? source.textOf(member.name);
    const kind = ts.isPropertyDeclaration(member) ? 'field' : ts.isAccessor(member) ? 'accessor' : 'method';
    members.set(name, isPrivate(member) ? { name, kind, isPrivate: true } : { name, kind });
  }
  // Compilers turn `static x = 1` into `static { this.x = 1; }`.
  for (const block of node.members.filter(ts.isClassStaticBlockDeclaration)) {
    for (const statement of block.body.statements) {
      const name = /^this\.([\w$]+)\s*=[^=]/.exec(source.textOf(statement))?.[1];
      if (name !== undefined && !members.has(name)) members.set(name, { name, kind: 'field' });
    }
  }
  return members.size > 0 ? [...members.values()] : undefined;
}

/** An empty constructor, or one that only forbids instances. */
function isInertConstructor(member: ts.ClassElement): boolean {
  if (!ts.isConstructorDeclaration(member) || member.parameters.length > 0) return false;
  const forbids = (statement: ts.Statement): boolean => {
    if (ts.isBlock(statement)) return statement.statements.every(forbids);
    if (ts.isIfStatement(statement)) return !statement.elseStatement && forbids(statement.thenStatement);
    return ts.isThrowStatement(statement);
  };
  return !member.body || forbids(member.body);
}

/** An interface of the same name gives the class an instance side. */
const interfacesIn = weakMemo(
  ({ statements }: Partial<ts.Block>) =>
    new Set(statements?.filter(ts.isInterfaceDeclaration).map(({ name }) => keyText(name))),
);

function isMergedWithInterface(node: ts.ClassLikeDeclaration): boolean {
  return interfacesIn(node.parent as Partial<ts.Block>).has(keyText(node.name));
}
