import { SyntaxKind, ts } from 'ts-morph';
import type { Suppression } from '../model/facts.js';
import type { Source } from './source.js';
import { startOf } from './syntax/nodes.js';

const DIRECTIVE = /(?:\/\/|\/\*+|<!--)[^\S\r\n]*archlint-disable-(next-line|file)(?![\w-])(.*)/g;
const LINE_COMMENTS = /(?:[^\S\r\n]*\/\/.*(?:\r\n|\r|\n))*/y;

export function findSuppressions(source: Source): Suppression[] {
  const { text } = source;
  if (!text.includes('archlint-disable-')) return [];
  return [...text.matchAll(DIRECTIVE)]
    .filter((match) => !isInLiteral(source, match.index))
    .map((match) => {
      const [list] = match[2]!.split(/--|\*\//);
      const suppression: Suppression = { ...source.placeAt(match.index), rules: list!.split(/[\s,]+/).filter(Boolean) };
      if (match[1] === 'next-line') suppression.target = nextLineOfCode(source, match.index + match[0].length);
      return suppression;
    });
}

/** Other tools' `disable-next-line` comments may stand in between. */
function nextLineOfCode({ text, placeAt }: Source, lineEnd: number): number {
  LINE_COMMENTS.lastIndex = Math.min(text.length, lineEnd + (text.startsWith('\r\n', lineEnd) ? 2 : 1));
  LINE_COMMENTS.test(text);
  return placeAt(LINE_COMMENTS.lastIndex).line;
}

/** Comments lie between tokens, so text inside a token is a string, a template or JSX text. */
function isInLiteral({ file, code }: Source, offset: number): boolean {
  let node: ts.Node = file;
  for (;;) {
    const child: ts.Node | undefined = ts.forEachChild(node, (part) =>
      part.pos <= offset && offset < part.end ? part : undefined,
    );
    if (!child)
      return node.kind === SyntaxKind.JsxText || (node !== file && ts.isToken(node) && startOf(node, code) <= offset);
    node = child;
  }
}
