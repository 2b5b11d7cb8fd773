// Members of a class or an object -> declarations in front of it, from where they can move.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { upperFirst } from '../../base/wording.js';
import type { Edge, Module } from '../../graph/types.js';
import { ownerIn, separableMembersOf, valueOfMember, type MemberNode } from '../../parse/needs/members.js';
import { decline, Postponed } from '../decline.js';
import { Change, type Draft } from '../draft.js';
import { withComments } from '../syntax/comments.js';
import { Edits } from '../syntax/edits.js';
import { ignoresThis, widening } from '../syntax/forms.js';
import { importOf } from '../syntax/modules.js';
import { pickName } from '../syntax/names.js';
import {
  contains,
  hasModifier,
  isCalled,
  isDefaultExport,
  isWritten,
  keyOf,
  placeOf,
  topStatementOf,
  type Access,
} from '../syntax/nodes.js';
import type { Parsed } from '../syntax/parsed.js';
import { indentAt, startsLine } from '../syntax/style.js';
import { MemberUses, type Holder } from './member-uses.js';
import { specifierFor } from './specifier.js';
import { replaceTaken, takenBy, writeImport, type Taken } from './statements.js';

export interface Extraction {
  origin: string;
  /** A top-level name, or `default`. */
  owner: string;
  /** By key, the name that each member should get. It is corrected here where another has to do. */
  names: Map<string, string>;
}

/** Only the importers that `mayChange` come to use the new names. */
export function planExtraction(
  draft: Draft,
  { origin, owner, names }: Extraction,
  mayChange: (edge: Edge) => boolean,
): Change {
  if (draft.contents.has(origin)) throw new Postponed();
  const home = draft.graph.byFile.get(origin)!;
  const parsed = draft.open(origin);
  const declaration = parsed.scopes.lookUp(owner, parsed.ast)?.declarations.find((one) => ownerIn(topStatementOf(one)));
  const statement = declaration
    ? topStatementOf(declaration)
    : parsed.ast.statements.find((one) => ts.isExportAssignment(one) || isDefaultExport(one))!;
  const members = separableMembersOf(statement, owner).filter(({ name }) => names.has(name.text));
  const uses = new MemberUses(draft, home, statement, owner, [...names.keys()]);
  const holders = uses.holders.filter(({ edge, accesses }) => accesses.length > 0 && (!edge || mayChange(edge)));
  const accessesOf = (key: string, isInside: boolean): Access[] =>
    holders.flatMap(({ edge, accesses }) =>
      !edge === isInside ? accesses.filter((access) => keyOf(access) === key) : [],
    );

  const change = new Change();
  const edits = change.in(parsed);
  const hoisted = members.filter((member) => !heldVariable(parsed, member));
  for (const member of members) {
    const key = member.name.text;
    const [inside, outside] = [accessesOf(key, true), accessesOf(key, false)];
    if (hoisted.includes(member)) {
      const isFree = (name: string): boolean =>
        parsed.scopes.isFree(name, parsed.scopes.at(parsed.ast), [member, ...inside]) &&
        !draft.exportsName(origin, name);
      names.set(key, pickName([names.get(key)!], isFree));
    } else exportHeld(edits, home, member, [...inside, ...outside]);
    change.exported.push({ file: origin, name: names.get(key)! });
  }
  const rename = (target: Edits, isMeant: (access: Access) => boolean): void => {
    for (const member of hoisted)
      for (const access of accessesOf(member.name.text, true).filter(isMeant))
        target.replace(access, names.get(member.name.text)!);
  };
  const declarations = hoisted.map((member) => {
    const own = new Edits(parsed);
    rename(own, (access) => contains(member, access));
    return declarationOf(own, member, names.get(member.name.text)!, accessesOf(member.name.text, false).length > 0);
  });
  rename(edits, (access) => !hoisted.some((member) => contains(member, access)));
  const start = withComments(statement).start;
  edits.spliceVerbatim(start, start, declarations.map((text) => text + parsed.style.lineEnd.repeat(2)).join(''));

  const isLeftOut = ({ accesses, edge }: Holder, key: string): boolean =>
    !!edge && !mayChange(edge) && accesses.some((access) => keyOf(access) === key);
  for (const member of hoisted) {
    const key = member.name.text;
    const stays =
      uses.escapes || !ts.isClassDeclaration(member.parent) || uses.holders.some((one) => isLeftOut(one, key));
    if (stays) leaveAlias(edits, member, names.get(key)!);
    else edits.removeParagraph(member);
  }
  for (const holder of holders) if (holder.edge) useNewNames(draft, change.in(holder.parsed), holder, home, names);
  return change;
}

/** The top-level variable that a member of an object holds. */
function heldVariable({ scopes, ast }: Parsed, member: MemberNode): ts.Identifier | undefined {
  const value = ts.isClassDeclaration(member.parent) ? undefined : valueOfMember(member);
  return value && ts.isIdentifier(value) && scopes.lookUp(value.text, ast) ? value : undefined;
}

/** The object holds a copy of the variable, and is `this` in a call of it. */
function exportHeld(edits: Edits, { facts }: Module, member: MemberNode, accesses: readonly Access[]): void {
  const { parsed } = edits;
  const value = heldVariable(parsed, member)!;
  const variable = parsed.scopes.lookUp(value.text, parsed.ast)!;
  const isSet = variable.declarations.every((one) => ts.isFunctionDeclaration(one) || one.end <= value.pos);
  if (!isSet || importOf(variable.declaration) || parsed.scopes.usesOf(variable).some(isWritten))
    decline(`the object at ${placeOf(member)} holds a copy of ${value.text}, which changes`);
  const call = accesses.find(isCalled);
  if (call && !ignoresThis(parsed, value)) decline(`${value.text} may use its object as this, at ${placeOf(call)}`);
  if (!facts.exports.some(({ name, ref }) => name === value.text && ref === name))
    for (const one of variable.declarations) edits.insert(topStatementOf(one).getStart(), 'export ');
}

/** With its comments. */
function declarationOf(edits: Edits, member: MemberNode, name: string, isExported: boolean): string {
  const { text, style } = edits.parsed;
  const isMethod = ts.isMethodDeclaration(member);
  const isAsync = hasModifier(member, ts.SyntaxKind.AsyncKeyword);
  const head = `${isExported ? 'export ' : ''}${isMethod ? `${isAsync ? 'async ' : ''}function${member.asteriskToken ? '*' : ''}` : 'const'} ${name}`;
  const range = withComments(member);
  const type = edits.parsed.isTypeScript && !ts.isAsExpression(member.parent.parent) ? widening(member) : '';
  if (ts.isPropertyAssignment(member))
    edits.splice(member.getStart(), member.initializer.getStart(), `${head}${type} = `);
  else
    edits.splice(member.getStart(), ((member as ts.MethodDeclaration).questionToken ?? member.name).end, head + type);
  const value = valueOfMember(member);
  const isConstAsserted =
    ts.isAsExpression(member.parent.parent) &&
    !!value &&
    (ts.isObjectLiteralExpression(value) || ts.isArrayLiteralExpression(value));
  if (!isMethod && text[member.end - 1] !== ';')
    edits.insert(member.end, `${isConstAsserted ? ' as const' : ''}${style.semicolon}`);
  if (startsLine(text, member.getStart())) edits.reindent(member, range, indentAt(text, member.getStart()), '');
  return edits.result(range);
}

function leaveAlias(edits: Edits, member: MemberNode, name: string): void {
  const { text, style } = edits.parsed;
  const key = member.name.text;
  if (ts.isObjectLiteralExpression(member.parent))
    return edits.splice(withComments(member).start, member.end, key === name ? key : `${key}: ${name}`);
  if (!ts.isMethodDeclaration(member)) return edits.replace(valueOfMember(member)!, name);
  const modifiers = member.modifiers!.filter(({ kind }) => kind !== ts.SyntaxKind.AsyncKeyword);
  const alias = `${modifiers.map((one) => one.getText()).join(' ')} ${key} = ${name};`;
  // A method is there before any static code runs, and a field only after those above it.
  const first = (member.parent as ts.ClassDeclaration).members.find(
    (one) =>
      ts.isClassStaticBlockDeclaration(one) ||
      (ts.isPropertyDeclaration(one) && hasModifier(one, ts.SyntaxKind.StaticKeyword)),
  );
  const finished = startsLine(text, member.getStart()) ? alias.replace(/;$/, style.semicolon) : alias;
  if (!first || first.pos > member.pos) return edits.splice(withComments(member).start, member.end, finished);
  edits.insert(withComments(first).start, `${alias}\n${indentAt(text, first.getStart())}`);
  edits.removeParagraph(member);
}

function useNewNames(
  draft: Draft,
  edits: Edits,
  { parsed, variable, accesses, edge }: Holder,
  home: Module,
  names: ReadonlyMap<string, string>,
): void {
  const { scopes, style, ast } = parsed;
  const taken = [...groupBy(accesses, (access) => names.get(keyOf(access)!)!)].map(([name, own]): Taken => {
    // In JSX, a name in lower case means an HTML element.
    const isTag = own.some(({ parent }) => ts.isJsxOpeningLikeElement(parent));
    const choices = [name, `${variable.name[0]!.toLowerCase()}${variable.name.slice(1)}${upperFirst(name)}`];
    const local = pickName(isTag ? choices.map(upperFirst) : choices, (one) => scopes.isFree(one, scopes.at(ast), own));
    for (const access of own) edits.replace(access, local);
    return { name, local, isMarked: edge!.fact.isTypeOnly === true };
  });
  const isUsed = scopes.usesOf(variable).some((use) => !accesses.some((access) => contains(access, use)));
  const kept = isUsed ? [takenBy(variable.declaration as ts.ImportSpecifier)] : [];
  const site = importOf(variable.declaration)!;
  if (edge!.to === home) return void replaceTaken(edits, site, new Map([[variable.name, [...kept, ...taken]]]));
  if (!isUsed) replaceTaken(edits, site, new Map([[variable.name, []]]));
  const lines = writeImport(style, 'import', taken, specifierFor(draft, edge!.from, home.file, edge));
  edits.insert(withComments(site).start, `${lines.join('\n')}\n`);
}
