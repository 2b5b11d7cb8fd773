// The changes from which a plan is chosen.
import type { Edge, Mock, Module } from '../../graph/types.js';
import type { AnalysedGraph } from '../analysed-graph.js';
import type { Declaration } from './declarations.js';
import type { Mocks } from './mocks.js';
import type { OrderHazards } from './order-hazards.js';
import type { ImportUse } from './uses.js';

export type Remedy =
  | 'type-only'
  | 'remove'
  | 'bypass-barrel'
  | 'move-declarations'
  | 'extract-member'
  | 'pass-as-parameter'
  | 'load-lazily'
  | 'merge-files';

/** What it takes to have a change made: `--fix`, `--unsafe` too, `--step` too, or a person. A plan goes in this order. */
export const Tier = { safe: 0, changesApi: 1, assumed: 2, manual: 3 } as const;
export type Tier = (typeof Tier)[keyof typeof Tier];

interface Basis {
  /** The same after edits that leave its files' names alone. */
  key: string;
  remedy: Remedy;
  tier: Tier;
  /** One is a changed import. */
  effort: number;
  /** It stops applying to the imports that change. */
  mock?: Mock;
  /** A file whose side effect may come at another moment. `--fix` may yet prove that it does not matter. */
  shifts?: Module;
}

/** One import takes the names that its target passes on from the files that declare them. */
export interface Bypass extends Basis {
  kind: 'bypass';
  edge: Edge;
  sources: Module[];
  /** The tests' mocks of the barrel that become mocks of the one source. */
  carried: Mock[];
}

/** Declarations go to a new file. */
export interface Move extends Basis {
  kind: 'move';
  module: Module;
  /** Those that it is about. The others are there for them. */
  roots: Declaration[];
  declarations: ReadonlySet<Declaration>;
  /** They are the users of an import, and the new file stands above the old one. */
  isUpward: boolean;
}

/** One import goes away, or stops loading its target. */
export interface Removal extends Basis {
  kind: 'removal';
  edge: Edge;
  /** The declarations that have to be given what the import took. */
  receivers?: Declaration[];
  /** The files that have to import the target in its place, with the line that needs it. */
  heirs?: { module: Module; line: number; name: string }[];
}

export type Option = Bypass | Move | Removal;

/** Whether the project's rules let one file import another. Neither need exist yet. */
export type ImportPolicy = (from: Module, to: Module) => boolean;

export interface PlanContext {
  graph: AnalysedGraph;
  members: ReadonlySet<Module>;
  uses: ReadonlyMap<Edge, readonly ImportUse[]>;
  /** A factor on the effort of doing without the import: above one if it points down, and below if it points up. */
  naturalnessOf: (edge: Edge) => number;
  mocks: Mocks;
  hazards: OrderHazards;
  mayImport: ImportPolicy;
}

export function keyOfOption(remedy: Remedy, { from, to }: Edge): string {
  return `${remedy}\n${from.file}\n${to.file}`;
}
