import type { Rule } from '../engine/rule.js';
import type { Report } from '../engine/types.js';
import type { Graph } from '../graph/graph.js';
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

/** Each format is loaded when it is asked for. */
export const FORMATS = {
  text: async () => (await import('./text.js')).formatText,
  json: async () => (await import('./json.js')).formatJson,
  sarif: async () => (await import('./sarif.js')).formatSarif,
  github: async () => (await import('./github.js')).formatGithub,
  gitlab: async () => (await import('./gitlab.js')).formatGitlab,
  markdown: async () => (await import('./markdown.js')).formatMarkdown,
  html: async () => (await import('./html/format.js')).formatHtml,
} satisfies Record<string, () => Promise<Format>>;

export type FormatName = keyof typeof FORMATS;
