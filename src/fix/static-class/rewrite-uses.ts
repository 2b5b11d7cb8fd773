// Rewrites the imports of a class, and the uses of its members.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { readImport, replaceTaken, takenBy, type Taken } from '../cycles/statements.js';
import { decline } from '../decline.js';
import type { Change, Draft } from '../draft.js';
import { effectsIn } from '../effects.js';
import type { Edits } from '../syntax/edits.js';
import { specifierOf } from '../syntax/modules.js';
import { isAccess, isInLink, placeOf, receiverOf, wrapped, type Access } from '../syntax/nodes.js';
import { braces, renamed } from '../syntax/style.js';
import type { Member } from './members.js';
import type { Naming } from './naming.js';
import type { Supplier, Uses } from './uses.js';

export function rewriteUses(draft: Draft, change: Change, uses: Uses, naming: Naming): void {
  for (const supplier of uses.suppliers) {
    for (const { node, member } of supplier.uses)
      rewriteUse(change.in(supplier.parsed), node, member, naming.local.get(supplier)!.get(member)!);
  }
  for (const { parsed, node } of uses.aliases) {
    const { declarations, parent } = node.parent as ts.VariableDeclarationList;
    if (declarations.length === 1) change.in(parsed).replaceStatement(parent, []);
    else change.in(parsed).replaceElement(declarations, node, []);
  }
  for (const { parsed, holder, members } of uses.qualified) {
    const edits = change.in(parsed);
    dropKey(edits, holder);
    for (const { node, member } of members) {
      const name = naming.own(member);
      if (isAccess(node)) edits.splice(receiverOf(node).end, node.end, `${dotOf(node)}${name}${callOf(node, member)}`);
      else if (node.propertyName) edits.replace(node.propertyName, name);
      else edits.replace(node.name, renamed(name, ': ', node.name.getText()));
    }
  }

  const importing = uses.suppliers.slice(1);
  for (const [statement, suppliers] of groupBy(importing, ({ node }) =>
    ts.findAncestor(node, ts.isImportDeclaration),
  )) {
    if (statement) rewriteImport(draft, change.in(suppliers[0]!.parsed), statement, suppliers, naming);
    else for (const supplier of suppliers) rewritePattern(change.in(supplier.parsed), supplier, naming);
  }
}

function rewriteUse(edits: Edits, node: ts.Node, member: Member, name: string): void {
  const { parent } = node;
  if (isAccess(node)) edits.replace(node, `${name}${callOf(node, member)}`);
  else if (!ts.isIdentifier(node)) return;
  else if (ts.isShorthandPropertyAssignment(parent)) edits.replace(node, renamed(node.text, ': ', name));
  else if (ts.isExportSpecifier(parent) && !parent.propertyName) edits.replace(node, renamed(name, ' as ', node.text));
  else edits.replace(node, name);
}

function callOf(use: ts.Node, { kind }: Member): string {
  return kind === 'getter' && !isInLink(use) ? '()' : '';
}

function dotOf(access: Access): string {
  return !ts.isQualifiedName(access) && access.questionDotToken ? '?.' : '.';
}

/** `utils.Text` -> `utils` */
function dropKey(edits: Edits, holder: Access): void {
  if (dotOf(holder) === '?.') decline(`the optional chain at ${placeOf(holder)} cannot be shortened`);
  edits.splice(receiverOf(holder).end, holder.end, '');
}

function rewritePattern(edits: Edits, supplier: Supplier, naming: Naming): void {
  const { node } = supplier;
  const items = [...naming.local.get(supplier)!].map(([member, name]) => renamed(naming.own(member), ': ', name));
  if (ts.isBindingElement(node)) return edits.replaceElement(node.parent.elements, node, items);
  const { name, initializer } = node as ts.VariableDeclaration;
  if (!isAccess(initializer!) || wrapped(initializer) !== initializer)
    decline(`the alias at ${placeOf(node)} cannot be rewritten`);
  edits.replace(name, braces(edits.parsed.style, items));
  dropKey(edits, initializer);
}

function rewriteImport(
  draft: Draft,
  edits: Edits,
  statement: ts.ImportDeclaration,
  suppliers: Supplier[],
  naming: Naming,
): void {
  const { parsed } = edits;
  const replacements = new Map<string, Taken[]>();
  for (const supplier of suppliers) {
    const { local: old, isMarked } = takenBy(supplier.node as ts.ImportSpecifier | ts.ImportClause);
    const members = [...naming.local.get(supplier)!];
    replacements.set(
      old,
      members.map(([member, local]) => ({ name: naming.own(member), local, isMarked })),
    );
  }
  const isEmptied = readImport(parsed, statement).taken.every(({ local }) => replacements.get(local)?.length === 0);
  const link = draft.importAt(parsed.file, specifierOf(statement)!.text)!;
  if (isEmptied && link.kind === 'load' && !effectsIn(draft.graph).canSkip(link.to!))
    edits.replaceStatement(statement, [`import ${statement.moduleSpecifier.getText()}${parsed.style.semicolon}`]);
  else replaceTaken(edits, statement, replacements);
}
