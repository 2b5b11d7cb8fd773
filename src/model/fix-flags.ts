import type { Suggestion } from './report.js';

/** What makes the suggestion. Empty for one that is left to a person. */
export function fixFlagsOf({ fix, step }: Suggestion): string {
  if (fix === 'manual') return '';
  return ['--fix', ...(fix === 'unsafe' ? ['--unsafe'] : []), ...(step === undefined ? [] : ['--step', step])].join(
    ' ',
  );
}

/** A step as plain lines: what to do and the command for it, and then its details. */
export function linesOfSuggestion(suggestion: Suggestion): string[] {
  const { title, step, details = [] } = suggestion;
  const flags = step === undefined ? '' : fixFlagsOf(suggestion);
  return [flags === '' ? title : `${title} Run: archlint ${flags}`, ...details];
}
