import type { Edge, Module } from '../../graph/types.js';
import type { Place } from '../../model/facts.js';

/** A read of something that was not ready. */
export interface EarlyRead {
  module: Module;
  place: Place;
  name: string;
  /** The module that has not got to the declaration. */
  owner: Module;
  declaration?: Place;
  /** What Node throws; absent if the read only yields undefined. */
  error?: string;
  /** It yields an `exports` object that is replaced later, and not undefined. */
  isUnfinishedObject?: true;
  /** Such an object is only kept at load. That does harm if code uses it later. */
  isOnlyKept?: true;
  /** The import itself fails, and `name` is its specifier. */
  isImport?: true;
  /** The module whose top level was running. */
  running: Module;
  /** The imports from the first file to the module whose top level was running. */
  chain: Edge[];
  /** The calls from that top level to the read. */
  calls: { module: Module; place: Place; text: string }[];
}
