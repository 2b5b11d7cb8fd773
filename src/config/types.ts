// The configuration as users write it. These types are public.

export type RuleLevel = 'off' | 'warn' | 'error';

export type RuleSettings = Record<string, RuleLevel | [RuleLevel] | [RuleLevel, Record<string, unknown>]>;

export interface ArchlintConfig {
  $schema?: string;
  /** Globs of the files to analyse. Default: all source files. */
  include?: string[];
  /** Globs of the files to leave out of the analysis. */
  exclude?: string[];
  /** Globs of files that are loaded first, besides those that archlint finds itself. */
  entries?: string[];
  /** Import prefixes or `*` patterns that a bundler resolves, and the paths they stand for. */
  alias?: Record<string, string | string[]>;
  rules?: RuleSettings;
  /** Other rule settings for some files. Later ones win. */
  overrides?: { files: string | string[]; rules: RuleSettings }[];
}
