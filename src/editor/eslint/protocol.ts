// What the plugin asks its thread.
import type { Level } from '../../../rules/rule.js';

/** Findings of a team's own rules, and what keeps archlint from checking the project. */
export const CUSTOM_RULE = 'custom-rule';
export const FAILURE = 'configuration';

export interface FileRequest {
  file: string;
  text: string;
  cwd: string;
}

export interface Message {
  rule: string;
  line: number;
  column: number;
  isImport: boolean;
  text: string;
}

export interface ThreadCall {
  (request: FileRequest): Message[];
  /** The level of each rule in the configuration of the folder's project. */
  (folder: string): Record<string, Level>;
}
