// The circumstances of a write, which tell one kind of state or patch from another.
import { SyntaxKind, ts } from 'ts-morph';
import { SESSION_METHODS } from '../../libraries/clients.js';
import type { Write } from '../../model/facts.js';
import { COMPUTED_KEY, endsWithSteps, isMember, lastStepOf, rootOf, withoutGlobalObject } from '../../model/refs.js';
import { isPrimitive } from '../bindings/shapes.js';
import { writtenName } from '../calls/top-level-details.js';
import { initializerOf } from '../imports/value-sources.js';
import type { Naming } from '../names/naming.js';
import { variableOf } from '../scopes/variables.js';
import { guardsOf, isNothing, meansUnset } from '../syntax/guards.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessedKey,
  calledMethod,
  contains,
  isAccess,
  isFunction,
  isPlainAssignment,
  unwrap,
  wrapped,
  accessRoot,
} from '../syntax/nodes.js';
import { isSuspendable, ownerOf } from '../timing/at-load.js';
import { settlingBefore } from '../timing/promises.js';
import { happensIfUnset, type Mutation } from './mutations.js';

const MAX_PROBE_LENGTH = 1000;
const MAX_STATEMENTS_TO_UNDO = 20;
const COMPARISONS: ReadonlySet<SyntaxKind> = new Set([
  SyntaxKind.EqualsEqualsEqualsToken,
  SyntaxKind.ExclamationEqualsEqualsToken,
]);

/** `isOwn` if the target is declared in this file. */
export function detailsOf(mutation: Mutation, naming: Naming, isOwn: boolean): Partial<Write> {
  const { value, node, how } = mutation;
  const details: Partial<Write> = {};
  if (happensIfUnset(mutation, naming)) details.ifUnset = true;
  if (value && isMadeOnTheSpot(value)) details.creates = true;
  if (fillsOnMiss(mutation)) details.fillsOnMiss = true;
  const stored = value ? [value] : ts.isCallExpression(node) ? node.arguments : [];
  if (stored.some((part) => mentionsParameter(part, 0)) && !(details.ifUnset && usesThemWhenSet(mutation)))
    details.usesArguments = true;
  if (value && isNothing(unwrap(value))) details.isEmptying = true;
  const after =
    details.isEmptying || how === 'delete' || mutation.method === 'delete' ? settlingBefore(node) : undefined;
  if (after) details.after = after;
  if (isUndone(mutation)) details.isUndone = true;
  const isGuardedBy = (test: (condition: ts.Expression) => boolean): boolean =>
    guardsOf(node).some(({ condition }) => test(condition));
  if (details.ifUnset && isGuardedBy((part) => mentionsParameter(part, 0) || comparesMemberOf(mutation.target, part)))
    details.comparesArguments = true;
  if (value && ts.isIdentifier(mutation.target)) {
    if (isReadBack(node, mutation.target)) details.isReadBack = true;
    if (isGuardedBy((part) => mentionsRootOf(mutation.target, part)) && !details.isEmptying) details.isRefill = true;
  }
  if (value && opensSession(value)) details.opensSession = true;
  if (isKeptInside(mutation)) details.isKeptInside = true;
  if (details.isKeptInside && isGuardedBy(comparesWithLast)) details.comparesArguments = true;
  if (details.isKeptInside && isReadOnlyOnDemand(mutation.target as ts.Identifier)) details.isReadOnlyOnDemand = true;
  if (isOwn || how === 'call') return details;

  details.text = writtenTarget(mutation);
  if (value && (isPrimitive(unwrap(value)) || writtenName(value).includes('.env.'))) details.isSetting = true;
  if (value && isFunctionValue(value)) details.isFunction = true;
  if (
    details.ifUnset ||
    isFeatureTested(mutation, naming) ||
    isBehindProbe(mutation, naming) ||
    (!details.isFunction && (isReadFirst(mutation, naming) || isReloadSlot(mutation, naming)))
  )
    details.isPolyfill = true;
  return details;
}

/** The branch for a value that is there already applies the arguments to it, or makes its result from them. */
function usesThemWhenSet({ node, target }: Mutation): boolean {
  const joinsThem = (part: ts.Node): boolean =>
    ts.isBlock(part)
      ? part.statements.some(joinsThem)
      : mentionsParameter(part, 0) && (ts.isReturnStatement(part) || mentionsRootOf(target, part));
  return guardsOf(node).some(({ condition: { parent } }) => {
    const other =
      ts.isIfStatement(parent) && (contains(parent.thenStatement, node) ? parent.elseStatement : parent.thenStatement);
    return !!other && joinsThem(other);
  });
}

function mentionsRootOf(target: ts.Expression, part: ts.Node): boolean {
  const root = accessRoot(target);
  const variable = ts.isIdentifier(root) ? variableOf(root) : undefined;
  const mentions = (node: ts.Node): boolean =>
    ts.isIdentifier(node) ? variableOf(node) === variable : (ts.forEachChild(node, mentions) ?? false);
  return !variable || mentions(part);
}

/** `current = next; try { return run(); } finally { current = previous; }` */
function isUndone({ node, target, how }: Mutation): boolean {
  const owner = how === 'assign' && ts.isIdentifier(target) ? ownerOf(node) : undefined;
  if (!owner || isSuspendable(owner)) return false;
  const putsBack = (statement: ts.Node): boolean => {
    if (ts.isTryStatement(statement)) return statement.finallyBlock?.statements.some(putsBack) ?? false;
    const write = ts.isExpressionStatement(statement) ? statement.expression : statement;
    const isOfTarget = isPlainAssignment(write) && ts.isIdentifier(write.left) && mentionsRootOf(target, write.left);
    return isOfTarget && write !== node && !mentionsParameter(write.right, 0) && !mentionsRootOf(target, write.right);
  };
  const returns = (part: ts.Node): boolean =>
    ts.isReturnStatement(part) || (!isFunction(part) && (ts.forEachChild(part, returns) ?? false));
  let mayHaveLeft = false;
  for (let child = node; child !== owner; child = child.parent) {
    const { parent } = child;
    if (ts.isTryStatement(parent) && parent.finallyBlock !== child && putsBack(parent)) return true;
    const statements: readonly ts.Node[] = ts.isBlock(parent) ? parent.statements : [];
    const next = statements.indexOf(child) + 1;
    for (const statement of statements.slice(next, next + MAX_STATEMENTS_TO_UNDO)) {
      if (!mayHaveLeft && putsBack(statement)) return true;
      mayHaveLeft ||= returns(statement);
    }
  }
  return false;
}

function isReadBack(write: ts.Node, name: ts.Identifier): boolean {
  const owner = ownerOf(write);
  const read = owner && variableOf(name)?.references.findLast((use) => use.pos >= write.end && use.end <= owner.end);
  const waits = (part: ts.Node): boolean =>
    part.end > write.end &&
    part.pos < read!.pos &&
    (((ts.isAwaitExpression(part) || isFunction(part)) && part.pos >= write.end) ||
      (ts.forEachChild(part, waits) ?? false));
  return !!read && !isAssignmentTarget(read) && waits(owner);
}

function writtenTarget({ target, method, ref }: Mutation): string {
  const key = lastStepOf(ref);
  return method === undefined || key === COMPUTED_KEY ? writtenName(target) : `${writtenName(target)}.${key}`;
}

function isFunctionValue(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  const variable = ts.isIdentifier(value) ? variableOf(value) : undefined;
  return isFunction(initializerOf(value) ?? value) || ts.isClassExpression(value) || variable?.kind === 'function';
}

/** Under `if (typeof fetch === 'undefined')`, `if (!('at' in Array.prototype))` and the like. */
function isFeatureTested({ node, ref }: Mutation, naming: Naming): boolean {
  const bareRef = withoutGlobalObject(ref);
  const isFeature = (tested: ts.Expression): boolean => {
    if (ts.isBinaryExpression(tested)) return naming.refOf(tested.right) !== undefined;
    const name = naming.refOf(tested);
    if (name === undefined) return false;
    const bareName = withoutGlobalObject(name);
    // One missing global often stands for its family: fetch for Headers and Request.
    const isGlobalFamily = bareRef !== ref && !isMember(bareName) && (bareName !== name || isGlobal(tested));
    return rootOf(bareName) === rootOf(bareRef) || endsWithSteps(ref, name) || isGlobalFamily;
  };
  return guardsOf(node, true).some((guard) => meansUnset(guard, isFeature));
}

/** Under a condition that calls or names something which looks for the feature. */
function isBehindProbe({ node, ref }: Mutation, { source }: Naming): boolean {
  const looksForIt = (part: ts.Node): boolean => {
    if (!ts.isIdentifier(part)) return ts.forEachChild(part, looksForIt) ?? false;
    const variable = variableOf(part);
    if (!variable || variable.kind === 'import') return false;
    const text = variable.kind === 'parameter' ? '' : source.textOf(variable.declaration).slice(0, MAX_PROBE_LENGTH);
    return (
      !contains(variable.declaration, node) &&
      /\btypeof\b|\bin\b|\btry\b|!!/.test(text) &&
      text.split(/[^\w$]+/).includes(lastStepOf(ref))
    );
  };
  return guardsOf(node, true).some(({ condition }) => looksForIt(condition));
}

/** `const db = holder.db ?? new Db()`, then `holder.db = db`: a slot that outlives hot reload. */
function isReadFirst({ target, value }: Mutation, { source }: Naming): boolean {
  if (!value) return false;
  const initializer = initializerOf(value);
  const first = initializer ? unwrap(initializer) : value;
  const read = ts.isBinaryExpression(first)
    ? first.left
    : ts.isConditionalExpression(first)
      ? first.condition
      : undefined;
  return read !== undefined && source.textOf(read) === source.textOf(target);
}

/** The same, where the slot is filled only under a condition and looked at elsewhere in the file. */
function isReloadSlot({ node, target }: Mutation, { source }: Naming): boolean {
  const slot = source.textOf(target);
  return guardsOf(node, true).length > 0 && [' ||', ' ??'].some((fallback) => source.code.includes(slot + fallback));
}

function comparesMemberOf(variable: ts.Expression, part: ts.Node): boolean {
  const isMemberOfIt = (side: ts.Expression): boolean =>
    isAccess(side) &&
    ts.isIdentifier(side.expression) &&
    ts.isIdentifier(variable) &&
    variableOf(side.expression) === variableOf(variable);
  return compares(part, isMemberOfIt);
}

/** `key !== lastKey` */
function comparesWithLast(condition: ts.Node): boolean {
  return compares(
    condition,
    (side, other) =>
      ts.isIdentifier(side) &&
      variableOf(side)?.kind === 'let' &&
      variableOf(side)!.key !== undefined &&
      mentionsParameter(other, 0),
  );
}

function compares(part: ts.Node, test: (side: ts.Expression, other: ts.Expression) => boolean): boolean {
  const isComparison = ts.isBinaryExpression(part) && COMPARISONS.has(part.operatorToken.kind);
  return (
    (isComparison && (test(part.left, part.right) || test(part.right, part.left))) ||
    (ts.forEachChild(part, (child) => compares(child, test)) ?? false)
  );
}

function isKeptInside({ node, target }: Mutation): boolean {
  const variable = ts.isIdentifier(target) ? variableOf(target) : undefined;
  const holder = variable && ts.findAncestor(node, (above) => isFunction(above) && ownerOf(above.parent) === undefined);
  return (
    !!holder && variable.references.every((reference) => contains(holder, reference) || isAssignmentTarget(reference))
  );
}

/** `if (!value) return last;` in a function that is both getter and setter. */
function isReadOnlyOnDemand(name: ts.Identifier): boolean {
  const isArgument = (tested: ts.Node): boolean => ts.isIdentifier(tested) && variableOf(tested)?.kind === 'parameter';
  const reads = variableOf(name)!.references.filter((reference) => !isAssignmentTarget(reference));
  return reads.length > 0 && reads.every((read) => guardsOf(read).some((guard) => meansUnset(guard, isArgument)));
}

function isGlobal(node: ts.Expression): boolean {
  return ts.isIdentifier(node) && !variableOf(node);
}

function opensSession(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  if (ts.isAwaitExpression(value)) return opensSession(value.expression);
  return ts.isCallExpression(value) && SESSION_METHODS.test(calledMethod(value) ?? '');
}

/** Looks through local constants, but not at the parameters of functions inside the value. */
export function mentionsParameter(part: ts.Node, depth: number): boolean {
  if (!ts.isIdentifier(part)) {
    return !isFunction(part) && (ts.forEachChild(part, (child) => mentionsParameter(child, depth)) ?? false);
  }
  const variable = variableOf(part);
  if (!variable || variable.key !== undefined || variable.declaration.name === part) return false;
  if (variable.kind === 'parameter') return variable.scope.node.kind !== SyntaxKind.CatchClause;
  const declaration = ts.findAncestor(variable.declaration, ts.isVariableDeclaration);
  return (
    depth < 2 &&
    variable.kind === 'const' &&
    !!declaration?.initializer &&
    mentionsParameter(declaration.initializer, depth + 1)
  );
}

function readsByKey(table: ts.Identifier): boolean {
  const { parent } = wrapped(table);
  if (ts.isElementAccessExpression(parent)) return !isAssignmentTarget(parent);
  return isAccess(parent) ? ['get', 'has'].includes(accessedKey(parent) ?? '') : ts.isBinaryExpression(parent);
}

function isMadeOnTheSpot(expression: ts.Expression): boolean {
  const value = unwrap(expression);
  if (ts.isAwaitExpression(value)) return isMadeOnTheSpot(value.expression);
  if (ts.isBinaryExpression(value)) return isMadeOnTheSpot(value.right);
  if (ts.isConditionalExpression(value)) return isMadeOnTheSpot(value.whenTrue) || isMadeOnTheSpot(value.whenFalse);
  return ts.isCallExpression(value) || ts.isNewExpression(value) || ts.isObjectLiteralExpression(value);
}

/** A look-up that comes first and a value that the function works out itself make a cache, not a registry. */
function fillsOnMiss({ node, target, method, value }: Mutation): boolean {
  const access = unwrap(target);
  const isKeyed = ts.isElementAccessExpression(access) && value !== undefined;
  const table = isKeyed ? unwrap(access.expression) : method === 'set' ? access : undefined;
  const stored = isKeyed ? value : (node as ts.CallExpression).arguments?.[1];
  if (!table || !stored || !ts.isIdentifier(table)) return false;
  if (ts.isIdentifier(stored) && variableOf(stored)?.kind === 'parameter') return false;
  if (ts.isArrayLiteralExpression(stored)) return false;
  const owner = ownerOf(node);
  const isLookUp = (reference: ts.Identifier): boolean =>
    reference === table
      ? isKeyed && !isPlainAssignment(node)
      : reference.pos < node.pos && readsByKey(reference) && ownerOf(reference) === owner;
  return variableOf(table)?.references.some(isLookUp) ?? false;
}
