// Where a value comes from: the request, or a parameter of the function that it stands in.
import { SyntaxKind, ts } from 'ts-morph';
import { getOrCreate, unique } from '../../base/collections.js';
import {
  COMMON_PARTS,
  IN_BROWSER,
  ON_SERVER,
  RENDER_GETTERS,
  REQUEST_GETTERS,
  SETTINGS_GETTERS,
} from '../../libraries/request-handlers.js';
import type { ImportFact, ModuleFacts, Origins, RequestSource } from '../../model/facts.js';
import { directImportOf, type Ref } from '../../model/refs.js';
import type { Naming } from '../names/naming.js';
import { constantValueOf, variableOf, type Variable } from '../scopes/variables.js';
import { guardsOf, type Guard } from '../syntax/guards.js';
import {
  calledMethod,
  hasModifier,
  isFunction,
  isPlainAssignment,
  keyText,
  nameOf,
  unwrap,
  wrapped,
  type FunctionNode,
} from '../syntax/nodes.js';
import { isImmediatelyInvoked, ownerOf } from './at-load.js';

/** Through variables, and down one expression. */
const MAX_DEPTH = 40;
/** Their callback gets the receiver's value or items, and runs as a part of the same work. */
const PASSING_METHODS = /^(then|forEach|map)$/;

/** Their callback works out the value that is stored. */
const UPDATING_METHODS = /^(update|setState)$/;
/** As many as a rest parameter is taken to hold. */
const REST = [0, 1, 2, 3];

/** A parameter of some function, data of the request, or both; or else the result of a call. */
interface TaintSource {
  owner?: FunctionNode;
  index?: number;
  request?: RequestSource;
  awaited?: Ref;
}

export class OriginFinder {
  private readonly sourcesOf = new Map<Variable, TaintSource[]>();

  constructor(
    private readonly naming: Naming,
    private readonly imports: readonly ImportFact[],
  ) {}

  /** Of a value that is stored or passed on at `site`. */
  of(value: ts.Node, site: ts.Node): Origins | undefined {
    const sources = this.sourcesIn(value, 0);
    if (sources.length === 0) return undefined;
    const { naming } = this;
    const { within } = naming.contexts.of(site);
    const worker = workerOf(site);
    const own = sources.flatMap((source) =>
      source.owner && source.owner === worker && within !== undefined && naming.declaredName(source.owner) === within
        ? source.index!
        : [],
    );
    const request = sources
      .flatMap((source) => source.request ?? [])
      .sort((a, b) => Number(a.ifRendering ?? 0) - Number(b.ifRendering ?? 0))[0];
    const awaited = unique(sources.flatMap((source) => source.awaited ?? []));
    if (own.length + awaited.length === 0 && !request) return undefined;
    if (guardsOf(site, true).some((guard) => this.keepsOffServer(guard))) return undefined;
    return {
      parameters: own.length > 0 ? unique(own) : undefined,
      request,
      awaited: awaited.length > 0 ? awaited : undefined,
    };
  }

  getters(): ModuleFacts['getters'] {
    return this.naming.source.outline.returned.flatMap((value) => {
      const owner = ownerOf(value);
      const mayGet =
        owner && isFunction(owner) && owner.parameters.length === 0 && hasModifier(owner, SyntaxKind.AsyncKeyword);
      const name = mayGet ? this.naming.declaredName(owner) : undefined;
      const from = name === undefined ? undefined : this.of(value, value);
      return from ? { function: name!, from } : [];
    });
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
    if (ts.isPropertyAccessExpression(node)) {
      const sources = this.sourcesIn(node.expression, depth + 1);
      const isCommon = ts.isIdentifier(node.expression) && COMMON_PARTS.test(nameOf(node.name));
      return isCommon ? sources.filter(({ request }) => !request) : sources;
    }
    if (ts.isCallExpression(node) && SETTINGS_GETTERS.test(keyText(node.expression) ?? '')) return [];
    if (ts.isPropertyAssignment(node)) return this.sourcesIn(node.initializer, depth + 1);
    const isAwaited =
      ts.isCallExpression(node) &&
      node.arguments.length === 0 &&
      ts.isAwaitExpression(node.parent) &&
      ts.isIdentifier(node.expression);
    const awaited = isAwaited ? this.naming.refOf(node.expression, true) : undefined;
    const found: TaintSource[] = awaited === undefined ? [] : [{ awaited }];
    ts.forEachChild(node, (child) => {
      for (const source of this.sourcesIn(child, depth + 1)) if (!found.includes(source)) found.push(source);
    });
    return found;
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
    if (isAstro || REQUEST_GETTERS.test(name)) return [{ request: this.sourceAt(identifier) }];
    return RENDER_GETTERS.test(name) ? [{ request: { ...this.sourceAt(identifier), ifRendering: true } }] : [];
  }

  private parameter({ declaration }: Variable, depth: number): TaintSource[] {
    const parameter = ts.findAncestor(declaration, (node) => (isFunction(node) ? 'quit' : ts.isParameter(node))) as
      ts.ParameterDeclaration | undefined;
    const owner = parameter?.parent;
    if (!owner || !isFunction(owner)) return [];
    const { requests } = this.naming.contexts;
    if (requests.servesRequests(owner)) return [{ request: this.sourceAt(declaration.name!) }];
    const receiver = passingReceiverOf(owner);
    if (receiver) return this.sourcesIn(receiver, depth + 1);
    const request = requests.renders(owner)
      ? { ...this.sourceAt(declaration.name!), ifRendering: true as const }
      : undefined;
    const first = owner.parameters.indexOf(parameter);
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
    return unique(values.flatMap((value) => (value ? this.sourcesIn(value, depth + 1) : [])));
  }

  private sourceAt(name: ts.Node): RequestSource {
    return { ...this.naming.source.placeOf(name), text: keyText(name) ?? '' };
  }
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
