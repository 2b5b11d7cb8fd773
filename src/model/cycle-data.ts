// What a finding about a cycle says about its group.
import type { Suggestion } from './report.js';
import type { Direction, Risk } from './risk.js';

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
  steps: StepData[];
  cuts: ImportKey[];
}

/** One refactor that a person would commit. */
export interface StepData {
  /** The same after unrelated edits. */
  id: string;
  title: string;
  remedy: string;
  /** Those that go away. */
  imports: ImportKey[];
  /** How many fewer files are on any cycle afterwards, given the steps before it, and which. */
  frees: number;
  freedFiles: string[];
  /** For a move: the file that it makes, and the one that the code leaves. */
  newFile?: { file: string; origin: string };
  fix: Suggestion['fix'];
  /** For `unsafe`: the API that changes, or the assumption that could not be proved. */
  caveat?: string;
  /** For `manual`: each line that changes, and what it becomes. */
  changes?: string[];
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

export function keyOfEdge({
  from,
  to,
  fact,
}: Record<'from' | 'to', { file: string }> & { fact: { line: number } }): string {
  return keyOfImport({ from: from.file, to: to.file, line: fact.line });
}
