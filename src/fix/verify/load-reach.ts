// What a file of a group may read of the others as it loads, by ways that the simulation does not follow: functions
// that foreign code is given, and methods that the language calls by itself.
import { ts } from 'ts-morph';
import { groupBy, memoize } from '../../base/collections.js';
import { isRewritable, type Module } from '../../graph/types.js';
import { describeExport, describeGlobal, describeMethod } from '../../libraries/calls/look-up.js';
import { CALLED_IMPLICITLY } from '../../libraries/language.js';
import type { ImportedName } from '../../model/facts.js';
import { rootOf as rootOfRef } from '../../model/refs.js';
import type { Draft } from '../draft.js';
import { functionOf, isBuiltIn, packageCalleeOf, targetOf } from '../look-up.js';
import { isRequire, specifierOf } from '../syntax/modules.js';
import {
  accessOn,
  findAll,
  isAccess,
  isPlainAssignment,
  isFunctionValue,
  isInType,
  keyOf,
  keyText,
  rootOf,
  runsWith,
  topStatementOf,
  unwrap,
  wrapped,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';

/** A top-level name of a module, or `*` for all of it. */
export interface Item {
  module: Module;
  name: string;
}

type Call = ts.CallExpression | ts.NewExpression | ts.TaggedTemplateExpression | ts.Decorator;

export class LoadReach {
  readonly members: ReadonlySet<Module>;
  private readonly itemOf = memoize((module: Module) => memoize((name: string): Item => ({ module, name })));
  private readonly assignmentsOf = memoize((parsed: Parsed) => groupBy(parsed.ast.statements, assignedName));
  private readonly callsPackage = new Map<ts.Node, boolean>();

  constructor(
    private readonly draft: Draft,
    members: readonly Module[],
  ) {
    this.members = new Set(members);
  }

  readonly readsOf = memoize((reader: Module): Item[] => {
    const { names } = this.draft.graph;
    const { seen, called } = this.usedAtLoadBy(reader);
    for (const item of seen) {
      const { all, implicit } = this.needsOf(item);
      for (const need of all) seen.add(need);
      for (const need of implicit) called.add(need);
    }
    for (const item of called) for (const need of this.needsOf(item).all) called.add(need);
    // Between ES modules, a function is there before its file has run.
    const isHoisted = ({ module, name }: Item): boolean =>
      module.format === 'esm' && reader.format === 'esm' && names.bindingsOf(module).get(name)?.kind === 'function';
    return [...this.importedBy(reader, ({ use }) => use === 'load'), ...called].filter(
      (item) => item.module !== reader && !isHoisted(item),
    );
  });

  private usedAtLoadBy(module: Module): { seen: Set<Item>; called: Set<Item> } {
    if (!isRewritable(module)) {
      const calls = module.facts.uses.some(({ atLoad, how }) => atLoad && how !== 'read');
      return { seen: new Set(), called: new Set(calls ? [this.itemOf(module)('*')] : []) };
    }
    const parsed = this.draft.open(module.file);
    const running = findAll(parsed.ast, (node) => isCall(node) || convertsOperands(node)).filter(
      (node) => ts.isDecorator(node) || runsWith(topStatementOf(node), node),
    );
    const opaque = running.filter((node) => isCall(node) && !this.isFollowed(parsed, node));
    const itemsIn = (nodes: ts.Node[]): Set<Item> =>
      new Set(nodes.flatMap((node) => this.mentionedIn(parsed, ts.isDecorator(node) ? topStatementOf(node) : node)));
    // What is written on the spot has no name to be seen by.
    const inline = running.flatMap((node) => findAll(node, isImplicitMethod));
    return { seen: itemsIn(running), called: itemsIn([...opaque, ...inline]) };
  }

  /** Whether the simulation knows what the call does with its arguments. */
  private isFollowed(parsed: Parsed, call: Call): boolean {
    if (!ts.isCallOrNewExpression(call)) return false;
    if (isRequire(call) || keepsArguments(packageCalleeOf(this.draft, parsed, call) ?? '')) return true;
    const callee = unwrap(call.expression);
    const root = rootOf(callee);
    const name = (isAccess(callee) ? keyOf(callee) : keyText(callee)) ?? '';
    if (ts.isIdentifier(root) && isBuiltIn(parsed, root))
      return !describeGlobal(callee.getText())?.callback && name !== 'call';
    const isOwn = ts.isIdentifier(callee) && targetOf(this.draft, parsed, callee)?.kind === 'binding';
    return isOwn && !this.leadsToPackage(parsed, call);
  }

  private leadsToPackage(parsed: Parsed, call: ts.CallExpression | ts.NewExpression): boolean {
    const foreign = packageCalleeOf(this.draft, parsed, call);
    if (foreign !== undefined) return !keepsArguments(foreign);
    const found = functionOf(this.draft, parsed, unwrap(call.expression));
    // A method of something unknown, such as a package's instance, may call what it is given.
    if (!found)
      return (
        isAccess(unwrap(call.expression)) &&
        !isOfLanguage(call) &&
        !!call.arguments?.some(
          (given) => isFunctionValue(unwrap(given)) || functionOf(this.draft, parsed, unwrap(given)),
        )
      );
    if (!this.callsPackage.has(found.node)) {
      this.callsPackage.set(found.node, false);
      const calls = findAll(found.node, ts.isCallOrNewExpression).filter((inner) => mayRunIn(found.node, inner));
      this.callsPackage.set(
        found.node,
        calls.some((inner) => this.leadsToPackage(found.parsed, inner)),
      );
    }
    return this.callsPackage.get(found.node)!;
  }

  private readonly needsOf = memoize(({ module, name }: Item): { all: Item[]; implicit: Item[] } => {
    const parsed = isRewritable(module) ? this.draft.open(module.file) : undefined;
    if (!parsed) return { all: this.importedBy(module, ({ use }) => use !== 'type'), implicit: [] };
    const declared = parsed.scopes.lookUp(name, parsed.ast)?.declarations.map(topStatementOf);
    const statements = declared
      ? [...declared, ...(this.assignmentsOf(parsed).get(name) ?? [])]
      : parsed.ast.statements.filter((statement) => !specifierOf(statement));
    const itemsIn = (nodes: readonly ts.Node[]): Item[] => nodes.flatMap((node) => this.mentionedIn(parsed, node));
    return {
      all: itemsIn(statements),
      implicit: itemsIn(statements.flatMap((statement) => findAll(statement, isImplicitMethod))),
    };
  });

  private mentionedIn(parsed: Parsed, node: ts.Node): Item[] {
    return parsed.scopes.mentionsIn(node).flatMap((mention) => {
      const access = accessOn(mention);
      const target = isInType(mention) ? undefined : targetOf(this.draft, parsed, mention, access && keyOf(access));
      if ((target?.kind !== 'binding' && target?.kind !== 'module') || !this.members.has(target.module)) return [];
      return this.itemOf(target.module)(target.kind === 'binding' ? rootOfRef(target.binding.name) : '*');
    });
  }

  private importedBy(module: Module, isWanted: (name: ImportedName) => boolean): Item[] {
    return module.imports.flatMap(({ to, kind, fact }) =>
      (to && kind === 'load' ? fact.names.filter(isWanted) : []).flatMap(({ name }) => {
        const origin = name === '*' ? undefined : this.draft.graph.names.originOf(to!, name);
        const source = origin?.module ?? to!;
        return this.members.has(source) ? this.itemOf(source)(origin?.ref ?? '*') : [];
      }),
    );
  }
}

function keepsArguments(path: string): boolean {
  const descriptor = describeExport(path);
  return !!descriptor && !descriptor.changes && !descriptor.callback;
}

function isOfLanguage({ expression }: ts.CallExpression | ts.NewExpression): boolean {
  const callee = unwrap(expression);
  return isAccess(callee) && describeMethod(keyOf(callee) ?? '')?.callback !== undefined;
}

function isCall(node: ts.Node): node is Call {
  return ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node) || ts.isDecorator(node);
}

/** Not in a function that is only stored or returned. */
function mayRunIn(outer: ts.Node, node: ts.Node): boolean {
  const isKept = (part: ts.Node): boolean => isFunctionValue(part) && !ts.isCallOrNewExpression(wrapped(part).parent);
  return ts.findAncestor(node, (part) => part === outer || isKept(part)) === outer;
}

function convertsOperands(node: ts.Node): boolean {
  if (ts.isVariableDeclaration(node)) return !ts.isIdentifier(node.name);
  return (
    ts.isTemplateExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSpreadAssignment(node) ||
    ts.isComputedPropertyName(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isForOfStatement(node) ||
    ts.isAwaitExpression(node) ||
    ts.isPrefixUnaryExpression(node) ||
    (ts.isBinaryExpression(node) && node.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
  );
}

function isImplicitMethod(node: ts.Node): boolean {
  if (isPlainAssignment(node) && isAccess(node.left))
    return CALLED_IMPLICITLY.has(keyOf(node.left) ?? '') || node.left.getText().includes('[Symbol.');
  const name = ts.isObjectLiteralElement(node) || ts.isClassElement(node) ? node.name : undefined;
  if (name && ts.isComputedPropertyName(name)) return name.getText().includes('Symbol.');
  return ts.isGetAccessor(node) || CALLED_IMPLICITLY.has(keyText(name) ?? '');
}

/** `a` for `a.b.c = value`. */
function assignedName(statement: ts.Statement): string | undefined {
  const code = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  const root = code && isPlainAssignment(code) ? rootOf(code.left) : undefined;
  return root && ts.isIdentifier(root) ? root.text : undefined;
}
