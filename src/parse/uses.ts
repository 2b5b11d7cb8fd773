import { SyntaxKind, ts } from 'ts-morph';
import { groupBy } from '../collections.js';
import type { Bindings } from './bindings.js';
import { Callees } from './callees.js';
import { isConditional, isOwnPath, isSkippedOnImport, keeperOf, writtenName } from './coupling/load-calls.js';
import type { ImportFact, Ref, Use } from './facts.js';
import type { Mutation } from './mutations.js';
import { isModuleRef, type Naming } from './naming.js';
import { accessChain, accessedKey, isAccess, keyText, unwrap, wrapped } from './nodes.js';
import { COMPUTED_KEY, importIndexOf, memberRef, rootOf } from './refs.js';
import type { Source } from './source.js';

/** The globals whose calls matter to a rule. */
const NOTED_GLOBALS =
  /^((globalThis|window|self|global)\.)?(set(Interval|Timeout)|fetch|WebSocket|EventSource|XMLHttpRequest|(Shared)?Worker|BroadcastChannel|indexedDB\.open|(Bun|Deno)\.\w+)$|^exports\./;

export function useFacts(
  source: Source,
  naming: Naming,
  bindings: Bindings,
  imports: readonly ImportFact[],
  mutations: readonly Mutation[],
): Use[] {
  const mayBePackage = (ref: Ref): boolean => imports[importIndexOf(ref) ?? -1]?.specifier.startsWith('.') === false;
  const callees = new Callees(naming, mutations, mayBePackage);
  const uses = new Map<string, Use>();
  const add = (ref: Ref, how: Use['how'], node: ts.Node, context?: Partial<Use>): void => {
    // Calls are kept apart by function, so that they form a call graph.
    const key = context
      ? `${ref} ${how} ${context.within} ${context.nested} ${context.inRequest} ${context.keptIn} ${context.readsOwnFile} ${context.notOnImport}`
      : ref;
    const known = uses.get(key);
    if (!known) return void uses.set(key, { ref, how, ...source.placeOf(node), ...context });
    known.count = (known.count ?? 1) + 1;
    if (known.isConditional && !context?.isConditional) known.isConditional = undefined;
  };

  for (const call of source.outline.calls) {
    const callee = ts.isTaggedTemplateExpression(call) ? call.tag : call.expression;
    const ref = callees.of(callee);
    if (ref === undefined || !(ref.startsWith('#') || bindings.get(rootOf(ref)) || NOTED_GLOBALS.test(ref))) continue;
    const context: Partial<Use> = naming.addContext({}, call);
    if (context.within === undefined && !context.nested) {
      context.text = writtenName(callee);
      context.keptIn = keeperOf(call, naming);
      if (isSkippedOnImport(call, source)) context.notOnImport = true;
    }
    if (isConditional(call)) context.isConditional = true;
    const path =
      (context.text !== undefined || ref.includes('.read')) && ts.isCallExpression(call)
        ? call.arguments[0]
        : undefined;
    if (path && isOwnPath(path, source)) context.readsOwnFile = true;
    add(ref, ts.isNewExpression(call) ? 'new' : 'call', call, context);
  }
  for (const { node } of source.outline.classes) {
    const base = baseExpression(node);
    const ref = base && naming.refOf(base);
    if (ref !== undefined && isModuleRef(ref)) add(ref, 'extend', base!, {});
  }
  for (const variable of source.outline.moduleVariables) {
    const ref = naming.variableRef(variable);
    const binding = bindings.get(ref ?? '');
    if (!ref?.startsWith('#') && binding?.kind !== 'class' && binding?.value?.kind !== 'alias') continue;
    for (const reference of variable.references) {
      for (const read of readsThrough(reference, naming)) add(read, 'read', reference);
    }
  }
  return withoutIdleMethodCalls([...uses.values()], mayBePackage);
}

/**
 * Calls from one method to another are the bulk of all calls. They are kept where a constructor makes them, or where
 * they lead to a package or a global, which is where resources are opened.
 */
function withoutIdleMethodCalls(uses: Use[], mayBePackage: (ref: Ref) => boolean): Use[] {
  const isMethodCall = ({ ref, within }: Use): boolean =>
    ref.includes('.prototype.') && within?.includes('.prototype.') === true;
  const reachOut = new Set(
    uses.filter(({ ref }) => mayBePackage(ref) || NOTED_GLOBALS.test(ref)).map(({ within }) => within),
  );
  const callers = groupBy(uses.filter(isMethodCall), ({ ref }) => ref);
  for (const method of reachOut) for (const { within } of callers.get(method ?? '') ?? []) reachOut.add(within);
  return uses.filter(
    (use) => !isMethodCall(use) || use.within!.endsWith('.constructor') || reachOut.has(use.ref) || use.inRequest,
  );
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
  return naming.refOf(holder) === 'exports';
}
