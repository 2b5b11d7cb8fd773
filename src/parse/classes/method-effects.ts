// Which methods of a class change the instance that they are called on.
import { SyntaxKind, ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { changesReceiver } from '../../libraries/calls/look-up.js';
import type { Mutator, ValueShape } from '../../model/facts.js';
import { COMPUTED_KEY, INSTANCE, isBelow, joinRef, stepsOf } from '../../model/refs.js';
import { isCollection, shapeOf } from '../bindings/shapes.js';
import type { Naming } from '../names/naming.js';
import { thisContainer } from '../names/this-keyword.js';
import { variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import {
  accessChain,
  accessedKey,
  callOf,
  contains,
  hasModifier,
  isAccess,
  isFunction,
  isPrivate,
  isStatic,
  keyText,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
import { happensIfUnset, type Mutation } from '../writes/mutations.js';

/** Names that hardly anything but an array has, so that the field's shape need not be known. */
const ARRAY_ONLY_METHODS: ReadonlySet<string> = new Set(['unshift', 'splice', 'pop', 'shift']);

/** A change that a method makes, or a call through which it may make one. */
interface Step {
  node: ts.Node;
  effect?: Mutator['effect'];
  call?: NonNullable<Mutator['delegates']>[number];
}

export class MutatorFinder {
  private readonly mutationsByMember: Map<ts.Node | undefined, Mutation[]>;

  constructor(
    private readonly source: Source,
    private readonly naming: Naming,
    mutations: readonly Mutation[],
    private readonly keywordsByMember: Map<ts.Node | undefined, ts.Node[]>,
  ) {
    const ofInstances = mutations.filter(({ ref }) => isBelow(ref, INSTANCE));
    this.mutationsByMember = groupBy(ofInstances, ({ node }) => thisContainer(node));
  }

  of(node: ts.ClassLikeDeclaration): Mutator[] {
    const fields = this.fieldShapes(node);
    const methods = new Map<string, { member: ts.ClassElement; steps: Step[] }>();
    for (const member of node.members) {
      const name = keyText(member.name);
      if (name === undefined || !isMethod(member)) continue;
      const steps = [...(methods.get(name)?.steps ?? []), ...this.stepsOf(member, fields)];
      methods.set(name, { member, steps });
    }

    const base = node.heritageClauses?.[0]?.types[0]?.expression;
    const extendsCollection = /^(Map|Set|Array)$/.test((base && this.naming.refOf(base)) ?? '');
    const mayBeExtended = hasModifier(node, SyntaxKind.ExportKeyword) || hasModifier(node, SyntaxKind.AbstractKeyword);
    const mutators: Mutator[] = [];
    for (const [name, { member, steps }] of methods) {
      if (isPrivate(member) || (hasModifier(member, SyntaxKind.ProtectedKeyword) && !mayBeExtended)) continue;
      // Calls of the class's own methods are replaced by their steps, so that the first change is found.
      const delegates = new Map<string, NonNullable<Step['call']>>();
      const seen = new Set([name]);
      const pending = steps.toReversed();
      let change: Step | undefined;
      for (let step = pending.pop(); step && !change; step = pending.pop()) {
        const own = step.call && !step.call.of ? methods.get(step.call.method) : undefined;
        if (!step.call) change = step;
        else if (!own && !step.call.of && extendsCollection && changesReceiver(step.call.method))
          change = { node: step.node, effect: 'accumulates' };
        else if (!own) delegates.set(`${step.call.of} ${step.call.method}`, step.call);
        else if (!seen.has(step.call.method)) pending.push(...own.steps.toReversed());
        if (own) seen.add(step.call!.method);
      }
      const isDerived = node.heritageClauses !== undefined;
      const calls = [...delegates.values()].filter((call) => call.of !== undefined || isDerived);
      if (change) mutators.push({ name, ...this.source.placeOf(change.node), effect: change.effect });
      else if (calls.length > 0) mutators.push({ name, ...this.source.placeOf(member.name!), delegates: calls });
    }
    return mutators;
  }

  private fieldShapes(node: ts.ClassLikeDeclaration): Map<string, ValueShape> {
    const shapes = new Map<string, ValueShape>();
    const add = (name: string | undefined, shape: ValueShape | undefined): void => {
      if (name !== undefined && shape && shape.kind !== 'primitive' && shape.kind !== 'nothing' && !shapes.has(name))
        shapes.set(name, shape);
    };
    for (const member of node.members) {
      if (ts.isPropertyDeclaration(member) && !isStatic(member)) {
        add(keyText(member.name), shapeOf(this.naming, member.initializer, member.type));
      } else if (ts.isConstructorDeclaration(member)) {
        for (const { name, initializer, type, modifiers } of member.parameters) {
          if (modifiers) add(keyText(name), shapeOf(this.naming, initializer, type));
        }
        for (const { ref, value } of this.mutationsByMember.get(member) ?? []) {
          const given = value && ts.isIdentifier(value) ? variableOf(value)?.declaration : undefined;
          const shape =
            given && ts.isParameter(given)
              ? shapeOf(this.naming, given.initializer, given.type)
              : shapeOf(this.naming, value);
          add(joinRef(...stepsOf(ref).slice(1)), shape);
        }
      }
    }
    return shapes;
  }

  private stepsOf(member: ts.ClassElement, fields: Map<string, ValueShape>): Step[] {
    const steps: Step[] = [];
    const keywords = this.keywordsByMember.get(member) ?? [];
    for (const mutation of this.mutationsByMember.get(member) ?? []) {
      const effect = this.effectOf(mutation, fields, keywords);
      if (effect) steps.push({ node: mutation.node, effect });
    }
    for (const keyword of keywords) {
      const first = wrapped(keyword).parent;
      const chain = accessChain(keyword);
      const call = callOf(chain);
      const callee = unwrap(chain);
      if (!call || !isAccess(first) || !isAccess(callee)) continue;
      const method = accessedKey(callee);
      const field = fields.get(accessedKey(first) ?? '');
      if (method === undefined) continue;
      if (callee === first) steps.push({ node: call, call: { method } });
      else if (field?.kind === 'new' && unwrap(callee.expression) === first) {
        steps.push({ node: call, call: { method, of: field.callee } });
      }
    }
    return steps.sort((a, b) => a.node.pos - b.node.pos);
  }

  private effectOf(mutation: Mutation, fields: Map<string, ValueShape>, keywords: ts.Node[]): Mutator['effect'] {
    const { ref, how, method, value } = mutation;
    const [, field, ...path] = stepsOf(ref);
    const shape = fields.get(field!);
    if (shape?.kind === 'weak') return undefined;
    if (how === 'call') {
      if (!holdsCollection(shape, path) && !(!shape && ARRAY_ONLY_METHODS.has(method!))) return undefined;
      return method === 'clear' || method === 'fill' ? 'replaces' : 'accumulates';
    }
    // A value that is derived from the instance and kept for next time changes nothing that can be seen.
    const isDerived =
      value && ts.isCallExpression(value) && value.arguments.some(({ kind }) => kind === SyntaxKind.ThisKeyword);
    if (isDerived && happensIfUnset(mutation, this.naming)) return undefined;
    const isKeyed = path.includes(COMPUTED_KEY) && shape?.kind !== 'array';
    const readsOldValue =
      value !== undefined &&
      keywords.some(
        (keyword) => contains(value, keyword) && this.naming.refOf(keyword.parent as ts.Expression) === ref,
      );
    return how !== 'assign' || isKeyed || readsOldValue || happensIfUnset(mutation, this.naming)
      ? 'accumulates'
      : 'replaces';
  }
}

function holdsCollection(shape: ValueShape | undefined, path: string[]): boolean {
  if (shape?.kind !== 'object') return isCollection(shape) && path.every((key) => key === COMPUTED_KEY);
  return path.at(-1) === COMPUTED_KEY || shape.collections?.includes(joinRef(...path)) === true;
}

function isMethod(member: ts.ClassElement): boolean {
  if (isStatic(member)) return false;
  return ts.isPropertyDeclaration(member)
    ? !!member.initializer && isFunction(unwrap(member.initializer))
    : isFunction(member);
}
