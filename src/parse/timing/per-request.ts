// Recognises code that runs once for each request, by the conventions of the common servers and frameworks.
import { SyntaxKind, ts } from 'ts-morph';
import {
  ACTION_FIELDS,
  ACTIONS_EXPORT,
  CONTEXT_EXPORTS,
  CONTEXT_FIELDS,
  CONTEXT_NAMES,
  GUARD_METHODS,
  HANDLER_EXPORTS,
  HANDLER_WRAPPERS,
  MIDDLEWARE_METHODS,
  MIDDLEWARE_PARAMETERS,
  RENDER_WRAPPERS,
  REQUEST_NAMES,
  REQUEST_TYPES,
  RESPONSE_NAMES,
  ROUTE_DECORATORS,
  ROUTE_METHODS,
  ROUTE_OPTIONS,
  ROUTE_PARAMETERS,
  SERVER_RENDERERS,
  USES_KOA_CONTEXT,
} from '../../libraries/request-handlers.js';
import { isInside } from '../components/scripts.js';
import type { Source } from '../source.js';
import {
  calledMethod,
  declaredSide,
  hasModifier,
  isFunction,
  isPlainAssignment,
  keyText,
  literalKey,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { enclosingOwner, ownerOf, variableNaming, type Owner } from './at-load.js';

export class RequestContexts {
  private readonly known = new Map<Owner, boolean>();
  private readonly renderers = new Set<Owner | undefined>();

  constructor(private readonly source: Source) {
    for (const { node, name } of source.outline.calls) {
      if (name?.startsWith('renderTo') && SERVER_RENDERERS.test(name)) this.renderers.add(enclosingOwner(node));
    }
  }

  includes(node: ts.Node): boolean {
    const owner = enclosingOwner(node);
    if (!owner)
      return (
        this.source.options.extension === 'astro' &&
        this.source.runsPerInstance(node) &&
        !this.source.runsInBrowser(node)
      );
    let answer = this.known.get(owner);
    if (answer === undefined) {
      answer =
        (isFunction(owner) && this.servesRequests(owner)) ||
        (enclosingOwner(owner) !== undefined && this.includes(owner));
      this.known.set(owner, answer);
    }
    return answer;
  }

  /** In the body of a component, a page or a plugin, and not in one of its callbacks. */
  isAtRender(node: ts.Node): boolean {
    const owner = ownerOf(node);
    if (owner) return isFunction(owner) && this.renders(owner);
    return (
      this.source.runsPerInstance(node) &&
      !isInside(this.source.component!.handlerSpans, node.end) &&
      !this.source.runsInBrowser(node)
    );
  }

  renders(node: FunctionNode): boolean {
    const { parent } = wrapped(node);
    if (ts.isCallExpression(parent)) return RENDER_WRAPPERS.test(keyText(parent.expression) ?? '');
    const isDefault = hasModifier(node, SyntaxKind.DefaultKeyword) || ts.isExportAssignment(parent);
    return isDefault || (variableNaming(node)?.references.some((use) => ts.isExportAssignment(use.parent)) ?? false);
  }

  servesRequests(node: FunctionNode): boolean {
    if (this.renderers.has(node) || this.isServerFunction(node) || this.takesKnownRequest(node)) return true;
    if (
      ts.isMethodDeclaration(node) &&
      GUARD_METHODS.test(keyText(node.name) ?? '') &&
      keyText(node.parameters[0]?.name) === 'context'
    )
      return true;
    const names = node.parameters.map(({ name }) => keyText(name)?.replace(/^_/, ''));
    const request = names.findIndex((name) => REQUEST_NAMES.includes(name ?? ''));
    if (request >= 0 && RESPONSE_NAMES.test(names[request + 1] ?? '')) return true;
    if (MIDDLEWARE_PARAMETERS.every((name, index) => names[index] === name)) return true;
    if (
      node.modifiers?.some(
        (modifier) => ts.isDecorator(modifier) && ROUTE_DECORATORS.test(this.source.textOf(modifier)),
      )
    )
      return true;

    const handler = withWrappers(node);
    const { parent: call } = handler;
    const takesRequestFirst = REQUEST_NAMES.includes(names[0] ?? '');
    const option = ts.isMethodDeclaration(node) ? node.name : (call as ts.NamedDeclaration).name;
    if (takesRequestFirst && ROUTE_OPTIONS.test(keyText(option) ?? '')) return true;
    if (ts.isCallExpression(call)) {
      const method = calledMethod(call);
      const isRoute =
        ROUTE_METHODS.test(method ?? '') &&
        call.arguments.slice(0, 2).some((argument) => literalKey(argument)?.startsWith('/')) &&
        ROUTE_PARAMETERS.test(String(names[0]));
      // Clients have interceptors that are added in the same way.
      const isMiddleware =
        MIDDLEWARE_METHODS.test(method ?? '') &&
        (takesRequestFirst || names[0] === 'ctx') &&
        !/interceptors/.test(this.source.textOf(call.expression).slice(-60));
      return isRoute || isMiddleware || HANDLER_WRAPPERS.test(method ?? keyText(call.expression) ?? '');
    }

    const assigned = isPlainAssignment(call) && ts.isPropertyAccessExpression(call.left) ? call.left.name : undefined;
    const isWrapped = handler !== wrapped(node);
    if (assigned || isWrapped) return HANDLER_EXPORTS.test(keyText(assigned ?? option) ?? '');

    const holder = ts.isMethodDeclaration(node) ? node.parent : call.parent;
    if (
      holder &&
      ts.isObjectLiteralExpression(holder) &&
      keyText((wrapped(holder).parent as ts.NamedDeclaration).name) === ACTIONS_EXPORT
    )
      return takesRequest(node) || names[0] === 'event';
    const variable = variableNaming(node);
    const isExported = variable ? this.source.escapes(variable) : hasModifier(node, SyntaxKind.DefaultKeyword);
    if (!isExported) return false;
    const name = variable?.name ?? 'Page';
    if (name === 'load' && /^export const ssr = false/m.test(this.source.code)) return false;
    if (
      HANDLER_EXPORTS.test(name) ||
      (CONTEXT_EXPORTS.test(name) &&
        takesContext(node) &&
        (keyText(node.parameters[0]!.name) !== 'event' || hasModifier(node, SyntaxKind.AsyncKeyword)))
    )
      return true;
    // Only a server component can be async.
    const isComponent =
      /^[A-Z]/.test(name) && this.source.outline.jsx.some((element) => enclosingOwner(element.node) === node);
    return isComponent && hasModifier(node, SyntaxKind.AsyncKeyword);
  }

  /** By the types of its parameters, or by what it takes from the first. */
  private takesKnownRequest(node: FunctionNode): boolean {
    const [first, second] = node.parameters;
    if (!first) return false;
    const [type, next] = [first, second].map((parameter) =>
      parameter?.type ? this.source.textOf(parameter.type) : '',
    );
    if (REQUEST_TYPES.test(type!) || (/^Request\b/.test(type!) && /^Response\b/.test(next!))) return true;
    if (!ts.isObjectBindingPattern(first.name))
      return keyText(first.name) === 'ctx' && !second && USES_KOA_CONTEXT.test(this.source.textOf(node));
    const keys = first.name.elements.map(({ name }) => keyText(name));
    return keys.includes('event') && keys.includes('resolve');
  }

  /** Exported from a `'use server'` file, or marked so itself. */
  private isServerFunction(node: FunctionNode): boolean {
    if (node.body && ts.isBlock(node.body) && declaredSide(node.body) === 'server') return true;
    const variable = declaredSide(this.source.file) === 'server' ? variableNaming(node) : undefined;
    return variable !== undefined && this.source.escapes(variable);
  }
}

/** `withAuth(async (request) => …)` stands where the handler would. */
function withWrappers(node: FunctionNode): ts.Node {
  let outer = wrapped(node);
  if (!REQUEST_NAMES.includes(keyText(node.parameters[0]?.name) ?? '')) return outer;
  while (
    ts.isCallExpression(outer.parent) &&
    ts.isIdentifier(outer.parent.expression) &&
    !HANDLER_WRAPPERS.test(keyText(outer.parent.expression)!)
  )
    outer = wrapped(outer.parent);
  return outer;
}

function takesRequest({ parameters: [first] }: FunctionNode): boolean {
  return (
    !!first &&
    ts.isObjectBindingPattern(first.name) &&
    first.name.elements.some(({ name }) => ACTION_FIELDS.test(keyText(name) ?? ''))
  );
}

function takesContext({ parameters: [first] }: FunctionNode): boolean {
  if (!first) return false;
  if (!ts.isObjectBindingPattern(first.name)) return CONTEXT_NAMES.test(keyText(first.name) ?? '');
  return first.name.elements.some((element) =>
    CONTEXT_FIELDS.test(keyText(element.propertyName ?? element.name) ?? ''),
  );
}
