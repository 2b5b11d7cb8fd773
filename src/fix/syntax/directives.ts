// Comments that tell a linter, compiler or formatter to leave code alone. They must go on covering that code.
import { ts } from 'ts-morph';
import { decline } from '../decline.js';
import { codeEnd, type Range } from './comments.js';
import { placeOf } from './nodes.js';

/** These cover all of the next node, however many lines it has. */
export const FOR_NEXT_NODE =
  /^\/[/*]+\s*(prettier-ignore(?!-)|biome-ignore format|(istanbul|[cv]8) ignore next(?! \d))/;
export const FOR_NEXT_LINE =
  /^\/[/*]+\s*(\w+[-:]\w+-next-line|@ts-(expect-error|ignore)|(prettier|biome|deno-lint)-ignore(?!-)|(istanbul|[cv]8) ignore next)/;
export const FOR_OWN_LINE = /^\/[/*]+\s*\w+[-:]disable-line/;
export const OPENS_REGION = /^\/[/*]+\s*((es|ox|ts)lint[-:]disable(?!-)|biome-ignore-start|[cv]8 ignore start)/;
export const CLOSES_REGION = /^\/[/*]+\s*((es|ox|ts)lint[-:]enable|biome-ignore-end|[cv]8 ignore stop)/;

export interface Comment extends Range {
  text: string;
}

export function commentsAbove(node: ts.Node): Comment[] {
  return commentsAt(node, ts.getLeadingCommentRanges(node.getSourceFile().text, node.pos));
}

/** On the rest of the line, also behind a comma. */
export function commentsAfter(node: ts.Node, end = codeEnd(node)): Comment[] {
  const { text } = node.getSourceFile();
  return commentsAt(node, ts.getTrailingCommentRanges(text, text[end] === ',' ? end + 1 : end));
}

export function commentsInside(node: ts.Node): Comment[] {
  if (!/\/[/*]/.test(node.getText())) return [];
  const tokensOf = (part: ts.Node): ts.Node[] =>
    ts.isJSDoc(part) ? [] : ts.isToken(part) ? [part] : part.getChildren().flatMap(tokensOf);
  const found = tokensOf(node)
    .filter((token) => token.pos > node.pos && token.end <= codeEnd(node))
    .flatMap((token) => [
      ...commentsAt(node, ts.getTrailingCommentRanges(node.getSourceFile().text, token.pos)),
      ...commentsAbove(token),
    ]);
  return [...new Map(found.map((comment) => [comment.start, comment])).values()];
}

export function directivesOn(node: ts.Node): { above: Comment[]; after: Comment[] } {
  return {
    above: commentsAbove(node).filter(({ text }) => FOR_NEXT_LINE.test(text)),
    after: commentsAfter(node).filter(({ text }) => FOR_OWN_LINE.test(text)),
  };
}

export function hasDirectives(node: ts.Node): boolean {
  return Object.values(directivesOn(node)).flat().length > 0;
}

/** New code under copies of the directives of the code that it comes from. */
export function underDirectivesOf(node: ts.Node, code: string, lineBreak: string): string {
  const { above, after } = directivesOn(node);
  return [...above.map(({ text }) => text), [code, ...after.map(({ text }) => text)].join(' ')].join(lineBreak);
}

/** Of the lines that one becomes, only some would have the error, and the comment is itself one on the others. */
export function checkDivisible(node: ts.Node): void {
  if (directivesOn(node).above.some(({ text }) => text.includes('@ts-expect-error')))
    decline(`the code at ${placeOf(node)} expects an error, and would be split`);
}

/** The comments between top-level statements that switch checks off and on. */
export function regionMarksIn(file: ts.SourceFile, { start, end }: Range): Comment[] {
  return [...file.statements, file.endOfFileToken]
    .flatMap(commentsAbove)
    .filter((mark) => start <= mark.start && mark.end <= end)
    .filter(({ text }) => OPENS_REGION.test(text) || CLOSES_REGION.test(text));
}

function commentsAt(node: ts.Node, ranges: readonly ts.CommentRange[] = []): Comment[] {
  return ranges.map(({ pos, end }) => ({ start: pos, end, text: node.getSourceFile().text.slice(pos, end) }));
}
