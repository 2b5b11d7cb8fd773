/**
 * Control characters, line separators, the marks that reorder text, and the bracket of `##[command]`, which CI runners
 * obey anywhere in a line of a log.
 */
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]|\[(?<=##(?:vso)?\[)/gu;

/** Keeps a file name or a line of source from steering a terminal or a CI runner. The length stays the same. */
export function printable(text: string): string {
  // GitHub obeys `::command` at the start of a line, also an indented one.
  return text
    .replace(UNPRINTABLE, (character) => (character === '\t' ? ' ' : '\ufffd'))
    .replace(/^(\s*)::/, '$1\ufffd:');
}

/** JSON that is as safe to print, and loses nothing. */
export function printableJson(value: unknown): string {
  const escaped = (character: string): string =>
    character === '\n' ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, 2).replace(UNPRINTABLE, escaped)}\n`;
}
