import { SyntaxKind, ts } from 'ts-morph';
import type { Bindings } from './bindings.js';
import type { Ref, Use } from './facts.js';
import { isModuleRef, type Naming } from './naming.js';
import { accessChain, accessedKey, isAccess, keyText, unwrap, wrapped } from './nodes.js';
import { COMPUTED_KEY, memberRef, rootOf } from './refs.js';
import type { Source } from './source.js';

/** Globals whose calls say nothing about architecture. */
const LANGUAGE_GLOBALS =
  /^(Array|BigInt|Boolean|Date|\w*Error|JSON|Map|Math|Number|Object|Promise|Reflect|RegExp|Set|String|Symbol|Weak\w+|\w+Array|console|parse(Int|Float)|isNaN|isFinite|require)$/;

export function useFacts(source: Source, naming: Naming, bindings: Bindings): Use[] {
  const uses = new Map<string, Use>();
  const add = (ref: Ref | undefined, how: Use['how'], node: ts.Node): void => {
    if (ref === undefined || !isModuleRef(ref)) return;
    // Calls are kept apart by function, so that they form a call graph.
    const context: Partial<Use> = how === 'read' ? {} : naming.addContext({}, node);
    const key = `${ref} ${how} ${context.within} ${context.nested} ${context.atLoad}`;
    const known = uses.get(key);
    if (known) known.count = (known.count ?? 1) + 1;
    else uses.set(key, { ref, how, ...source.placeOf(node), ...context });
  };

  for (const call of source.outline.calls) {
    const ref = naming.refOf(ts.isTaggedTemplateExpression(call) ? call.tag : call.expression);
    if (ref === undefined || !isModuleRef(ref)) continue;
    const root = rootOf(ref);
    if (!LANGUAGE_GLOBALS.test(root) || bindings.get(root)) add(ref, ts.isNewExpression(call) ? 'new' : 'call', call);
  }
  for (const { node } of source.outline.classes) {
    const base = baseExpression(node);
    if (base) add(naming.refOf(base), 'extend', base);
  }
  for (const variable of source.outline.moduleVariables) {
    const ref = naming.variableRef(variable);
    const binding = bindings.get(variable.key!);
    if (!ref?.startsWith('#') && binding?.kind !== 'class' && binding?.value?.kind !== 'alias') continue;
    for (const reference of variable.references) {
      for (const read of readsThrough(reference, naming)) add(read, 'read', reference);
    }
  }
  return [...uses.values()];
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
