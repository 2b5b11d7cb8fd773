// Checks the text alone, with nothing that the planner knows: a statement that is still there must still be one.
import type { ts } from 'ts-morph';
import { getOrCreate } from '../../base/collections.js';
import { parseCode } from '../syntax/parsed.js';

/** The first line of a statement that has run together with a neighbour. */
export function fusedStatement(file: string, before: string, after: string): string | undefined {
  const [old, next] = [statementsIn(file, before), statementsIn(file, after)];
  const [fused] =
    [...old].find(
      ([text, starts]) =>
        (next.get(text)?.length ?? 0) < starts.length &&
        timesAsNoStatement(after, text, next.get(text)) > timesAsNoStatement(before, text, starts),
    ) ?? [];
  return fused?.split(/\r?\n/)[0];
}

/** Where each text is a whole statement. The same text between the same bounds parses to the same tree. */
function statementsIn(file: string, text: string): Map<string, number[]> {
  const starts = new Map<string, number[]>();
  const ast = parseCode(file, text);
  const visit = (node: ts.Node): void => {
    for (const statement of (node as Partial<ts.Block>).statements ?? []) {
      const start = statement.getStart(ast);
      const own = text.slice(start, statement.end).replace(/;$/, '').trimEnd();
      if (own !== '') getOrCreate(starts, own, () => []).push(start);
    }
    node.forEachChild(visit);
  };
  visit(ast);
  return starts;
}

/** How often the part fills its lines, and yet is not one of the statements that begin at `starts`. */
function timesAsNoStatement(text: string, part: string, starts: readonly number[] = []): number {
  let times = 0;
  for (let at = text.indexOf(part); at >= 0; at = text.indexOf(part, at + 1)) {
    const head = text.slice(text.lastIndexOf('\n', at) + 1, at);
    const tail = text.slice(at + part.length, at + part.length + 80);
    if (!starts.includes(at) && /^[\s;]*$/.test(head) && /^[ \t;]*(\/\/|\r?\n|$)/.test(tail)) times++;
  }
  return times;
}
