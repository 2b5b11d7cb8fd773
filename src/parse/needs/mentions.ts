// Every mention of a top-level variable or an import, with the moment at which it needs the value.
import { SyntaxKind, ts } from 'ts-morph';
import type { Timing } from '../../model/needs.js';
import { importRef, isImportRef, memberRef, type Ref } from '../../model/refs.js';
import type { ImportSite } from '../imports/specifiers.js';
import type { Naming } from '../names/naming.js';
import { lookUp, type Variable } from '../scopes/variables.js';
import { metadataTypeNames, rootIdentifier } from '../syntax/decorator-metadata.js';
import { guardsOf } from '../syntax/guards.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import { accessedKey, contains, hasModifier, isAccess, keyText, nameOf, wrapped } from '../syntax/nodes.js';
import { enclosingOwner } from '../timing/at-load.js';

export interface FoundMention {
  node: ts.Node;
  ref: Ref;
  timing: Timing;
  isAssignment: boolean;
}

export function mentionsIn(naming: Naming, sites: readonly ImportSite[]): FoundMention[] {
  const { source } = naming;
  const { outline, options } = source;
  const calls = sites.filter(({ node }) => ts.isCallExpression(node));
  // The calls whose result is only given a name. They count where that name is used.
  const bound = new Set<ts.Node>();
  const refOf = (variable: Variable): Ref => {
    const holder = ts.findAncestor(variable.declaration, ts.isVariableDeclaration);
    const call = holder && calls.find(({ node }) => contains(holder, node) && !enclosingOwner(node))?.node;
    const ref = call || variable.kind === 'import' ? naming.variableRef(variable) : undefined;
    if (ref === undefined || !isImportRef(ref)) return variable.name;
    if (call) bound.add(call);
    return ref;
  };
  const mention = (node: ts.Node, root: Ref): FoundMention => {
    const { parent } = wrapped(node);
    const key = isAccess(parent) && parent.expression === wrapped(node) ? accessedKey(parent) : undefined;
    const timing = source.timing.isTopLevel(node) ? 'load' : laterTiming(node);
    const ref = key === undefined ? root : memberRef(root, key);
    return { node, ref, timing: isRouteComponent(node) ? 'route' : timing, isAssignment: isAssignmentTarget(node) };
  };

  const named = [...outline.moduleScope.all()].flatMap((variable) => {
    const ref = refOf(variable);
    return variable.references.map((reference) => mention(reference, ref));
  });
  const inMetadata = (options.decoratorMetadata && source.isTypeScript ? outline.classes : []).flatMap(
    ({ node, scope }) =>
      metadataTypeNames(node, options.strictNullChecks).flatMap((name) => {
        const variable = lookUp(scope, nameOf(rootIdentifier(name)));
        return variable?.scope === outline.moduleScope ? mention(node, refOf(variable)) : [];
      }),
  );
  const inline = sites.flatMap(({ node }, index) =>
    ts.isCallExpression(node) && !bound.has(node) ? mention(node, importRef(index)) : [],
  );
  return [...named, ...inMetadata, ...inline].sort((a, b) => a.node.end - b.node.end);
}

function laterTiming(node: ts.Node): Timing {
  const { parent } = node;
  if (ts.isJsxClosingElement(parent)) return 'optional-tag';
  if (ts.isJsxOpeningLikeElement(parent)) return guardsOf(node, true).length > 0 ? 'optional-tag' : 'tag';
  const owner = enclosingOwner(node);
  const { body } = (owner ?? {}) as Partial<ts.FunctionLikeDeclaration>;
  return body && contains(body, node) && hasModifier(owner!, SyntaxKind.AsyncKeyword) ? 'async' : 'call';
}

/** `{ path: '/', component: Page }` */
function isRouteComponent({ parent }: ts.Node): boolean {
  return (
    ts.isPropertyAssignment(parent) &&
    keyText(parent.name) === 'component' &&
    parent.parent.properties.some(({ name }) => keyText(name) === 'path')
  );
}
