import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate, groupBy, unique } from '../../base/collections.js';
import { HTTP_METHODS, REMOTE_CALLS } from '../../libraries/clients.js';
import { isServiceMethod } from '../../libraries/shared-services.js';
import type { Site, Use } from '../../model/facts.js';
import {
  COMPUTED_KEY,
  EXPORTS,
  hasKeyStartingWith,
  isImportRef,
  isMethodRef,
  isWholeImport,
  lastStepOf,
  memberRef,
  type Ref,
} from '../../model/refs.js';
import type { Bindings } from '../bindings/bindings.js';
import type { Naming } from '../names/naming.js';
import type { Source } from '../source.js';
import { accessChain, accessedKey, isAccess, isFunction, keyText, unwrap, wrapped } from '../syntax/nodes.js';
import type { Context } from '../timing/contexts.js';
import type { OriginFinder } from '../timing/origins.js';
import { catchesFailure } from '../timing/promises.js';
import type { NamedCall } from './named-calls.js';
import { isConditional, isOwnPath, isSkippedOnImport, keeperOf, writtenName } from './top-level-details.js';

export function useFacts(
  source: Source,
  naming: Naming,
  bindings: Bindings,
  calls: readonly NamedCall[],
  writes: readonly Site[],
  origins: OriginFinder,
): Use[] {
  const uses: Use[] = [];
  // Calls are kept apart by function, so that they form a call graph.
  const merged = new Map<Context | undefined, Map<string, Use>>();
  const add = (ref: Ref, how: Use['how'], node: ts.Node, context?: Context, details?: Partial<Use>): Use => {
    const ofContext = getOrCreate(merged, context, () => new Map<string, Use>());
    const key = details
      ? `${ref} ${how} ${details.keptIn} ${details.readsOwnFile} ${details.notOnImport} ${details.signs?.join()}`
      : `${ref} ${how}`;
    let use = ofContext.get(key);
    if (use) {
      use.count = (use.count ?? 1) + 1;
    } else {
      use = { ref, how, ...source.placeOf(node), ...context, ...details, isConditional: context && true };
      ofContext.set(key, use);
      uses.push(use);
    }
    return use;
  };

  for (const call of callsOfConsequence(calls, writes)) {
    const { node } = call.site;
    const use = add(
      call.ref,
      ts.isNewExpression(node) ? 'new' : 'call',
      node,
      call.context,
      detailsOf(call, source, naming),
    );
    notePassing(use, call, source, origins);
    if (ts.isCallExpression(node) && node.questionDotToken) use.isOptional = true;
    if (use.isConditional && !isConditional(node)) use.isConditional = undefined;
  }
  for (const { node } of source.outline.classes) {
    const base = baseExpression(node);
    // A class that is given to a mixin is extended by it.
    for (const parts = base ? [base] : []; parts.length > 0;) {
      const part = unwrap(parts.pop()!);
      const ref = naming.refOf(part, true);
      if (ts.isCallExpression(part)) parts.push(...part.arguments);
      else if (ref !== undefined) add(ref, 'extend', part);
    }
  }
  for (const variable of source.outline.moduleVariables) {
    const ref = naming.variableRef(variable);
    const binding = bindings.get(ref ?? '');
    if (!isImportRef(ref ?? '') && binding?.kind !== 'class' && binding?.value?.kind !== 'alias') continue;
    for (const reference of variable.references) {
      for (const read of readsThrough(reference, naming)) add(read, 'read', reference);
    }
    for (const key of (isWholeImport(ref ?? '') && source.component?.membersOf(variable.name)) || [])
      add(key === undefined ? ref! : memberRef(ref!, key), 'read', variable.declaration);
  }
  return uses;
}

function notePassing(
  use: Use,
  { site: { node, callee, name = '', isMethod } }: NamedCall,
  source: Source,
  origins: OriginFinder,
): void {
  if (ts.isTaggedTemplateExpression(node) || use.atLoad) return;
  if (!node.arguments?.length) use.isBare = true;
  if ((REMOTE_CALLS.test(name) || HTTP_METHODS.test(name)) && (use.isCaught ?? !use.count))
    use.isCaught = ts.findAncestor(node, (above) => (isFunction(above) ? 'quit' : catchesFailure(above))) && true;
  if (isMethod && isServiceMethod(name) && !source.textOf(node).includes('no-cache'))
    use.receiver = writtenName((callee as ts.AccessExpression).expression);
  const passes = (node.arguments ?? []).map((argument) => origins.of(argument, node) ?? null);
  const hasOrigins = passes.some(Boolean);
  if ((hasOrigins || use.receiver) && isMethod && isOnField(callee as ts.AccessExpression)) use.isOnField = true;
  if (!hasOrigins) return;
  // Equal calls are merged, so their arguments are too.
  use.passes = passes.map((now, index) => {
    const before = use.passes?.[index];
    if (!before || !now) return before ?? now;
    return {
      parameters: unique([...(before.parameters ?? []), ...(now.parameters ?? [])]),
      request: before.request ?? now.request,
      calls: before.calls ?? now.calls,
    };
  });
}

function isOnField({ expression }: ts.AccessExpression): boolean {
  const receiver = unwrap(expression);
  return isAccess(receiver) && receiver.expression.kind === SyntaxKind.ThisKeyword;
}

function isTopLevel({ within, nested }: Context): boolean {
  return within === undefined && !nested;
}

function detailsOf(
  { site: { node, callee }, ref, context, signs }: NamedCall,
  source: Source,
  naming: Naming,
): Partial<Use> | undefined {
  if (!isTopLevel(context) && !signs && !hasKeyStartingWith(ref, 'read')) return undefined;
  const path = ts.isCallExpression(node) ? node.arguments[0] : undefined;
  const readsOwnFile = (path && isOwnPath(path, source)) || undefined;
  if (!isTopLevel(context)) return { readsOwnFile, signs };
  return {
    text: writtenName(callee),
    keptIn: keeperOf(node, naming),
    notOnImport: isSkippedOnImport(node, source) || undefined,
    readsOwnFile,
    signs,
  };
}

/**
 * Calls among a file's own functions and methods are the bulk of all calls. They matter only as steps towards a
 * write, another file, a package or a global, or where they are made at load or in a request.
 */
function callsOfConsequence(calls: readonly NamedCall[], writes: readonly Site[]): NamedCall[] {
  const isStep = ({ context }: NamedCall): boolean => !context.nested || isMethodRef(context.within);
  const leadsOut = ({ ref, reach }: NamedCall): boolean => reach === 'foreign' || isImportRef(ref);
  const consequential = new Set([
    ...writes.map(({ within }) => within),
    ...calls.filter(leadsOut).map(({ context }) => context.within),
  ]);
  // Instances and module-level values may lead anywhere.
  for (const { reach, site, context } of calls) {
    if (reach === 'other' && !isMethodRef(context.within) && (site.isMethod || ts.isNewExpression(site.node)))
      consequential.add(context.within);
  }
  const callers = groupBy(
    calls.filter((call) => call.reach === 'own' && isStep(call)),
    ({ ref }) => ref,
  );
  for (const name of consequential)
    for (const { context } of callers.get(name ?? '') ?? []) consequential.add(context.within);

  return calls.filter((call) => {
    const { reach, ref, context } = call;
    if (reach !== 'own' || isTopLevel(context) || context.inRequest) return true;
    if (context.atRender && consequential.has(ref)) return true;
    return isStep(call) && (consequential.has(ref) || lastStepOf(context.within!) === 'constructor');
  });
}

export function baseExpression(node: ts.ClassLikeDeclaration): ts.Expression | undefined {
  return node.heritageClauses?.find((clause) => clause.token === SyntaxKind.ExtendsKeyword)?.types[0]?.expression;
}

/** What a reference reads, unless it is called, extended or only exported. */
function readsThrough(reference: ts.Identifier, naming: Naming): Ref[] {
  const chain = accessChain(reference) as ts.Expression;
  const { parent } = chain;
  const isCallee = (ts.isCallExpression(parent) || ts.isNewExpression(parent)) && parent.expression === chain;
  const isTag = ts.isTaggedTemplateExpression(parent) && parent.tag === chain;
  if (isCallee || isTag || ts.isExpressionWithTypeArguments(parent) || isExported(chain, naming)) return [];
  const ref = naming.refOf(chain);
  if (ref === undefined) return [];
  if (!ts.isVariableDeclaration(parent) || !ts.isObjectBindingPattern(parent.name)) return [ref];
  return parent.name.elements.map((element) =>
    memberRef(ref, (!element.dotDotDotToken && keyText(element.propertyName ?? element.name)) || COMPUTED_KEY),
  );
}

function isExported(value: ts.Node, naming: Naming): boolean {
  const { parent } = value;
  if (ts.isExportSpecifier(parent) || ts.isExportAssignment(parent)) return true;
  const isProperty = ts.isShorthandPropertyAssignment(parent) || ts.isPropertyAssignment(parent);
  const assignment = isProperty ? wrapped(parent.parent).parent : parent;
  if (!ts.isBinaryExpression(assignment) || assignment.left === value) return false;
  const target = unwrap(assignment.left);
  const holder = isAccess(target) && accessedKey(target) !== 'exports' && !isProperty ? target.expression : target;
  return naming.refOf(holder) === EXPORTS;
}
