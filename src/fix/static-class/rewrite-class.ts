// Turns the class into declarations, in place, so that bodies and comments stay as they are.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { withComments } from '../syntax/comments.js';
import { commentsAbove, commentsAfter, directivesOn, FOR_NEXT_NODE, FOR_OWN_LINE } from '../syntax/directives.js';
import type { Edits } from '../syntax/edits.js';
import { widening } from '../syntax/forms.js';
import { findAll, hasModifier, placeOf, runsWith } from '../syntax/nodes.js';
import { indentAt, startsLine } from '../syntax/style.js';
import type { Member, StaticClass } from './members.js';

export interface Declaring {
  nameOf: (member: Member) => string;
  /** Whether public members get the `export` keyword. */
  exportsInPlace: boolean;
  /** The constants that are compared with something. */
  compared: ReadonlySet<Member>;
  /** Statements to follow the members. */
  closing: string[];
}

export function rewriteClass(edits: Edits, found: StaticClass, declaring: Declaring): void {
  const { node, statement, members, parsed } = found;
  const { text, style } = parsed;
  const outer = indentAt(text, statement.getStart());
  const keywordFor = ({ isPrivate }: Member): string => (declaring.exportsInPlace && !isPrivate ? 'export ' : '');
  const outdent = (part: ts.Node, start: number, end: number): void => {
    if (startsLine(text, part.getStart())) edits.reindent(part, { start, end }, indentAt(text, part.getStart()), outer);
  };
  /** Removes `{` and `}` with what leads up to them. */
  const unwrapBody = (whole: ts.Node, parts: ts.NodeArray<ts.Node>, shell: ts.Node): void => {
    const directive = commentsAfter(whole, parts.pos).find((comment) => FOR_OWN_LINE.test(comment.text));
    edits.remove({ start: whole.getStart(), end: directive?.end ?? parts.pos });
    const lastEnd = text.slice(0, shell.end - 1).trimEnd().length;
    edits.splice(lastEnd, whole.end, '');
  };

  const kept = node.members.filter((element) => !isDropped(found, element));
  const isSpread = kept.every((element) => startsLine(text, element.getStart()));
  const { above } = directivesOn(statement);
  if (isSpread) handDownDirectives(edits, found, kept);
  // Left where it is, the comment on the class would read as one on the first member.
  const isCommented =
    startsLine(text, statement.getStart()) &&
    (isSpread || above.length === 0) &&
    commentsAbove(statement).filter(({ start }) => start >= withComments(statement).start).length > above.length;
  const startsBlank = /^[ \t]*\r?\n[ \t]*\r?\n/.exec(text.slice(node.members.pos))?.[0];
  if (isCommented && !startsBlank) edits.insert(statement.getStart() - outer.length, '\n');
  if (!isCommented && startsBlank) edits.splice(node.members.pos, node.members.pos + startsBlank.length, '');
  unwrapBody(statement, node.members, node);
  if (declaring.closing.length > 0) edits.insert(statement.end, `\n\n${declaring.closing.join('\n')}`);

  for (const element of node.members) {
    const end = element === node.members.at(-1) ? node.end - 1 : element.end;
    if (!kept.includes(element)) {
      if (ts.isSemicolonClassElement(element)) edits.remove({ start: element.getStart(), end: element.end });
      else edits.removeParagraph(element);
    } else if (ts.isClassStaticBlockDeclaration(element)) {
      const { statements } = element.body;
      if (!declaresFields(found, element)) {
        edits.splice(element.getStart(), element.body.getStart(), '');
        outdent(element, element.pos, end);
        continue;
      }
      outdent(element, element.pos, element.getStart());
      if (startsLine(text, statements[0]!.getStart())) {
        unwrapBody(element, statements, element);
        for (const inner of statements) outdent(inner, inner.pos, inner.end);
      } else {
        edits.splice(element.getStart(), withComments(statements[0]!).start, '');
        edits.splice(text.slice(0, element.end - 1).trimEnd().length, element.end, '');
        outdent(element, element.getStart(), element.end);
      }
    } else {
      outdent(element, element.pos, end);
    }
  }

  for (const member of members.values()) {
    const name = declaring.nameOf(member);
    for (const declaration of member.assignment ? [] : member.declarations) {
      const mark = declaration.questionToken ?? (declaration as ts.PropertyDeclaration).exclamationToken;
      edits.splice(
        declaration.getStart(),
        (mark ?? declaration.name).end,
        `${keywordFor(member)}${headOf(declaration)} ${name}${parsed.isTypeScript && declaring.compared.has(member) ? widening(declaration) : ''}`,
      );
      if (ts.isPropertyDeclaration(declaration) && text[declaration.end - 1] !== ';')
        edits.insert(declaration.end, mayRunOn(declaration) ? ';' : style.semicolon);
    }
    if (!member.assignment) continue;
    const [field] = member.declarations;
    const comments = field
      ? text
          .slice(withComments(field).start, field.getStart())
          .replace(/\n[ \t]*(?=\*)/g, `\n${outer} `)
          .replace(/\n[ \t]*$/, `\n${outer}`)
      : '';
    const type = field?.type ? `: ${field.type.getText()}` : '';
    edits.replace(member.assignment.expression.left, `${comments}${keywordFor(member)}const ${name}${type}`);
  }
}

/** A directive for the class's first line goes with that line. One for the whole class now stands on each member. */
function handDownDirectives(edits: Edits, { statement, parsed }: StaticClass, members: readonly ts.Node[]): void {
  const lineBreak = `\n${indentAt(parsed.text, statement.getStart())}`;
  for (const directive of directivesOn(statement).above) {
    edits.remove(directive);
    if (!FOR_NEXT_NODE.test(directive.text)) continue;
    for (const member of members)
      edits.insert(directivesOn(member).above[0]?.start ?? member.getStart(), directive.text + lineBreak);
  }
}

/** Outside the class, a field without a semicolon would take in what follows it. */
function mayRunOn(field: ts.PropertyDeclaration): boolean {
  const { statements } = ts.findAncestor(field.parent, (node) => 'statements' in node) as ts.Block;
  const next =
    field === field.parent.members.at(-1) ? statements.find(({ pos }) => pos >= field.parent.end) : undefined;
  return (
    next !== undefined &&
    (/^[([`+\-/<]/.test(next.getText()) || !startsLine(next.getSourceFile().text, next.getStart()))
  );
}

function headOf(declaration: Member['declarations'][number]): string {
  if (ts.isPropertyDeclaration(declaration)) return 'const';
  const isAsync = hasModifier(declaration, ts.SyntaxKind.AsyncKeyword);
  return `${isAsync ? 'async ' : ''}function${declaration.asteriskToken ? '*' : ''}`;
}

/** The constructor, and fields that get their value from an assignment. */
function isDropped({ members }: StaticClass, element: ts.ClassElement): boolean {
  if (ts.isConstructorDeclaration(element) || ts.isSemicolonClassElement(element)) return true;
  return [...members.values()].some(({ assignment, declarations }) => assignment && declarations[0] === element);
}

/** A block that declares fields loses its braces, so it must have no variables of its own. */
function declaresFields({ members }: StaticClass, block: ts.ClassStaticBlockDeclaration): boolean {
  const { body } = block;
  const declares = [...members.values()].some(({ assignment }) => assignment?.parent === body);
  const isHoisted = (node: ts.Node): boolean =>
    ts.isVariableDeclarationList(node) && !(node.flags & ts.NodeFlags.BlockScoped) && runsWith(body, node);
  const isDeclaration = (node: ts.Node): boolean =>
    ts.isVariableStatement(node) || ts.isFunctionDeclaration(node) || ts.isClassDeclaration(node);
  if (findAll(body, isHoisted).length > 0 || (declares && body.statements.some(isDeclaration)))
    decline(`the static block at ${placeOf(block)} has variables of its own`);
  return declares;
}
