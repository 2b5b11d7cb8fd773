// The report. These types are public: fields may be added, never removed or renamed.
import type { Priority } from './priority.js';

export type Severity = 'error' | 'warning';

export interface Location {
  /** Relative to the root, with forward slashes. */
  file: string;
  /** 1-based. */
  line: number;
  /** 1-based. */
  column: number;
}

export interface RelatedLocation extends Location {
  message: string;
}

export interface Suggestion {
  title: string;
  /** `safe`: `--fix` attempts it. `unsafe`: `--fix --unsafe` does. `manual`: it is left to you. */
  fix: 'safe' | 'unsafe' | 'manual';
  /** The id that `--step` takes, if it is a step of a cycle's plan. */
  step?: string;
  /** Whole sentences: the caveat, or the lines to change by hand. */
  details?: string[];
}

export interface Finding extends Location {
  rule: string;
  severity: Severity;
  /** Orders and presents findings. It changes neither severity nor the exit code, unless `minPriority` is set. */
  priority: Priority;
  /** Findings of one rule with the same `topic` have one cause, and one cure. */
  topic?: string;
  /** Empty where the rule names none. */
  symbol: string;
  message: string;
  /** Unique in a report, and the same after lines move. */
  fingerprint: string;
  related: RelatedLocation[];
  suggestions: Suggestion[];
  data: Record<string, unknown>;
}

/** Something that made the analysis incomplete. */
export interface Problem {
  kind: 'syntax' | 'unresolved-import' | 'unreadable' | 'limit';
  file: string;
  line: number;
  message: string;
  /** The part of the message that says why, and what to do. Problems with the same cause are shown as one. */
  cause?: string;
}

/** Something worth tidying, which never fails a run. */
export interface Notice {
  kind: 'configuration' | 'unused-suppression' | 'missing-tsconfig' | 'unmapped-output';
  file: string;
  line: number;
  message: string;
}

/** An entry of the baseline that the project no longer needs. */
export interface Repair {
  rule: string;
  file: string;
  /** Empty for an import, and where the rule names none. */
  symbol: string;
  /** The file that `file` used to import as part of a cycle. */
  imports?: string;
}

export interface BaselineSummary {
  file: string;
  /** How many findings were left out because the baseline has them. */
  accepted: number;
  repaired: Repair[];
}

/** What `--staged` or `--since` looked at. */
export interface ChangeSummary {
  staged: boolean;
  since?: string;
  /** How many changed files bear on the project. With none, nothing is analysed. */
  files: number;
  /** How many findings were left out because they were there before the change. */
  existing: number;
  /** Present under `--fail-on-new-problems`: those of `problems` that the change introduces. */
  newProblems?: Problem[];
}

/** A framework, bundler, runner or runtime that a package was found to use. */
export interface RecognisedTool {
  tool: string;
  /** Of the package; empty for the root. */
  folder: string;
  config?: string;
  aliases: string[];
  builds: string[];
  /** How many files it starts from, tests included. */
  starts: number;
}

export interface Report {
  version: 1;
  /** The folder that paths start at, from the working folder. Absent if they are the same. */
  root?: string;
  summary: { files: number; errors: number; warnings: number };
  findings: Finding[];
  problems: Problem[];
  notices: Notice[];
  toolchain: RecognisedTool[];
  /** Present if `minPriority` is above `low`: how many findings it left out. */
  belowMinPriority?: number;
  /** Present if a baseline was applied. */
  baseline?: BaselineSummary;
  /** Present if only what a change introduces is reported. */
  change?: ChangeSummary;
}
