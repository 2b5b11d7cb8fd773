// The parts of a suggestion that a finding's card and a cycle's plan share.
import { fixFlagsOf } from '../../../model/fix-flags.js';
import type { Suggestion } from '../../../model/report.js';
import { html, type Child } from './dom.js';

export function commandOf(suggestion: Suggestion): Child {
  return suggestion.fix !== 'manual' && html('code', { class: 'command' }, `archlint ${fixFlagsOf(suggestion)}`);
}

export function detailsOf({ details = [] }: Suggestion): Child[] {
  return details.map((detail) => html('p', { class: 'muted' }, detail));
}
