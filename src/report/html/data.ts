// What a report hands to the page's script. Types only: both Node and the browser code read this file.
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
  cuts: CutData[];
  /** Those of `files` that the plan leaves on a cycle. */
  left: number[];
}

/** An import that a step of the plan removes. */
export interface CutData {
  import: number;
  /** Of its step, from 1. */
  rank: number;
  advice: string;
  /** The files that are imported directly instead, where the remedy is to go round a barrel. */
  replacements: { to: number; names: string[] }[];
}

export interface FindingData extends Omit<Finding, 'data' | 'fingerprint'> {
  /** All the files that it is about, where that is more than `file`. */
  files?: string[];
  frame: FrameLine[];
}
