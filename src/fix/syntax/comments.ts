// Which comments belong to a piece of code, and so go where it goes.
import { ts } from 'ts-morph';
import { isDirective } from './nodes.js';

export interface Range {
  start: number;
  end: number;
}

/** Comments that speak of the whole file. */
const FILE_COMMENT =
  /^\/\*!|^\/\/\/|copyright|licen[sc]e|@(file|fileoverview|module|flow|jsx\w*|ts-check|ts-nocheck|import|typedef|callback)\b|archlint-\w+-file/i;
/** Directives that hold for a file, or for all code up to their counterpart. */
const FILE_DIRECTIVE =
  /^\/[/*]+\s*((es|ox|ts)lint[-:](dis|en)able(?!-)|eslint-env|biome-ignore-|deno-lint-ignore-file|(istanbul|[cv]8) ignore (file|start|stop)|@(format|prettier|ts-strict-ignore)\b)|^\/\*\s*(eslint\s+[\w@/-]+"?\s*:|globals?\s+[\w$]+\s*([,:]|\*\/))/;

export function isFileComment(text: string): boolean {
  return FILE_DIRECTIVE.test(text) || (FILE_COMMENT.test(text) && !text.includes('-next-line'));
}

/** A statement or member, with the comments right above it and those after it on its last line. */
export function withComments(node: ts.Node): Range {
  const { text } = node.getSourceFile();
  let start = node.getStart();
  for (const comment of (ts.getLeadingCommentRanges(text, node.pos) ?? []).reverse()) {
    // The compiler's directives reach over blank lines.
    const isApart =
      /\n\s*\n/.test(text.slice(comment.end, start)) &&
      !/^\W+@ts-(ignore|expect-error)/.test(text.slice(comment.pos, comment.end));
    if (isApart || (ts.isSourceFile(node.parent) && isFileComment(text.slice(comment.pos, comment.end)))) break;
    start = comment.pos;
  }
  const end = codeEnd(node);
  return { start, end: ts.getTrailingCommentRanges(text, end)?.at(-1)?.end ?? end };
}

/** In code without semicolons, one that starts a later line guards that line, though it ends this statement. */
export function codeEnd(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const last = text[node.end - 1] === ';' ? node.getLastToken() : undefined;
  return last && last.pos > node.pos && text.slice(last.pos, last.end).includes('\n') ? last.pos : node.end;
}

/** Where new code can go before all other code: after the shebang, the file's comments and its directives. */
export function topOf(file: ts.SourceFile): number {
  return withComments(file.statements.find((statement) => !isDirective(statement)) ?? file.endOfFileToken).start;
}

/** A bundler drops an unused `new Map()`, but not an unused call of a factory, unless it is told that it may. */
export const PURE_MARK = '/* @__PURE__ */ ';

export function isMarkedPure(node: ts.Node): boolean {
  return /[@#]__PURE__/.test(node.getFullText().slice(0, node.getLeadingTriviaWidth()));
}
