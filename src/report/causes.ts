import { groupBy } from '../base/collections.js';
import { count } from '../base/wording.js';
import type { Problem } from '../model/report.js';

/** Problems with the same cause as one, at the place of the first. */
export function byCause(problems: readonly Problem[]): Problem[] {
  return [...groupBy(problems, (problem) => problem.cause ?? problem).values()].map((same) => {
    const first = same[0]!;
    if (same.length === 1) return first;
    const files = new Set(same.map(({ file }) => file)).size;
    return {
      ...first,
      message: `${first.message} The same holds in ${same.length} places, in ${count(files, 'file')}.`,
    };
  });
}
