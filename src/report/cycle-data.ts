// What a finding about a cycle says about its group, for those who draw it.
import type { Edge } from '../graph/types.js';
import type { Finding, Suggestion } from '../model/report.js';
import type { Direction, Risk } from '../model/risk.js';

/** An import, as a finding names it. */
export interface ImportKey {
  from: string;
  to: string;
  line: number;
}

export interface CycleData {
  files: string[];
  imports: ImportKey[];
  risk: Risk;
  unsafeEntries: string[];
  alternativeCuts?: ImportKey[];
  cuts: (ImportKey & { column: number; remedy: string })[];
}

export function cycleDataOf(data: Record<string, unknown> | undefined): CycleData {
  return data as unknown as CycleData;
}

/** A cycle of packages or folders. */
export interface UnitCycleData {
  units: string[];
  imports: (ImportKey & { isAgainst: boolean })[];
}

export function unitCycleDataOf(data: Record<string, unknown> | undefined): UnitCycleData {
  return data as unknown as UnitCycleData;
}

/** By the key of each import that lies on one of the cycles. */
export function directionsIn(cycles: readonly UnitCycleData[]): Map<string, Direction> {
  const imports = cycles.flatMap((cycle) => cycle.imports).sort((a, b) => Number(a.isAgainst) - Number(b.isAgainst));
  return new Map(imports.map((one) => [keyOfImport(one), one.isAgainst ? 'against' : 'along']));
}

export function keyOfImport({ from, to, line }: ImportKey): string {
  return `${from}\0${to}\0${line}`;
}

export function keyOfEdge({ from, to, fact }: Edge): string {
  return keyOfImport({ from: from.file, to: to.file, line: fact.line });
}

/** One for each of `cuts` and then of `alternativeCuts`. Those that say where to start come before them. */
export function adviceOnCuts({ data, suggestions }: Pick<Finding, 'data' | 'suggestions'>): Suggestion[] {
  const { cuts, alternativeCuts = [] } = cycleDataOf(data);
  return suggestions.slice(suggestions.length - cuts.length - alternativeCuts.length);
}
