// Names what a call calls, also through the values that constructors and factories return.
import { SyntaxKind, ts } from 'ts-morph';
import { memoize } from '../../base/collections.js';
import { isServiceMethod } from '../../libraries/shared-services.js';
import { STATE_GETTER } from '../../libraries/stores.js';
import {
  COMPUTED_KEY,
  INSTANCE,
  isBelow,
  isModuleRef,
  lastStepOf,
  memberRef,
  prototypeRef,
  resultRef,
  type Ref,
} from '../../model/refs.js';
import { initializerOf, sourcesOf } from '../imports/value-sources.js';
import { variableOf } from '../scopes/variables.js';
import { isReassigned } from '../syntax/left-hand-side.js';
import { accessedKey, contains, hasModifier, isAccess, isStatic, keyText, unwrap } from '../syntax/nodes.js';
import type { Mutation } from '../writes/mutations.js';
import type { Naming } from './naming.js';
import { thisContainer } from './this-keyword.js';

/** Builders chain calls without end; what matters here is found within a few. */
const MAX_CHAIN_LENGTH = 4;

export class Callees {
  constructor(
    private readonly naming: Naming,
    private readonly mutations: readonly Mutation[],
    /** Whether a ref starts at an import that may be a package. */
    private readonly mayBePackage: (ref: Ref) => boolean,
  ) {}

  /** `client.connect` on a local `new Client()` is `#0.Client.().connect`. `this.open` is `Db.prototype.open`. */
  of(callee: ts.Expression, depth = 0): Ref | undefined {
    const ref = this.naming.refOf(callee, true);
    if (ref !== undefined) return ref;
    const access = unwrap(callee);
    if (!isAccess(access) || depth > MAX_CHAIN_LENGTH) return undefined;
    const receiver = this.receiverRef(access.expression, depth + 1, isServiceMethod(accessedKey(access) ?? ''));
    return receiver && memberRef(receiver, accessedKey(access) ?? COMPUTED_KEY);
  }

  /** For `client.connect`, where `client` is assigned later: the method of the first thing that a package makes for it. */
  ofAssigned(callee: ts.AccessExpression): Ref | undefined {
    const variable = ts.isIdentifier(callee.expression) ? variableOf(callee.expression) : undefined;
    const values = variable && variable.kind !== 'parameter' && isReassigned(variable) ? sourcesOf(variable) : [];
    const made = values.map((value) => this.receiverRef(value, 1, false)).find((ref) => ref && this.mayBePackage(ref));
    return made && memberRef(made, accessedKey(callee) ?? COMPUTED_KEY);
  }

  /** `mayBeService` if the method that is called on it is one of a shared service, which any getter may hand out. */
  private receiverRef(expression: ts.Expression, depth: number, mayBeService: boolean): Ref | undefined {
    const node = unwrap(expression);
    if (depth > MAX_CHAIN_LENGTH) return undefined;
    if (ts.isAwaitExpression(node)) return this.receiverRef(node.expression, depth, mayBeService);
    if (ts.isNewExpression(node) || ts.isCallExpression(node)) {
      const maker = this.of(node.expression, depth);
      return maker !== undefined &&
        (ts.isNewExpression(node) || this.mayBePackage(maker) || lastStepOf(maker) === STATE_GETTER || mayBeService)
        ? resultRef(maker)
        : undefined;
    }
    if (ts.isIdentifier(node)) {
      const variable = variableOf(node);
      const value = initializerOf(node);
      return value && (variable!.kind === 'const' || !isReassigned(variable!))
        ? this.receiverRef(value, depth + 1, mayBeService)
        : undefined;
    }

    const ref = this.naming.refOf(node);
    if (ref !== INSTANCE && !(ref !== undefined && isBelow(ref, INSTANCE) && isAccess(node))) return undefined;
    const owner = thisContainer(node)?.parent;
    if (!owner || !ts.isClassLike(owner)) return undefined;
    const className = this.naming.declaredName(owner);
    if (ref === INSTANCE) return className && prototypeRef(className);
    const value = this.fieldValuesOf(owner).get(ref);
    return value ? this.receiverRef(value, depth + 1, mayBeService) : this.injectedRef(owner, lastStepOf(ref));
  }

  /** `constructor(private users: Users)` in a decorated class, which a container fills by the type. */
  private injectedRef(owner: ts.ClassLikeDeclaration, field: string): Ref | undefined {
    const parameters = hasModifier(owner, SyntaxKind.Decorator)
      ? owner.members.find(ts.isConstructorDeclaration)?.parameters
      : undefined;
    const type = parameters?.find(({ name }) => keyText(name) === field)?.type;
    const name = type && ts.isTypeReferenceNode(type) ? keyText(type.typeName) : undefined;
    const variable = name === undefined ? undefined : this.naming.source.outline.moduleScope.own(name);
    const maker = variable && this.naming.variableRef(variable);
    return maker && resultRef(maker);
  }

  /** What each field is first made with. */
  private readonly fieldValuesOf = memoize((owner: ts.ClassLikeDeclaration) => {
    const values = new Map<Ref, ts.Expression>();
    const add = (ref: Ref, value: ts.Expression | undefined): void => {
      const isMade = value && (ts.isNewExpression(value) || ts.isCallExpression(value) || ts.isAwaitExpression(value));
      if (isMade && !values.has(ref)) values.set(ref, value);
    };
    for (const member of owner.members) {
      if (ts.isPropertyDeclaration(member) && !isStatic(member))
        add(memberRef(INSTANCE, keyText(member.name) ?? ''), member.initializer);
    }
    for (const { ref, node, value } of this.mutations) if (contains(owner, node) && !isModuleRef(ref)) add(ref, value);
    return values;
  });
}
