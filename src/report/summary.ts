import type { Report } from '../engine/types.js';
import { count } from '../wording.js';

/** The last line of a report that people read. */
export function summaryLine({ summary: { files, errors, warnings }, problems }: Report): string {
  const found = errors + warnings === 0 ? 'No findings' : `${count(errors, 'error')} and ${count(warnings, 'warning')}`;
  const caveat = problems.length > 0 ? ` The analysis is incomplete: ${count(problems.length, 'problem')}.` : '';
  return `${found} in ${count(files, 'file')}.${caveat}`;
}
