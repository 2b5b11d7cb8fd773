import type { Rule } from '../../rules/rule.js';
import type { Graph } from '../graph/graph.js';
import type { Report } from '../model/report.js';
import type { Lines } from './code-frame.js';

export interface FormatContext {
  /** Absolute. */
  root: string;
  /** Absolute. */
  cwd: string;
  /** The way from the top of the repository to the root; '' if they are the same. */
  rootInRepository: string;
  rules: readonly Rule[];
  /** The lines of a root-relative file, in the version that was analysed; none if it cannot be read. */
  linesOf: (file: string) => Lines;
  /** The graph of the version that was analysed. A cached report is made without it, so it is loaded on demand. */
  loadGraph: () => Promise<Graph>;
  color: boolean;
  verbose: boolean;
}

export type Format = (report: Report, context: FormatContext) => string | Promise<string>;
