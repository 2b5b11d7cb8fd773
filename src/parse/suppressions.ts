import { SyntaxKind, ts } from 'ts-morph';
import type { Suppression } from '../model/facts.js';
import type { Source } from './source.js';
import { startOf } from './syntax/nodes.js';

const DIRECTIVES = ['archlint-disable-next-line', 'archlint-disable-line', 'archlint-disable-file'];
/** The product's name and the word after it, unless they are quoted or part of a longer name. */
const MENTION = /(?<![\w`'"-])arch-?li?n?t(?:[-_:/.]|:?[ \t]+)[\w-]+/gi;
const MEANT_AS_DIRECTIVE =
  /^arch-?li?n?t[\W_]+(?:(?:disable|enable|ignore|suppress)(?![sd])|(?<! )(?:skip|off|allow|expect)\b|.*-(?:line|file)$)/i;
const OPENER = /(?<=(\/\/|\/\*+|<!--)[^\S\r\n]*)/y;
const REST_OF_LINE = /.*/y;
/** Comments that start a line, each up to the next line or to the code behind it. */
const COMMENTS = /(?:[^\S\r\n]*(?:\/\/.*|\/\*[^]*?\*\/)[^\S\r\n]*(?:\r\n|\r|\n)?)*/y;

export function findSuppressions(source: Source): Suppression[] {
  const { text, placeAt } = source;
  if (!/arch-?l/i.test(text)) return [];
  const mentions = [...text.matchAll(MENTION)].filter(([word]) => MEANT_AS_DIRECTIVE.test(word));
  const quoted = inLiterals(
    source,
    mentions.map(({ index }) => index),
  );
  return mentions.flatMap(({ 0: word, index }): Suppression | [] => {
    if (quoted.has(index)) return [];
    const place = placeAt(index);
    const opener = matchAt(OPENER, text, index)?.[1];
    if (!DIRECTIVES.includes(word)) {
      const mistake = `"${word}" silences nothing. Write ${DIRECTIVES.slice(0, -1).join(', ')} or ${DIRECTIVES.at(-1)}.`;
      return { ...place, rules: [], mistake };
    }
    if (!opener) return { ...place, rules: [], mistake: `${word} silences nothing here: it must start its comment.` };

    const end = index + word.length;
    const [list] = matchAt(REST_OF_LINE, text, end)![0]
      .replace(/^\s*:/, '')
      .split(/--|\*\/|:(?!\S)/);
    const suppression: Suppression = { ...place, rules: list!.split(/[\s,]+/).filter(Boolean) };
    if (word === 'archlint-disable-line') suppression.covers = [place.line, place.line];
    if (word === 'archlint-disable-next-line')
      suppression.covers = linesUpToCode(
        source,
        opener.startsWith('/*') ? Math.max(end, text.indexOf('*/', end)) : end,
      );
    return suppression;
  });
}

/** A doc comment and other tools' directives may stand in between. They are covered too, as JSDoc can import. */
function linesUpToCode({ text, placeAt }: Source, commentEnd: number): [number, number] {
  const lineEnd = commentEnd + matchAt(REST_OF_LINE, text, commentEnd)![0].length;
  const next = Math.min(text.length, lineEnd + (text.startsWith('\r\n', lineEnd) ? 2 : 1));
  return [placeAt(next).line, placeAt(next + matchAt(COMMENTS, text, next)![0].length).line];
}

function matchAt(sticky: RegExp, text: string, offset: number): RegExpExecArray | null {
  sticky.lastIndex = offset;
  return sticky.exec(text);
}

/** Comments lie between tokens, so text inside a token is a string, a template or JSX text. The offsets ascend. */
function inLiterals({ file, code }: Source, offsets: readonly number[]): Set<number> {
  const found = new Set<number>();
  const pending: ts.Node[] = [file];
  for (let next = 0, node; next < offsets.length && (node = pending.pop());) {
    if (node.end <= offsets[next]!) continue;
    if (ts.isToken(node)) {
      const start = node.kind === SyntaxKind.JsxText ? node.pos : startOf(node, code);
      for (; offsets[next]! < node.end; next++) if (start <= offsets[next]!) found.add(offsets[next]!);
    }
    const children: ts.Node[] = [];
    ts.forEachChild(node, (child) => void children.push(child));
    for (const child of children.reverse()) pending.push(child);
  }
  return found;
}
