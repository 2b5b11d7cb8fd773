// Rewrites the imports of a class, and the uses of its members.
import { ts } from 'ts-morph';
import { groupBy } from '../../base/collections.js';
import { decline } from '../decline.js';
import type { Change, Draft } from '../draft.js';
import { Effects } from '../purity.js';
import { checkDivisible, commentsInside, underDirectivesOf } from '../syntax/directives.js';
import type { Edits } from '../syntax/edits.js';
import { bindingsOf, removeBindings, removeDeclaration, specifierOf } from '../syntax/modules.js';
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
  for (const { parsed, node } of uses.aliases) removeDeclaration(change.in(parsed), node);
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

function itemsOf(supplier: Supplier, joiner: ' as ' | ': ', { own, local }: Naming): string[] {
  return [...local.get(supplier)!].map(([member, name]) => renamed(own(member), joiner, name));
}

function rewritePattern(edits: Edits, supplier: Supplier, naming: Naming): void {
  const { node } = supplier;
  const items = itemsOf(supplier, ': ', naming);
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
  const { style, file } = edits.parsed;
  const clause = statement.importClause!;
  const itemsFor = (supplier: Supplier): string[] => {
    const prefix = ts.isImportSpecifier(supplier.node) && supplier.node.isTypeOnly ? 'type ' : '';
    return itemsOf(supplier, ' as ', naming).map((item) => prefix + item);
  };
  const items = suppliers.flatMap(itemsFor);
  const replaced = suppliers.map(({ node }): ts.Node => node);
  const others = bindingsOf(statement).filter((binding) => !replaced.includes(binding));
  const named = clause.namedBindings;

  if (items.length === 0) {
    if (others.length > 0) return removeBindings(edits, statement, replaced);
    const link = draft.importAt(file, specifierOf(statement)!.text)!;
    const isNeeded = link.kind === 'load' && !new Effects(draft).isInert(link.to!);
    return edits.replaceStatement(
      statement,
      isNeeded ? [`import ${statement.moduleSpecifier.getText()}${style.semicolon}`] : [],
    );
  }
  if (!replaced.includes(clause)) {
    const { elements } = named as ts.NamedImports;
    for (const supplier of suppliers) edits.replaceElement(elements, supplier.node, itemsFor(supplier));
  } else if (named && ts.isNamespaceImport(named)) {
    removeBindings(edits, statement, [clause]);
    checkDivisible(statement);
    const added = `import ${braces(style, items)} from ${statement.moduleSpecifier.getText()}${style.semicolon}`;
    edits.insertAfter(statement, underDirectivesOf(statement, added, '\n'));
  } else if (others.length > 0 && replaced.length === 1) {
    removeBindings(edits, statement, [clause]);
    edits.replaceElement(named!.elements, others[0]!, [...items, others[0]!.getText()]);
  } else {
    if (commentsInside(clause).length > 0) decline(`the comments in the import at ${placeOf(statement)} would be lost`);
    edits.splice(
      clause.name!.getStart(),
      clause.end,
      braces(style, [...items, ...others.map((other) => other.getText())]),
    );
  }
}
