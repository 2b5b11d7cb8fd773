// The report. These types are public: fields may be added, never removed or renamed.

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
}

export interface Finding extends Location {
  rule: string;
  severity: Severity;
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
}

/** Something worth tidying, which never fails a run. */
export interface Notice {
  kind: 'unused-suppression';
  file: string;
  line: number;
  message: string;
}

export interface Report {
  version: 1;
  summary: { files: number; errors: number; warnings: number };
  findings: Finding[];
  problems: Problem[];
  notices: Notice[];
}
