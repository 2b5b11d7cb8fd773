// What a report hands to the page's script. Types only: both Node and the browser code read this file.
import type { StepData } from '../../model/cycle-data.js';
import type { EdgeKind } from '../../model/edge-kinds.js';
import type { Finding, Notice, Problem, Report } from '../../model/report.js';
import type { Direction, Risk } from '../../model/risk.js';
import type { FrameLine } from '../code-frame.js';

export interface PageData {
  title: string;
  summary: Report['summary'];
  /** Present if a baseline or a change leaves findings out: the summary in words, which says how many. */
  onlyNew?: string;
  /** Sorted. Imports and groups name files by their index here. */
  files: string[];
  /** The folders that hold a package, with its name. */
  packages: [folder: string, name: string][];
  imports: ImportRow[];
  groups: GroupData[];
  /** Cycles of packages or folders. `finding` and `imports` are indexes. */
  packageCycles: { finding: number; units: string[]; imports: number[] }[];
  /** The imports that lie on a cycle of packages or folders, as indexes into `imports`. */
  directions: [number, Direction][];
  findings: FindingData[];
  rules: [name: string, description: string][];
  problems: Problem[];
  notices: Notice[];
}

/** A row, as there are thousands and field names would double their size. */
export type ImportRow = [
  from: number,
  to: number,
  line: number,
  kind: EdgeKind,
  syntax: 'import' | 're-export' | 'require' | 'dynamic' | 'type-query',
  specifier: string,
  names: string[],
];

export interface GroupData {
  /** An index into `findings`. */
  finding: number;
  risk: Risk;
  files: number[];
  unsafeEntries: number[];
  /** Indexes into `imports`. */
  imports: number[];
  steps: PlanStepData[];
}

export interface PlanStepData extends Pick<StepData, 'id' | 'newFile'> {
  /** The imports that go away, each with those that take its place. Those name files by path, as one may be new. */
  cuts: { import: number; replacements: { from: string; to: string; names: string[] }[] }[];
  /** The fewest imports that close a cycle with the first cut. */
  wayBack: number[];
  freed: number[];
}

export interface FindingData extends Omit<Finding, 'data' | 'fingerprint'> {
  /** Names it in the address, also in the next report. */
  id: string;
  /** All the files that it is about, where that is more than `file`. */
  files?: string[];
  frame: FrameLine[];
}
