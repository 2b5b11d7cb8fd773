// Where a value comes from: the request, or a parameter of the function that it stands in.
import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate, unique, weakMemo } from '../../base/collections.js';
import {
  AMBIENT_CALLS,
  AMBIENT_READER,
  COMMON_PARTS,
  IN_BROWSER,
  ON_SERVER,
  PART_DECORATOR,
  READING_METHODS,
  RENDER_GETTERS,
  RENDER_PARTS,
  REQUEST_GETTERS,
  SETTINGS_GETTERS,
} from '../../libraries/request-handlers.js';
import type { ImportFact, ModuleFacts, Origins, RequestSource } from '../../model/facts.js';
import { directImportOf, isImportRef, lastStepOf, rootOf, type Ref } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { constantValueOf, variableOf, type Variable } from '../scopes/variables.js';
import { guardsOf, type Guard } from '../syntax/guards.js';
import {
  accessedKey,
  calledMethod,
  callOf,
  hasModifier,
  isAccess,
  isFunction,
  isPlainAssignment,
  keyText,
  literalKey,
  nameOf,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { isImmediatelyInvoked, ownerOf, variableNaming } from './at-load.js';

/** Through variables, and down one expression. */
const MAX_DEPTH = 40;
/** Their callback gets the receiver's value or items, and runs as a part of the same work. */
const PASSING_METHODS = /^(then|forEach|map)$/;

/** Their callback works out the value that is stored. */
const UPDATING_METHODS = /^(update|setState|map|flatMap)$/;
const MAX_PARTS = 8;
/** In characters. A longer result is no part of the request that is only handed out. */
const MAX_GETTER = 200;
/** As many as a rest parameter is taken to hold. */
const REST = [0, 1, 2, 3];

/** A parameter of some function, data of the request, or both; or else the result of a call. */
interface TaintSource {
  owner?: FunctionNode;
  index?: number;
  request?: RequestSource;
  /** A call has been made with it, so that later keys say nothing about the request. */
  isDerived?: boolean;
  call?: Ref;
  /** Few such calls are worth the room that they take in the facts. */
  isUnlikely?: boolean;
}

export class OriginFinder {
  private readonly sourcesOf = new Map<Variable, TaintSource[]>();
  /** Some function of the file may read the request without being given it. */
  private readonly readsAmbient: boolean;

  constructor(
    private readonly naming: Naming,
    private readonly imports: readonly ImportFact[],
  ) {
    this.readsAmbient = naming.source.outline.calls.some(({ name = '' }) => AMBIENT_CALLS.test(name));
  }

  /** Of a value that is stored or passed on at `site`. `inFull` lists every function of another file that goes into it. */
  of(value: ts.Node, site: ts.Node, inFull = false): Origins | undefined {
    const all = this.sourcesIn(value, 0);
    if (all.length === 0) return undefined;
    const worker = this.namedWorkerOf(site);
    const sources = all.filter(
      ({ owner, request, call, isUnlikely }) => request ?? (owner ? owner === worker : call && (inFull || !isUnlikely)),
    );
    if (sources.length === 0) return undefined;
    const own = sources.flatMap(({ owner, index }) => (owner && owner === worker ? index! : []));
    const requests = sources
      .flatMap((source) => source.request ?? [])
      .sort((a, b) => Number(a.ifRendering ?? 0) - Number(b.ifRendering ?? 0));
    const request = requests[0] && {
      ...requests[0],
      parts: allOrWhole(unique(requests.flatMap(({ parts }) => parts))),
    };
    const calls = unique(sources.flatMap((source) => source.call ?? []));
    if (guardsOf(site, true).some((guard) => this.keepsOffServer(guard))) return undefined;
    return {
      parameters: own.length > 0 ? unique(own) : undefined,
      request,
      calls: calls.length > 0 ? calls : undefined,
    };
  }

  getters(): ModuleFacts['getters'] {
    return this.naming.source.outline.returned.flatMap((value) => {
      const owner = ownerOf(value);
      const isPlain = owner && isFunction(owner) && owner.parameters.length === 0;
      const mayGet = isPlain
        ? hasModifier(owner, SyntaxKind.AsyncKeyword) || value.end - value.pos < MAX_GETTER
        : false;
      const name = owner && (mayGet || this.readsAmbient) ? this.naming.declaredName(owner) : undefined;
      const found = name === undefined ? undefined : this.of(value, value, true);
      // What a handler returns of its own parameters, it has been given.
      const isAmbient = found?.request && !this.naming.contexts.requests.servesRequests(owner as FunctionNode);
      const from =
        isAmbient || found?.calls ? { request: isAmbient ? found.request : undefined, calls: found.calls } : undefined;
      return from ? { function: name!, from } : [];
    });
  }

  /** The function whose parameters the facts of the site can name. */
  private namedWorkerOf(site: ts.Node): ts.Node | undefined {
    const { within } = this.naming.contexts.of(site);
    const worker = within === undefined ? undefined : workerOf(site);
    return worker && this.naming.declaredName(worker) === within ? worker : undefined;
  }

  private keepsOffServer({ condition, outcome }: Guard): boolean {
    const test = unwrap(constantValueOf(unwrap(condition)));
    if (ts.isPrefixUnaryExpression(test) && test.operator === SyntaxKind.ExclamationToken)
      return this.keepsOffServer({ condition: test.operand, outcome: !outcome });
    const joiner = outcome ? SyntaxKind.AmpersandAmpersandToken : SyntaxKind.BarBarToken;
    if (ts.isBinaryExpression(test) && test.operatorToken.kind === joiner)
      return [test.left, test.right].some((part) => this.keepsOffServer({ condition: part, outcome }));
    return (outcome ? IN_BROWSER : ON_SERVER).test(this.naming.source.textOf(test).slice(0, 200));
  }

  private sourcesIn(node: ts.Node, depth: number): TaintSource[] {
    if (depth > MAX_DEPTH || ts.isTypeNode(node)) return [];
    if (isFunction(node)) {
      const updates = ts.isCallExpression(node.parent) && UPDATING_METHODS.test(calledMethod(node.parent) ?? '');
      return updates && node.body ? this.sourcesIn(node.body, depth + 1) : [];
    }
    if (ts.isIdentifier(node)) return this.sourcesOfName(node, depth);
    if (isAccess(node) && accessedKey(node) !== undefined) {
      const key = accessedKey(node)!;
      if (RENDER_PARTS.test(key)) return [{ request: { ...this.sourceAt(node, key), ifRendering: true } }];
      const sources = this.sourcesIn(node.expression, depth + 1);
      const isCommon = ts.isIdentifier(node.expression) && COMMON_PARTS.test(key);
      return isCommon ? sources.filter(({ request }) => !request) : narrowed(sources, key);
    }
    if (ts.isCallExpression(node) && SETTINGS_GETTERS.test(keyText(node.expression) ?? '')) return [];
    // The keys of an object tell nothing of its values.
    if (ts.isCallExpression(node) && this.naming.refOf(node.expression) === 'Object.keys') return [];
    if (ts.isPropertyAssignment(node)) return this.sourcesIn(node.initializer, depth + 1);
    // `req.get('host')`
    const key =
      ts.isCallExpression(node) &&
      READING_METHODS.test(calledMethod(node) ?? '') &&
      node.arguments[0] &&
      literalKey(node.arguments[0]);
    if (key)
      return narrowed(this.sourcesIn((unwrap(node.expression) as ts.AccessExpression).expression, depth + 1), key);
    const found = ts.isCallExpression(node) ? this.resultOf(node) : [];
    ts.forEachChild(node, (child) => {
      for (const source of this.sourcesIn(child, depth + 1)) if (!found.includes(source)) found.push(source);
    });
    return ts.isCallExpression(node) ? found.map(derived) : found;
  }

  private resultOf({ expression, arguments: given, parent }: ts.CallExpression): TaintSource[] {
    const call = this.naming.refOf(expression, true);
    if (call === undefined) return [];
    const isLikely =
      given.length === 0 &&
      (lastStepOf(call) === AMBIENT_READER || (ts.isAwaitExpression(parent) && ts.isIdentifier(expression)));
    if (isLikely) return [{ call }];
    if (isImportRef(call)) return [{ call, isUnlikely: true }];
    const isOwn = this.naming.source.outline.moduleScope.own(rootOf(call)) !== undefined;
    return isOwn ? [{ call, isUnlikely: !this.readsAmbient }] : [];
  }

  private sourcesOfName(identifier: ts.Identifier, depth: number): TaintSource[] {
    const variable = variableOf(identifier);
    if (!variable || variable.kind === 'import') return this.getter(identifier, variable);
    if (variable.key !== undefined) return [];
    return getOrCreate(this.sourcesOf, variable, () => {
      // A variable may be made from itself.
      this.sourcesOf.set(variable, []);
      return variable.kind === 'parameter' ? this.parameter(variable, depth) : this.local(variable, depth);
    });
  }

  private getter(identifier: ts.Identifier, variable: Variable | undefined): TaintSource[] {
    const { index = -1, name: imported } = (variable && directImportOf(this.naming.variableRef(variable) ?? '')) ?? {};
    const name = variable ? `${this.imports[index]?.specifier}.${imported}` : nameOf(identifier);
    const isAstro = name === 'Astro' && this.naming.source.options.extension === 'astro';
    const request = (): RequestSource => this.sourceAt(identifier, isAstro ? '' : lastStepOf(name));
    if (isAstro || REQUEST_GETTERS.test(name)) return [{ request: request() }];
    return RENDER_GETTERS.test(name) ? [{ request: { ...request(), ifRendering: true } }] : [];
  }

  private parameter({ declaration }: Variable, depth: number): TaintSource[] {
    const parameter = ts.findAncestor(declaration, (node) => (isFunction(node) ? 'quit' : ts.isParameter(node))) as
      ts.ParameterDeclaration | undefined;
    const owner = parameter?.parent;
    if (!owner || !isFunction(owner)) return [];
    const { requests } = this.naming.contexts;
    if (requests.servesRequests(owner)) {
      const [, whole = '', key] = PART_DECORATOR.exec(this.naming.source.textOf(parameter)) ?? [];
      const part = [whole.toLowerCase().replace(/^param$/, 'params'), ...(key ? [key] : [])].join('.');
      return takenBy(declaration, [{ request: this.sourceAt(declaration.name!, part) }]);
    }
    const first = owner.parameters.indexOf(parameter);
    // A function within another gets what that one hands it.
    const local = variableNaming(owner);
    const given =
      local?.key === undefined ? local?.references.flatMap((use) => callOf(use)?.arguments[first] ?? []) : [];
    if (given?.length) return takenBy(declaration, unique(given.flatMap((value) => this.sourcesIn(value, depth + 1))));
    const receiver = passingReceiverOf(owner);
    if (receiver) return this.sourcesIn(receiver, depth + 1);
    const request = requests.renders(owner)
      ? { ...this.sourceAt(declaration.name!), ifRendering: true as const }
      : undefined;
    return (parameter.dotDotDotToken ? REST : [0]).map((offset) => ({ owner, index: first + offset, request }));
  }

  private local({ declaration, references }: Variable, depth: number): TaintSource[] {
    const whole = ts.isBindingElement(declaration)
      ? ts.findAncestor(declaration, ts.isVariableDeclaration)
      : declaration;
    if (!whole || !ts.isVariableDeclaration(whole)) return [];
    const statement = whole.parent.parent;
    // Svelte's `export let data`
    if (hasModifier(statement, SyntaxKind.ExportKeyword))
      return [{ request: { ...this.sourceAt(declaration.name!), ifRendering: true } }];
    const assigned = references.flatMap((use) =>
      isPlainAssignment(use.parent) && use.parent.left === use ? use.parent.right : [],
    );
    const values = [
      ts.isForOfStatement(statement) ? statement.expression : whole.initializer,
      ...assigned.slice(0, MAX_DEPTH),
    ];
    if (
      ts.isBindingElement(declaration) &&
      RENDER_PARTS.test(keyText(declaration.propertyName ?? declaration.name) ?? '')
    )
      return [{ request: { ...this.sourceAt(declaration.name, keyText(declaration.name)), ifRendering: true } }];
    return takenBy(declaration, unique(values.flatMap((value) => (value ? this.sourcesIn(value, depth + 1) : []))));
  }

  private sourceAt(name: ts.Node, part = ''): RequestSource {
    return { ...this.naming.source.placeOf(name), text: keyText(name) ?? part, parts: [part] };
  }
}

function narrowed(sources: TaintSource[], key: string): TaintSource[] {
  const narrow = (source: TaintSource, { parts: [part], ...request }: RequestSource): TaintSource => ({
    ...source,
    request: { ...request, parts: [part ? `${part}.${key}` : key] },
  });
  return sources.map((source) => (source.request && !source.isDerived ? narrow(source, source.request) : source));
}

/** Of the part of a pattern. */
function takenBy(declaration: ts.Node, sources: TaintSource[]): TaintSource[] {
  if (!ts.isBindingElement(declaration)) return sources;
  const outer = takenBy(declaration.parent.parent, sources);
  const key = ts.isObjectBindingPattern(declaration.parent) && keyText(declaration.propertyName ?? declaration.name);
  return key && !declaration.dotDotDotToken ? narrowed(outer, key) : outer;
}

/** One for each, so that equal sources stay equal. */
const derivedOf = weakMemo((source: TaintSource): TaintSource => ({ ...source, isDerived: true }));
function derived(source: TaintSource): TaintSource {
  return source.request && !source.isDerived ? derivedOf(source) : source;
}

/** What a callback's parameters are made from. For one in Node's style, that is the call which is given it. */
function passingReceiverOf(callback: FunctionNode): ts.Expression | undefined {
  const { parent: call } = wrapped(callback);
  if (ts.isCallExpression(call) && callback.parameters.length === 2 && call.arguments.at(-1) === wrapped(callback))
    return call;
  const passes = ts.isCallExpression(call) && PASSING_METHODS.test(calledMethod(call) ?? '');
  return passes ? (unwrap(call.expression) as ts.AccessExpression).expression : undefined;
}

/** The function whose call makes the node run: not a callback that is kept for later. */
function workerOf(node: ts.Node): ts.Node | undefined {
  let owner = ownerOf(node);
  while (owner && isFunction(owner) && (passingReceiverOf(owner) || isImmediatelyInvoked(owner)))
    owner = ownerOf(owner);
  return owner;
}

/** Too many parts to list count as all of the request. */
function allOrWhole(parts: string[]): string[] {
  return parts.length > MAX_PARTS ? [''] : parts;
}
