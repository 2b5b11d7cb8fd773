// What classes build or look up for themselves, and service-locator look-ups anywhere.
import { SyntaxKind, ts } from 'ts-morph';
import type { Collaborator } from '../facts.js';
import { guardsOf } from '../guards.js';
import { isModuleRef, type Naming } from '../naming.js';
import { calledMethod, isAccess, isFunction, isPlainAssignment, literalKey, unwrap, wrapped } from '../nodes.js';
import { rootOf } from '../refs.js';
import { variableOf } from '../scopes.js';
import type { Source } from '../source.js';
import { writtenName } from './load-calls.js';

const LOCATOR_METHODS = /^(get|resolve|getService|lookup|locate)$/;
const LOCATOR_NAMES = /(container|locator|injector|services|serviceRegistry)$/i;
const MAKER_NAMES = /^(get|create|connect|open|make|instance|shared|default)/;

export function findCollaborators(
  source: Source,
  naming: Naming,
  isDeclared: (name: string) => boolean,
): Collaborator[] {
  const found = new Map<string, Collaborator>();
  for (const call of source.outline.calls) {
    if (ts.isTaggedTemplateExpression(call)) continue;
    const isNew = ts.isNewExpression(call);
    const key = isNew ? undefined : locatorKey(call);
    const isKept = isKeptInField(call);
    const callee = unwrap(call.expression);
    const ownName = isNew ? '' : (calledMethod(call) ?? (ts.isIdentifier(callee) ? ts.idText(callee) : ''));
    if (!isNew && key === undefined && !isKept && !MAKER_NAMES.test(ownName)) continue;

    const ref = naming.refOf(callee);
    if (ref === undefined || !isModuleRef(ref) || !(ref.startsWith('#') || isDeclared(rootOf(ref)))) continue;
    const site = naming.siteOf(call);
    if ((key === undefined && !site.within?.includes('.prototype.')) || isReplaceable(call)) continue;
    const identity = `${site.within?.split('.prototype.')[0]} ${ref} ${key}`;
    if (found.has(identity)) continue;
    const how = key !== undefined ? 'locate' : isNew ? 'new' : 'call';
    found.set(identity, { ...site, ref, how, text: key ?? writtenName(callee), ...(isKept && { isKept }) });
  }
  return [...found.values()];
}

/** The `Mailer` of `container.get(Mailer)`. */
function locatorKey(call: ts.CallExpression): string | undefined {
  const [key] = call.arguments;
  if (!key || !LOCATOR_METHODS.test(calledMethod(call) ?? '')) return undefined;
  const receiver = (unwrap(call.expression) as ts.AccessExpression).expression;
  if (!LOCATOR_NAMES.test(writtenName(receiver))) return undefined;
  // A key that is passed in makes a look-up table, or the locator's own code.
  const isFixed = ts.isIdentifier(key) ? variableOf(key)?.key !== undefined : ts.isPropertyAccessExpression(key);
  return literalKey(key) ?? (isFixed ? writtenName(key) : undefined);
}

function isKeptInField(call: ts.Node): boolean {
  let { parent } = wrapped(call);
  if (ts.isAwaitExpression(parent)) parent = wrapped(parent).parent;
  if (ts.isPropertyDeclaration(parent)) return true;
  const target = ts.isBinaryExpression(parent) ? unwrap(parent.left) : undefined;
  return (
    !!target &&
    isAccess(target) &&
    target.expression.kind === SyntaxKind.ThisKeyword &&
    (isPlainAssignment(parent) || parent.end === call.end)
  );
}

/** A default value, or the fallback for something that the caller may pass. */
function isReplaceable(call: ts.Node): boolean {
  const holder = ts.findAncestor(call, (node) => isFunction(node) || ts.isParameter(node) || ts.isBindingElement(node));
  if (holder && !isFunction(holder)) return true;
  const mentionsParameter = (node: ts.Node): boolean =>
    ts.isIdentifier(node)
      ? variableOf(node)?.kind === 'parameter'
      : (ts.forEachChild(node, mentionsParameter) ?? false);
  return (
    holder !== undefined &&
    guardsOf(call).some(
      ({ condition }) =>
        (ts.isConstructorDeclaration(holder) || condition.parent.end === call.end) && mentionsParameter(condition),
    )
  );
}
