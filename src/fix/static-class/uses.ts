// Everything that has to change with a class, as the trace collects it.
import { ts } from 'ts-morph';
import type { Scope } from '../../parse/scopes/variables.js';
import { decline } from '../decline.js';
import { ignoresThis } from '../syntax/forms.js';
import type { ExportSite } from '../syntax/modules.js';
import {
  accessOn,
  contains,
  isCalled,
  isFunctionValue,
  isInLink,
  isInType,
  isWritten,
  keyOf,
  placeOf,
  runsWith,
  unwrap,
  wrapped,
  type Access,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import type { Variable } from '../syntax/scopes.js';
import { valueOf, type Member, type StaticClass } from './members.js';

/** A declaration that gives a scope the class, and will give it the members instead. */
export interface Supplier {
  kind: 'supplier';
  parsed: Parsed;
  node: ts.ClassLikeDeclaration | ts.ImportSpecifier | ts.ImportClause | ts.BindingElement | ts.VariableDeclaration;
  scope: Scope;
  /** What each node is to be replaced with. */
  uses: { node: ts.Node; member: Member }[];
}

/**
 * How code got hold of the class: by a name, as a property of a module object (`utils.Text`), or as a whole CommonJS
 * module, which becomes an object with the same keys so that its users stay as they are.
 */
export type Handle = Supplier | { kind: 'property'; access: Access } | { kind: 'whole' };

export interface Uses {
  suppliers: Supplier[];
  /** `utils.Text.trim` and `const { trim } = utils.Text` */
  qualified: { parsed: Parsed; holder: Access; members: { node: Access | ts.BindingElement; member: Member }[] }[];
  /** Without a handle for `export { Text } from`. */
  exports: (ExportSite & { parsed: Parsed; handle?: Handle })[];
  /** `const T = Text` and `const { trim } = Text`, which are no longer needed. */
  aliases: { parsed: Parsed; node: ts.VariableDeclaration }[];
  removed: Set<Variable>;
  /** The files among whose exports the members will appear. */
  exporters: Set<string>;
  /** The functions that are used other than by a call, so that their `name` can be read. */
  passedOn: Map<Member, ts.Node>;
}

/** Declines unless a plain function or constant behaves as the member does here. */
export function checkUse({ node: owner, name, parsed }: StaticClass, member: Member, use: ts.Node): void {
  const refuse = (what: string): never => decline(`${name}.${member.name} ${what} at ${placeOf(use)}`);
  if (isInLink(use)) return;
  if (isWritten(use)) refuse('is reassigned');
  const isInside = use.getSourceFile() === owner.getSourceFile() && contains(owner, use);
  if (member.isPrivate && !isInside) refuse('is private, but used');
  const form = isInType(use) ? 'type' : isCalled(use) ? 'call' : 'read';
  switch (member.kind) {
    case 'function':
      // In a call, its `this` is the class, and is rewritten.
      if (form !== 'read' || ignoresThis(parsed, member.declarations.at(-1))) return;
      return refuse('depends on this, and is taken off the class');
    case 'constant':
      if (form !== 'call' || ignoresThis(parsed, valueOf(member))) return;
      return refuse('holds a function that may use this, and is called');
    case 'getter':
      if (form === 'read' && !isConstructed(use) && !ts.isJsxOpeningLikeElement(use.parent)) return;
      return refuse('is a getter that cannot become a call');
  }
}

function isConstructed(use: ts.Node): boolean {
  const access = accessOn(use);
  const { parent } = wrapped(use);
  return access ? isConstructed(access) : ts.isNewExpression(parent) && parent.expression === wrapped(use);
}

/** A field that is read before its turn is undefined, where a constant would throw. */
export function checkOrder(found: StaticClass, { uses }: Supplier): void {
  const early = (code: ts.Node, position: number, seen: Set<Member>): Member | undefined => {
    for (const { node, member } of uses) {
      if (!contains(code, node) || isInType(node) || !runsWith(code, node)) continue;
      const value = valueOf(member);
      if (value && value.end > position) return member;
      const method = accessOn(node);
      const runs = member.kind === 'getter' || isCalled(node) || /^(call|apply)$/.test((method && keyOf(method)) ?? '');
      const body = ((value ?? member.declarations.at(-1)) as ts.FunctionLikeDeclaration).body;
      const inner = runs && body && !seen.has(member) && early(body, position, seen.add(member));
      if (inner) return inner;
    }
    return undefined;
  };
  const values = [...found.members.values()].flatMap((member) => valueOf(member) ?? []);
  const blocks = found.node.members.filter(ts.isClassStaticBlockDeclaration).flatMap(({ body }) => body.statements);
  for (const code of [...values, ...blocks]) {
    const member = early(code, code.pos, new Set());
    if (member) decline(`${found.name}.${member.name} is read at ${placeOf(code)}, before it has its value`);
  }
}

/** The `name` that a function or class has from its place, if it has none of its own. */
export function givenNameOf(member: Member): string | undefined {
  if (member.kind !== 'constant') return member.kind === 'function' ? member.name : undefined;
  const value = unwrap(valueOf(member)!);
  if (!(isFunctionValue(value) || ts.isClassExpression(value)) || value.name) return undefined;
  return member.assignment ? '' : member.name;
}

export function comparedMembers({ suppliers, qualified }: Uses): Set<Member> {
  const all = [...suppliers.flatMap(({ uses }) => uses), ...qualified.flatMap(({ members }) => members)];
  const compares = (parent: ts.Node): boolean =>
    ts.isSwitchStatement(parent) || (ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText()));
  return new Set(all.filter(({ node }) => compares(wrapped(node).parent)).map(({ member }) => member));
}
