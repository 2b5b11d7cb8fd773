// What each top-level statement declares and mentions, and whether it could stand in another file.
import { ts } from 'ts-morph';
import { groupBy, unique } from '../../base/collections.js';
import { isReadingMethod } from '../../libraries/calls/look-up.js';
import { LANGUAGE_GLOBALS } from '../../libraries/language.js';
import { TIMINGS, type Member, type NameUse, type Needs, type Piece } from '../../model/needs.js';
import type { Statement } from '../../model/program.js';
import { EXPORTS, isBelow, isImportRef, rootOf } from '../../model/refs.js';
import type { ImportSite } from '../imports/specifiers.js';
import type { Naming } from '../names/naming.js';
import type { Source } from '../source.js';
import { isAssignmentTarget } from '../syntax/left-hand-side.js';
import {
  accessChain,
  calledMethod,
  callOf,
  contains,
  isAccess,
  isFunction,
  isPlainAssignment,
  nameOf,
  startOf,
  topStatementOf,
  unwrap,
} from '../syntax/nodes.js';
import { declaredNamesIn, type Lowered } from './declared.js';
import { isMadeWithoutCall, separableMembersOf, valueOfMember, type MemberNode } from './members.js';
import { mentionsIn, type FoundMention } from './mentions.js';

/** The globals that differ from file to file. */
export const OWN_GLOBALS: ReadonlySet<string> = new Set(['module', 'exports', '__filename', 'eval']);

/** One for each of the program's statements. */
export function needsOf(
  naming: Naming,
  sites: readonly ImportSite[],
  statements: ReadonlyMap<ts.Statement, Statement>,
  program: Lowered,
): Needs[] {
  const { source } = naming;
  const { outline } = source;
  const declaredBy = declaredNamesIn(program);
  const byStatement = groupBy(mentionsIn(naming, sites), ({ node }) => topStatementOf(node));
  const jsx = groupBy(outline.jsx, ({ node }) => topStatementOf(node));
  const ownFile = groupBy(
    [...outline.globals.filter((name) => OWN_GLOBALS.has(nameOf(name))), ...outline.metaProperties.filter(isFileBound)],
    topStatementOf,
  );

  const readsGlobal = new Set(
    outline.globals
      .filter(
        (name) =>
          source.timing.isTopLevel(name) && !LANGUAGE_GLOBALS.has(nameOf(name)) && !OWN_GLOBALS.has(nameOf(name)),
      )
      .map(topStatementOf),
  );

  return [...statements].map(([node, statement]) => {
    const declares = declaredBy(statement);
    const mentions = byStatement.get(node) ?? [];
    const pieceOf = (code: ts.Node, kind: Piece['kind'], own: readonly FoundMention[]): Piece => ({
      line: source.placeOf(code).line,
      size: code.end - startOf(code, source.code),
      kind,
      mentions: merged(source, own),
      hasJsx: jsx.get(node)?.some((element) => contains(code, element.node)) || undefined,
    });
    const memberOf = (member: MemberNode): Member => {
      const value = valueOfMember(member);
      const own = mentions.filter((one) => contains(member, one.node));
      const variable = !ts.isClassDeclaration(member.parent) && own[0]?.node === value ? own[0]?.ref : undefined;
      return { ...pieceOf(member, value ? kindOfValue(value) : 'function', own), key: nameOf(member.name), variable };
    };
    const members = declares.length === 1 && !ownFile.has(node) ? separableMembersOf(node, declares[0]!) : [];
    const labelled = labelledBy(node);
    const follows = mentions.filter((one) => one.node === labelled || (one.isAssignment && one.timing !== 'load'));
    const value = declares.some((name) => isBelow(name, EXPORTS)) && !declares.includes(EXPORTS) && assignedBy(node);
    const written = value ? kindOfValue(value) : kindOf(node);
    const kind = written === 'constant' && readsGlobal.has(node) ? 'value' : written;
    const setUp = mentions.filter((one) => one.timing === 'load' && !isImportRef(one.ref) && mayChange(one.node));
    const isPinned =
      statement.awaits ||
      (kind === 'statement' && !follows.some((one) => one.node === labelled)) ||
      ownFile.get(node)?.some((one) => !value || contains(value, one));
    return {
      ...pieceOf(
        node,
        kind,
        mentions.filter((one) => !members.some((member) => contains(member, one.node))),
      ),
      declares,
      follows: follows.length > 0 ? unique(follows.map(({ ref }) => rootOf(ref))) : undefined,
      setsUp: setUp.length > 0 ? unique(setUp.map(({ ref }) => rootOf(ref))) : undefined,
      isPinned: isPinned || undefined,
      members: members.length > 0 ? members.map(memberOf) : undefined,
    };
  });
}

/** `import.meta`, but for what is the same in the whole folder. */
export function isFileBound(meta: ts.Node): boolean {
  const { parent } = meta;
  const isShared = ts.isPropertyAccessExpression(parent) && ['env', 'dirname'].includes(nameOf(parent.name));
  return (meta as ts.MetaProperty).keywordToken === ts.SyntaxKind.ImportKeyword && !isShared;
}

/** The `A` of `A.displayName = 'A'` and `A.prototype.run = function () {}`. */
export function labelledBy(statement: ts.Node): ts.Identifier | undefined {
  const code = ts.isExpressionStatement(statement) ? statement.expression : undefined;
  if (!code || !isPlainAssignment(code) || !isAccess(code.left)) return undefined;
  let root: ts.Node = code.left;
  while (isAccess(root)) root = unwrap(root.expression);
  const isConstant = ts.isLiteralExpression(code.right) || isFunction(code.right);
  return isConstant && ts.isIdentifier(root) && !OWN_GLOBALS.has(nameOf(root)) ? root : undefined;
}

function mayChange(name: ts.Node): boolean {
  const chain = accessChain(name);
  const call = callOf(chain);
  if (!isAccess(unwrap(chain))) return false;
  return call ? !isReadingMethod(calledMethod(call) ?? '') : isAssignmentTarget(chain);
}

function merged(source: Source, mentions: readonly FoundMention[]): NameUse[] {
  return [...groupBy(mentions, ({ ref }) => ref)].map(([ref, all]) => [
    ref,
    source.placeOf(all[0]!.node).line,
    TIMINGS.find((timing) => all.some((one) => one.timing === timing))!,
  ]);
}

function assignedBy(node: ts.Statement): ts.Expression | undefined {
  return ts.isExpressionStatement(node) && isPlainAssignment(node.expression) ? node.expression.right : undefined;
}

function kindOf(node: ts.Statement): Piece['kind'] {
  if (ts.isFunctionDeclaration(node)) return 'function';
  if (ts.isClassDeclaration(node)) return 'class';
  if (ts.isEnumDeclaration(node)) return 'constant';
  if (ts.isModuleDeclaration(node)) return 'value';
  if (ts.isExportAssignment(node)) return node.isExportEquals ? 'statement' : kindOfValue(node.expression);
  if (!ts.isVariableStatement(node) || node.declarationList.flags & ts.NodeFlags.Using) return 'statement';
  const kinds = node.declarationList.declarations.map(({ initializer }) => initializer && kindOfValue(initializer));
  return kinds.includes('value') ? 'value' : (kinds[0] ?? 'constant');
}

function kindOfValue(expression: ts.Expression): Piece['kind'] {
  const value = unwrap(expression);
  return isFunction(value)
    ? 'function'
    : ts.isClassExpression(value)
      ? 'class'
      : isMadeWithoutCall(value)
        ? 'constant'
        : 'value';
}
