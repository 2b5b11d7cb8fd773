import { getOrCreate } from '../../../base/collections.js';
import type { Module } from '../../../graph/types.js';

/** What the runs on one group have looked at. An edit to anything else cannot change their outcome. */
export class Footprint {
  /** The names that were looked up among any module's exports. */
  readonly asked = new Set<string>();
  /** The modules whose exports were listed. */
  readonly listed = new Set<Module>();
  /** The modules whose programs were taken, with the top-level variables used and the functions called, by name. */
  readonly touched = new Map<Module, Set<string>>();
  /** The greatest part of a limit on the work that was used. */
  budgetUsed = 0;

  touchedIn(module: Module): Set<string> {
    return getOrCreate(this.touched, module, () => new Set<string>());
  }
}
