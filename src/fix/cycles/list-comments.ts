// The comments inside an import list, which go where their names go.
import type { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { decline } from '../decline.js';
import { commentsInside, FOR_NEXT_LINE, FOR_OWN_LINE } from '../syntax/directives.js';
import { placeOf } from '../syntax/nodes.js';
import { braces, type Style } from '../syntax/style.js';

export interface Remarks {
  above: string[];
  after: string[];
}

export function remarksIn(statement: ts.Node, elements: readonly ts.Node[]): Map<ts.Node, Remarks> {
  const file = statement.getSourceFile();
  const lineAt = (position: number): number => file.getLineAndCharacterOfPosition(position).line;
  const onLine = (line: number): ts.Node[] => elements.filter((element) => lineAt(element.getStart()) === line);
  const remarks = new Map<ts.Node, Remarks>();
  for (const { start, end, text } of commentsInside(statement)) {
    const before = onLine(lineAt(start)).findLast((element) => element.end <= start);
    const next = elements.find((element) => element.getStart() >= end);
    const leadsNext = next && /^[ \t]*$/.test(file.text.slice(end, next.getStart()));
    const [side, owners]: [keyof Remarks, ts.Node[]] = FOR_OWN_LINE.test(text)
      ? ['after', onLine(lineAt(start))]
      : FOR_NEXT_LINE.test(text)
        ? ['above', next ? onLine(lineAt(next.getStart())) : []]
        : before && !leadsNext
          ? ['after', [before]]
          : ['above', next ? [next] : elements.slice(-1)];
    if (owners.length === 0 || (owners.length > 1 && text.includes('@ts-expect-error')))
      decline(`a comment in the import at ${placeOf(statement)} belongs to no single name`);
    for (const owner of owners) getOrCreate(remarks, owner, () => ({ above: [], after: [] }))[side].push(text);
  }
  return remarks;
}

/** On one line, unless a name has comments. */
export function listWithRemarks(style: Style, items: readonly { text: string; remarks?: Remarks }[]): string {
  if (items.every(({ remarks }) => !remarks))
    return braces(
      style,
      items.map(({ text }) => text),
    );
  const lines = items.flatMap(({ text, remarks }, index) => [
    ...(remarks?.above ?? []),
    [text + (index < items.length - 1 ? ',' : style.trailingComma), ...(remarks?.after ?? [])].join(' '),
  ]);
  return ['{', ...lines.map((line) => style.indent + line), '}'].join(style.lineEnd);
}
