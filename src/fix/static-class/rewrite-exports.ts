// Exports the members wherever the class was exported.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import type { Change } from '../draft.js';
import { exportedValueOf } from '../syntax/modules.js';
import { isIdentifierName } from '../syntax/names.js';
import { isAccess, placeOf, receiverOf } from '../syntax/nodes.js';
import { braces, quoted, renamed } from '../syntax/style.js';
import { publicMembers, type Member, type StaticClass } from './members.js';
import type { Naming } from './naming.js';
import type { Uses } from './uses.js';

type Export = Uses['exports'][number];

export function isEsExport({ node, name }: Pick<Export, 'node' | 'name'>): boolean {
  return ts.isExportSpecifier(node) || (ts.isExportAssignment(node) && name !== undefined);
}

/** Returns the statements that replace an export in which the class itself is written. */
export function rewriteExports(
  change: Change,
  found: StaticClass,
  uses: Uses,
  naming: Naming,
  inPlace: boolean,
): string[] {
  // A file that exported the class under two names exports the members once.
  const done = new Set(inPlace ? [found.parsed.file] : []);
  let closing: string[] = [];
  for (const site of uses.exports) {
    const { parsed, node, name } = site;
    const edits = change.in(parsed);
    const members = name !== undefined && done.has(parsed.file) ? [] : publicMembers(found);
    if (name !== undefined) done.add(parsed.file);
    const items = members.map((member) => itemFor(site, member, naming));

    if (ts.isExportSpecifier(node)) {
      const { elements, parent: statement } = node.parent;
      const isEmptied = items.length === 0 && elements.length === 1 && !statement.moduleSpecifier;
      if (isEmptied) edits.replaceStatement(statement, []);
      else edits.replaceElement(elements, node, items);
    } else if (ts.isObjectLiteralElement(node)) {
      edits.replaceElement((node.parent as ts.ObjectLiteralExpression).properties, node, items);
    } else {
      const statements = statementsFor(site, items);
      if (node === found.statement) closing = statements;
      else edits.replaceStatement(node, statements);
    }
  }
  return closing;
}

function itemFor(site: Export, member: Member, { own, local }: Naming): string {
  const { handle, node, name, parsed } = site;
  let value = own(member);
  if (handle?.kind === 'supplier') value = local.get(handle)!.get(member)!;
  if (handle?.kind === 'property') {
    if (isEsExport(site)) decline(`the export at ${placeOf(node)} cannot be rewritten`);
    value = `${receiverOf(handle.access).getText()}.${value}`;
  }
  if (isEsExport(site)) return renamed(value, ' as ', own(member));
  if (name !== undefined)
    return ts.isObjectLiteralElement(node) ? renamed(own(member), ': ', value) : `${own(member)} = ${value}`;
  const key = isIdentifierName(member.name) ? member.name : quoted(parsed.style, member.name);
  return member.kind === 'getter'
    ? `get ${key}() { return ${value}()${parsed.style.semicolon} }`
    : renamed(key, ': ', value);
}

function statementsFor(site: Export, items: string[]): string[] {
  const { node, name, parsed } = site;
  const { style, text } = parsed;
  if (name === undefined) {
    const lead = text.slice(node.getStart(), exportedValueOf(node)!.getStart());
    const oneLine = braces(style, items);
    const list = oneLine.length <= 80 ? oneLine : `{\n${items.map((item) => `${style.indent}${item},\n`).join('')}}`;
    return [`${lead}${list}${style.semicolon}`];
  }
  if (isEsExport(site)) return items.length === 0 ? [] : [`export ${braces(style, items)}${style.semicolon}`];
  const { left } = (node as ts.ExpressionStatement).expression as ts.BinaryExpression;
  const holder = isAccess(left) ? receiverOf(left).getText() : 'exports';
  return items.map((item) => `${holder}.${item}${style.semicolon}`);
}
