import type { Place } from '../model/facts.js';
import { printable } from './printable.js';

/** Lines by their index from 0, as an array gives them. */
export interface Lines {
  slice(start?: number, end?: number): readonly string[];
}

export interface FrameLine {
  number: number;
  text: string;
  /** On the line of the finding: where in `text` it starts, and how long the word there is. */
  mark?: { start: number; length: number };
}

const WIDTH = 110;

/** The line of a place and its neighbours, without their common indentation and cut to a readable width. */
export function codeFrame(lines: Lines, { line, column }: Place, around = 1): FrameLine[] {
  const first = Math.max(1, line - around);
  const shown = lines
    .slice(first - 1, line + around)
    .map((text, index) => ({ number: first + index, text }))
    .filter(({ number, text }) => number === line || text.trim() !== '');
  if (!shown.some(({ number }) => number === line)) return [];
  const indentation = Math.min(column - 1, ...shown.map(({ text }) => Math.max(0, text.search(/\S/))));
  const offset = column - indentation > WIDTH - 30 ? column - 30 : indentation;

  return shown.map(({ number, text }) => {
    const visible = printable(text.slice(offset, offset + WIDTH)).trimEnd() + (text.length > offset + WIDTH ? '…' : '');
    if (number !== line) return { number, text: visible };
    const start = column - 1 - offset;
    return { number, text: visible, mark: { start, length: /^[\w$#]+/.exec(visible.slice(start))?.[0].length ?? 1 } };
  });
}
