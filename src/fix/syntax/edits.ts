// Changes to one file's text. Whatever no edit covers stays as it is, byte for byte.
import { ts } from 'ts-morph';
import { getOrCreate, groupBy } from '../../base/collections.js';
import { decline } from '../decline.js';
import { codeEnd, withComments, type Range } from './comments.js';
import { checkDivisible, commentsAfter, directivesOn } from './directives.js';
import { findAll } from './nodes.js';
import type { Parsed } from './parsed.js';
import { indentAt, lineStartAt, startsLine } from './style.js';

interface Edit extends Range {
  text: string;
  /** A change of indentation, which gives way to any other edit of the same place. */
  isSoft?: boolean;
}

export class Edits {
  private readonly edits: Edit[] = [];
  private readonly dropped = new Map<readonly ts.Node[], Set<ts.Node>>();

  constructor(readonly parsed: Parsed) {}

  /** Line breaks in `text` become the file's own. */
  splice(start: number, end: number, text: string): void {
    this.spliceVerbatim(start, end, text.replace(/\r?\n/g, this.parsed.style.lineEnd));
  }

  spliceVerbatim(start: number, end: number, text: string): void {
    this.edits.push({ start, end, text });
  }

  insert(position: number, text: string): void {
    this.splice(position, position, text);
  }

  replace(node: ts.Node, text: string): void {
    this.splice(node.getStart(), codeEnd(node), text);
  }

  /** Puts statements in the place of one. Each is under its directives, which go if no code is left. */
  replaceStatement(node: ts.Node, statements: readonly string[]): void {
    const code = statements.filter((statement) => !statement.startsWith('/'));
    const comments = statements.filter((statement) => statement.startsWith('/'));
    if (code.length > 0) {
      this.replace(node, this.joinUnderDirectives(node, code, ''));
      for (const comment of comments) this.insertAfter(node, comment);
      return;
    }
    const { above, after } = directivesOn(node);
    for (const directive of above) this.remove(directive);
    const range = { start: node.getStart(), end: after.at(-1)?.end ?? codeEnd(node) };
    if (comments.length === 0) this.remove(range);
    else this.splice(range.start, range.end, comments.join(this.breakBefore(node)));
  }

  insertAfter(node: ts.Node, statement: string): void {
    this.insert(withComments(node).end, `\n${indentAt(this.parsed.text, node.getStart())}${statement}`);
  }

  /** Puts items in the place of one element of a list with commas. */
  replaceElement(list: readonly ts.Node[], node: ts.Node, items: readonly string[]): void {
    if (items.length === 0) getOrCreate(this.dropped, list, () => new Set()).add(node);
    else if (!startsLine(this.parsed.text, node.getStart())) this.replace(node, items.join(', '));
    else this.replace(node, this.joinUnderDirectives(node, items, ','));
  }

  /** Also takes the lines that this empties. */
  remove({ start, end }: Range): void {
    const { text } = this.parsed;
    const [rest, lineEnd] = /^[ \t]*(\r?\n|$)?/.exec(text.slice(end))!;
    if (lineEnd === undefined) this.splice(start, end + rest.length, '');
    else if (startsLine(text, start)) this.splice(lineStartAt(text, start), end + rest.length, '');
    else this.splice(text.slice(0, start).trimEnd().length, end, '');
  }

  /** Removes code with its comments, and the blank line that set it apart. */
  removeParagraph(node: ts.Node): void {
    const { text } = this.parsed;
    const range = withComments(node);
    const blank = /^[ \t]*(\r?\n[ \t]*)+(?=\r?\n)/.exec(text.slice(range.end))?.[0] ?? '';
    const above = text.slice(0, lineStartAt(text, range.start));
    const isApart = startsLine(text, range.start) && /(^|[\n{][ \t]*\r?\n)$/.test(above.slice(-200));
    this.remove({ start: range.start, end: range.end + (isApart ? blank.length : 0) });
  }

  /** Swaps one indentation for another on the lines that start in the range, except inside literals. */
  reindent(node: ts.Node, { start, end }: Range, from: string, to: string): void {
    const { text } = this.parsed;
    const literals = findAll(node, (part) => ts.isStringLiteral(part) || ts.isTemplateLiteralToken(part));
    for (let at = text.indexOf('\n', start) + 1; at > 0 && at <= end; at = text.indexOf('\n', at) + 1) {
      const isInLiteral = literals.some((literal) => literal.pos < at && at < literal.end && literal.getStart() < at);
      if (!isInLiteral && text.startsWith(from, at) && !/[\r\n]/.test(text[at] ?? '\n'))
        this.edits.push({ start: at, end: at + from.length, text: to, isSoft: true });
    }
  }

  /** The edited file, which ends as it did even if its last lines are gone. */
  wholeFile(): string {
    const { text } = this.parsed;
    return this.result({ start: 0, end: text.length }).trimEnd() + text.slice(text.trimEnd().length);
  }

  /** A part of the file, with the edits inside it. */
  result({ start, end }: Range): string {
    for (const [list, nodes] of this.dropped) this.dropElements(list, nodes);
    this.dropped.clear();
    const inside = this.edits.filter((edit) => start <= edit.start && edit.end <= end);
    const hard = inside.filter(({ isSoft }) => !isSoft);
    const isCovered = (soft: Edit): boolean => hard.some((edit) => edit.start < soft.end && soft.start < edit.end);
    const ordered = inside
      .filter((edit) => !edit.isSoft || !isCovered(edit))
      .sort((a, b) => a.start - b.start || a.end - b.end);

    let output = '';
    let position = start;
    let isAfterRemoval = false;
    const keepUpTo = (limit: number): void => {
      const kept = this.parsed.text.slice(position, Math.max(position, limit));
      // The blank lines on both sides of removed code become one.
      output += isAfterRemoval && /\n\r?\n$/.test(output.slice(-3)) ? kept.replace(/^\r?\n/, '') : kept;
    };
    for (const edit of ordered) {
      // Removals may share white space; anything else that overlaps would lose code.
      if (edit.start < position && edit.text !== '' && edit.end > edit.start)
        decline(`two of its changes to ${this.parsed.file} overlap`);
      keepUpTo(edit.start);
      output += edit.text;
      isAfterRemoval = edit.text === '' && !edit.isSoft;
      position = Math.max(position, edit.end);
    }
    keepUpTo(end);
    return output;
  }

  private breakBefore(node: ts.Node): string {
    return `\n${indentAt(this.parsed.text, node.getStart())}`;
  }

  /** The node's own directives stay above the first part and after the last. The other parts get copies. */
  private joinUnderDirectives(node: ts.Node, parts: readonly string[], separator: string): string {
    if (parts.length > 1) checkDivisible(node);
    const { above, after } = directivesOn(node);
    const lineEnd = [separator, ...after.map(({ text }) => text)].join(' ');
    return parts.join([lineEnd, ...above.map(({ text }) => text), ''].join(this.breakBefore(node)));
  }

  private dropElements(list: readonly ts.Node[], nodes: ReadonlySet<ts.Node>): void {
    const commaEnd = (node: ts.Node): number =>
      node.end + (/^\s*,/.exec(this.parsed.text.slice(node.end))?.[0].length ?? 0);
    const last = list.at(-1)!;
    const lastKept = list.findLast((node) => !nodes.has(node));
    for (const node of nodes) {
      const isTail = lastKept && node.pos > lastKept.pos && !startsLine(this.parsed.text, node.getStart());
      if (isTail) this.splice(node.pos, commaEnd(node), '');
      else this.remove({ start: node.getStart(), end: commaEnd(node) });
    }
    const { ast } = this.parsed;
    for (const line of groupBy(list, (node) => ast.getLineAndCharacterOfPosition(node.getStart()).line).values()) {
      const [first, end] = [line[0]!, line.at(-1)!];
      if (!line.every((node) => nodes.has(node)) || !startsLine(this.parsed.text, first.getStart())) continue;
      // A plain comment above may head the names that follow as well.
      for (const comment of directivesOn(first).above) this.remove(comment);
      this.remove({ start: first.getStart(), end: commentsAfter(end).at(-1)?.end ?? commaEnd(end) });
    }
    if (lastKept && lastKept !== last && commaEnd(last) === last.end) this.splice(lastKept.end, commaEnd(lastKept), '');
  }
}
