// Recognises code that runs once for each request, by the conventions of the common servers and frameworks.
import { SyntaxKind, ts } from 'ts-morph';
import {
  ACTIONS_EXPORT,
  CONTEXT_EXPORTS,
  CONTEXT_FIELDS,
  CONTEXT_NAMES,
  GUARD_METHODS,
  HANDLER_EXPORTS,
  HANDLER_MAKERS,
  HANDLER_WRAPPERS,
  KOA_PARTS,
  MIDDLEWARE_METHODS,
  RENDER_WRAPPERS,
  REQUEST_NAMES,
  REQUEST_PARTS,
  REQUEST_TYPES,
  RESPONSE_METHODS,
  RESPONSE_NAMES,
  ROUTE_DECORATORS,
  ROUTE_METHODS,
  ROUTE_OPTIONS,
  SERVER_IMPORT,
  SERVER_RENDERERS,
  SURE_REQUEST_PARTS,
  WORKER_BASES,
  WORKER_METHOD,
} from '../../libraries/request-handlers.js';
import { isInside } from '../components/scripts.js';
import { constantValueOf, variableOf } from '../scopes/variables.js';
import type { Source } from '../source.js';
import {
  accessedKey,
  calledMethod,
  callOf,
  declaredSide,
  hasModifier,
  importedNameOf,
  isAccess,
  isFunction,
  isPlainAssignment,
  keyText,
  literalKey,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { enclosingOwner, ownerOf, variableNaming, type Owner } from './at-load.js';

const MAX_CHAIN_LENGTH = 12;

export class RequestContexts {
  private readonly known = new Map<Owner, boolean>();
  private readonly renderers = new Set<Owner | undefined>();

  private importsServer: boolean | undefined;

  constructor(private readonly source: Source) {
    for (const { node, name, callee } of source.outline.calls) {
      // The renderer itself may call itself.
      const isOwn = (): boolean => ts.isIdentifier(callee) && variableOf(callee)?.kind === 'function';
      if (name?.startsWith('renderTo') && SERVER_RENDERERS.test(name) && !isOwn())
        this.renderers.add(enclosingOwner(node));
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

  /** The arguments of the calls that add a route or middleware to a server. */
  handlerArguments(): ts.Expression[] {
    return this.source.outline.calls.flatMap(({ node, name = '' }) => {
      if (!ts.isCallExpression(node)) return [];
      const adds = ROUTE_METHODS.test(name) && this.addsHandler(node) && this.isServerFile();
      return adds || HANDLER_WRAPPERS.test(name) ? node.arguments : [];
    });
  }

  servesRequests(node: FunctionNode): boolean {
    if (this.renderers.has(node) || this.isServerFunction(node) || this.takesKnownRequest(node)) return true;
    if (hasHandlerSignature(node) || this.source.hasDecorator(node, ROUTE_DECORATORS)) return true;

    const handler = withWrappers(node);
    const { parent: call } = handler;
    const [first, second] = node.parameters;
    const option = ts.isMethodDeclaration(node) ? node.name : (call as ts.NamedDeclaration).name;
    const key = keyText(option) ?? '';
    if (ROUTE_OPTIONS.test(key) && isRequest(first, this.isServerFile())) return true;
    if (
      key === WORKER_METHOD &&
      first &&
      this.isWorker(ts.isMethodDeclaration(node) ? node.parent : call.parent, first)
    )
      return true;
    if (GUARD_METHODS.test(key) && (nameOf(first) === 'context' || keysReadFrom(first).includes('switchToHttp')))
      return true;
    if (ts.isCallExpression(call)) {
      if (HANDLER_WRAPPERS.test(calledMethod(call) ?? keyText(call.expression) ?? '')) return true;
      if (HANDLER_MAKERS.test(makerOf(call))) return true;
      const isUsual = MIDDLEWARE_METHODS.test(calledMethod(call) ?? '')
        ? nameOf(first) === 'ctx'
        : nameOf(first) === '' || CONTEXT_NAMES.test(nameOf(first));
      return this.addsHandler(call) && (isUsual || isRequest(first) || isResponse(second) || this.isServerFile());
    }

    const assigned = isPlainAssignment(call) && ts.isPropertyAccessExpression(call.left) ? call.left.name : undefined;
    const isWrapped = handler !== wrapped(node);
    if (assigned || isWrapped) return HANDLER_EXPORTS.test(keyText(assigned) ?? key);

    const holder = ts.isMethodDeclaration(node) ? node.parent : call.parent;
    if (
      holder &&
      ts.isObjectLiteralExpression(holder) &&
      keyText((wrapped(holder).parent as ts.NamedDeclaration).name) === ACTIONS_EXPORT
    )
      return isRequest(first) || nameOf(first) === 'event';
    const variable = variableNaming(node);
    const isExported = variable ? this.source.escapes(variable) : hasModifier(node, SyntaxKind.DefaultKeyword);
    if (!isExported) return false;
    const name = variable?.name ?? 'Page';
    if (name === 'load' && /^export const ssr = false/m.test(this.source.code)) return false;
    if (HANDLER_EXPORTS.test(name) || (CONTEXT_EXPORTS.test(name) && takesContext(node))) return true;
    // Only a server component can be async.
    const isComponent =
      /^[A-Z]/.test(name) && this.source.outline.jsx.some((element) => enclosingOwner(element.node) === node);
    return isComponent && hasModifier(node, SyntaxKind.AsyncKeyword);
  }

  /** What a Worker, Deno or Bun is handed to serve requests with. */
  private isWorker(holder: ts.Node, request: Parameter): boolean {
    if (ts.isClassLike(holder))
      return holder.heritageClauses?.some((base) => WORKER_BASES.test(this.source.textOf(base))) ?? false;
    const { parent } = wrapped(holder);
    const uses =
      ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? variableOf(parent.name)?.references : [holder];
    const isHanded = (user: ts.Node): boolean =>
      ts.isExportAssignment(user) || (ts.isCallExpression(user) && HANDLER_WRAPPERS.test(calledMethod(user) ?? ''));
    return isRequest(request) && (uses ?? []).some((use) => isHanded(wrapped(use).parent));
  }

  private isServerFile(): boolean {
    return (this.importsServer ??= SERVER_IMPORT.test(this.source.code));
  }

  private addsHandler(call: ts.CallExpression): boolean {
    const method = calledMethod(call) ?? '';
    // Clients have interceptors that are added in the same way.
    if (MIDDLEWARE_METHODS.test(method)) return !/interceptors/.test(this.source.textOf(call.expression).slice(-60));
    return (
      ROUTE_METHODS.test(method) && call.arguments.slice(0, 2).some((argument) => literalKey(argument)?.startsWith('/'))
    );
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
      return nameOf(first) === 'ctx' && !second && keysReadFrom(first).some((key) => KOA_PARTS.test(key));
    const keys = keysReadFrom(first);
    return keys.includes('event') && keys.includes('resolve');
  }

  /** Exported from a `'use server'` file, or marked so itself. */
  private isServerFunction(node: FunctionNode): boolean {
    if (node.body && ts.isBlock(node.body) && declaredSide(node.body) === 'server') return true;
    const variable = declaredSide(this.source.file) === 'server' ? variableNaming(node) : undefined;
    return variable !== undefined && this.source.escapes(variable);
  }
}

/** `package.export.lastMethod`, for a chain of calls that starts at an import. */
function makerOf(call: ts.CallExpression): string {
  let root: ts.Expression = call;
  for (let steps = 0; steps < MAX_CHAIN_LENGTH; steps++)
    root = ts.isCallExpression(root) || ts.isPropertyAccessExpression(root) ? root.expression : constantValueOf(root);
  const declaration = ts.isIdentifier(root) ? variableOf(root)?.declaration : undefined;
  if (!declaration || !ts.isImportSpecifier(declaration)) return '';
  const specifier = literalKey(declaration.parent.parent.parent.moduleSpecifier);
  return `${specifier}.${importedNameOf(declaration)}.${calledMethod(call) ?? ''}`;
}

/** `withAuth(async (request) => …)` stands where the handler would. */
function withWrappers(node: FunctionNode): ts.Node {
  let outer = wrapped(node);
  if (!ts.isCallExpression(outer.parent) || !isRequest(node.parameters[0], true)) return outer;
  while (
    ts.isCallExpression(outer.parent) &&
    ts.isIdentifier(outer.parent.expression) &&
    !HANDLER_WRAPPERS.test(keyText(outer.parent.expression)!)
  )
    outer = wrapped(outer.parent);
  return outer;
}

/** A request, and then a response that it answers with or a function that it goes on with. */
function hasHandlerSignature({ parameters }: FunctionNode): boolean {
  if (parameters.length < 2) return false;
  const [first, second, third] = parameters;
  const names = parameters.map(nameOf);
  if (names.some((name, index) => REQUEST_NAMES.test(name) && RESPONSE_NAMES.test(names[index + 1] ?? ''))) return true;
  if (names[0] === 'ctx' && names[1] === 'next') return true;
  const answers = isResponse(second);
  const goesOn = usesOf(third ?? second).some(
    ({ parent }) => ts.isCallExpression(parent) && parent.arguments.length === 0,
  );
  return (answers || goesOn) && isRequest(first, answers || parameters.length === 3);
}

function isResponse(parameter: Parameter): boolean {
  return usesOf(parameter).some(
    ({ parent }) => isAccess(parent) && RESPONSE_METHODS.test(accessedKey(parent) ?? '') && callOf(parent),
  );
}

/** `isLikely` if its place suggests so already, so that the parts which other objects have too are enough. */
function isRequest(parameter: Parameter, isLikely = false): boolean {
  return (
    REQUEST_NAMES.test(nameOf(parameter)) ||
    keysReadFrom(parameter).some((key) => SURE_REQUEST_PARTS.test(key) || (isLikely && REQUEST_PARTS.test(key)))
  );
}

function takesContext(node: FunctionNode): boolean {
  const [first] = node.parameters;
  if (first && ts.isObjectBindingPattern(first.name))
    return keysReadFrom(first).some((key) => CONTEXT_FIELDS.test(key));
  const isUsual =
    nameOf(first) === 'event'
      ? hasModifier(node, SyntaxKind.AsyncKeyword)
      : /^(args|context|locals|cookies)$/.test(nameOf(first));
  return isUsual || isRequest(first) || keysReadFrom(first).includes('params');
}

type Parameter = ts.ParameterDeclaration | undefined;

function nameOf(parameter: Parameter): string {
  return keyText(parameter?.name)?.replace(/^_(?=.)/, '') ?? '';
}

function usesOf(parameter: Parameter): ts.Identifier[] {
  return (parameter && ts.isIdentifier(parameter.name) && variableOf(parameter.name)?.references) || [];
}

function keysReadFrom(parameter: Parameter): string[] {
  const keysOf = (pattern: ts.Node | undefined): (string | undefined)[] =>
    pattern && ts.isObjectBindingPattern(pattern)
      ? pattern.elements.map(({ name, propertyName }) => keyText(propertyName ?? name))
      : [];
  const read = usesOf(parameter).flatMap((use) => {
    const { parent } = wrapped(use);
    return isAccess(parent) ? accessedKey(parent) : ts.isVariableDeclaration(parent) ? keysOf(parent.name) : [];
  });
  return [...keysOf(parameter?.name), ...read].filter((key) => key !== undefined);
}
