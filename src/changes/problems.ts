import { groupBy } from '../base/collections.js';
import type { Problem } from '../model/report.js';

/** Those that an earlier version does not have. Lines move, so problems that are alike in a file are counted. */
export function newProblems(
  problems: readonly Problem[],
  earlier: readonly Problem[],
  renames: ReadonlyMap<string, string>,
): Problem[] {
  const known = groupBy(earlier, (problem) => keyOf(problem, renames.get(problem.file)));
  return problems.filter((problem) => !known.get(keyOf(problem))?.pop());
}

/** The advice in a message depends on other files, and a size on the edit. What it quotes first is the subject. */
function keyOf({ kind, file, message }: Problem, renamed = file): string {
  return [kind, renamed, /"[^"]*"/.exec(message)?.[0] ?? message.replace(/\d+/g, '')].join('\0');
}
