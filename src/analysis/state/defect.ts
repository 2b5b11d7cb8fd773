import type { Trail } from '../calls/request-data.js';
import type { State } from './state.js';

/** What can go wrong with a piece of state, the gravest first. */
export const DEFECT_KINDS = [
  'shared-connection',
  'shared-session',
  'request-state',
  'incomplete-key',
  'overwritten-defaults',
  'shared-initial-state',
  'cached-failure',
  'unbounded-table',
] as const;

export type DefectKind = (typeof DEFECT_KINDS)[number];

export interface Defect {
  kind: DefectKind;
  state: State;
  /** Shows how, and ends at the write. */
  trail: Trail;
  /** What it is about, such as the part of the request that a key leaves out. */
  subject?: string;
  /** The library's own cure, if it has one. */
  remedy?: string;
  /** No server shares it between users. */
  isOnClient?: boolean;
  /** The data is submitted, or the state is saved with it, as a setting that is meant for all is. */
  seemsMeant?: boolean;
}
