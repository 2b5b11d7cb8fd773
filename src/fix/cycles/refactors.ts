// The parts of steps that can be made, or given up, one by one.
import type { Declaration } from '../../analysis/plans/declarations.js';
import type { NewFile } from '../../analysis/plans/new-files.js';
import type { Option } from '../../analysis/plans/options.js';
import type { GroupPlanner, Step } from '../../analysis/plans/plan.js';
import { groupBy, unique } from '../../base/collections.js';
import type { Edge } from '../../graph/types.js';
import { nameOfImport, type Subject } from '../candidates.js';
import type { Extraction } from './extract-members.js';
import type { Relocation } from './move.js';

/** One changed import, or one new file. */
export interface Refactor extends Subject {
  planner: GroupPlanner;
  /** Those that it carries out. */
  options: Option[];
  /** The imports that have to go. */
  edges: Edge[];
  newFile?: NewFile;
  /** Filled in as it is made. */
  summary: string;
  files: string[];
}

export function refactorsOf(planner: GroupPlanner, { options, edges, newFile }: Step): Refactor[] {
  const refactor = (own: Option[], gone: Edge[]): Refactor => ({
    ...subjectOf(gone[0]!),
    planner,
    options: own,
    edges: gone,
    summary: '',
    files: [],
  });
  const moves = options.filter(({ kind }) => kind === 'move');
  return [
    ...(newFile ? [{ ...refactor(moves, edges), newFile }] : []),
    ...options.flatMap((option) => (option.kind === 'move' ? [] : refactor([option], [option.edge]))),
  ];
}

export function subjectOf({ from, to, fact }: Edge): Subject {
  return { rule: 'circular-import', file: from.file, line: fact.line, name: nameOfImport(to.file) };
}

export function extractionsOf({ origin, extracted }: NewFile): Extraction[] {
  return [...groupBy(extracted, ([{ owner }]) => owner!.name)].map(([owner, members]) => ({
    origin: origin.file,
    owner,
    names: new Map(members.map(([{ name: key }, name]) => [key, name])),
  }));
}

/** Once the `extractions` are made. */
export function relocationOf(
  { origin, file, roots, declarations, isUpward }: NewFile,
  extractions: readonly Extraction[],
): Relocation {
  const namesOf = ({ owner, name, statement }: Declaration): string[] => {
    if (!owner) return statement.declares.slice(0, 1);
    const extracted = extractions.find((one) => one.owner === owner.name)?.names.get(name);
    return extracted === undefined ? [] : [extracted];
  };
  return {
    origin: origin.file,
    file,
    roots: unique(roots.flatMap(namesOf)),
    names: unique(declarations.flatMap(namesOf)),
    isUpward,
  };
}
