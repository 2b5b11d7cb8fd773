// All that the reader has chosen. The address holds it, and every part of the page is drawn from it.
import type { FindingData } from '../data.js';
import type { Cycle, Model, Step } from './model.js';
import type { Item } from './tree.js';

export const CHOICES = ['rule', 'severity', 'priority'] as const;

/** Each of the choices is empty for any. */
export interface Filter extends Record<(typeof CHOICES)[number], string> {
  /** Words that must all occur, in any case. */
  query: string;
  /** The file or folder in which the findings are reported. */
  place: Item | undefined;
}

export interface State extends Filter {
  /** What is in front, where there is no room for both. A cycle's plan goes with the map. */
  pane: 'map' | 'findings';
  /** The cycle that the map shows, in place of the whole project. */
  cycle: Cycle | undefined;
  step: Step | undefined;
  /** The map is as it would be after `step`, or after all steps if there is none. */
  isAfter: boolean;
  /** A large cycle is drawn whole, though a step is chosen. */
  isWhole: boolean;
  showsTypes: boolean;
  showsImplied: boolean;
  open: ReadonlySet<Item>;
  selected: Item | undefined;
  /** The selected arrow, by the boxes at its ends: several at a stack. */
  arrow: { from: Item[]; to: Item[] } | undefined;
  /** The findings whose cards are open. Until the reader chooses, that is the first in the list. */
  unfolded: readonly FindingData[] | undefined;
}

export const NO_FILTER: Filter = { query: '', rule: '', severity: '', priority: '', place: undefined };

export function firstState({ firstOpen }: Model): State {
  return {
    ...NO_FILTER,
    pane: 'map',
    cycle: undefined,
    step: undefined,
    isAfter: false,
    isWhole: false,
    showsTypes: false,
    showsImplied: false,
    open: firstOpen,
    selected: undefined,
    arrow: undefined,
    unfolded: undefined,
  };
}
