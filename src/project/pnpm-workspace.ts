import { parseDocument } from 'yaml';
import { objectOr, stringsOf } from './json.js';

/** If the file is broken, every package counts as a workspace, which misses the fewest imports. */
export function pnpmPatterns(text: string): string[] {
  const document = parseDocument(text);
  return document.errors.length > 0 ? ['**'] : stringsOf(objectOr(document.toJS()).packages);
}
