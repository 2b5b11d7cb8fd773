// The configuration as users write it. These types are public.
import type { CustomRule } from './custom-rule.js';
import type { Priority } from './priority.js';

export type RuleLevel = 'off' | 'warn' | 'error';

export type RuleSettings = Record<string, RuleLevel | [RuleLevel] | [RuleLevel, Record<string, unknown>]>;

export interface LayerConfig {
  name: string;
  /** Globs. A file belongs to the first layer that matches. */
  files: string | string[];
  /** The other layers that this one may import. Default: all. */
  imports?: string[];
  /** Packages that only this layer may import. */
  owns?: string[];
  /** The folders that the first wildcard of `files` matches must not import each other. */
  isolated?: boolean;
}

/** Patterns are globs, package names with their subpaths, and `node:*`. */
export interface ForbiddenConfig {
  /** The importers. `<name>` matches one folder, and stands for it in `to` and `except`. */
  from: string | string[];
  to: string | string[];
  /** What may be imported although `to` matches it. A chain ends there. */
  except?: string | string[];
  /** Also through other files. */
  transitive?: boolean;
  /** Default: all three. */
  kinds?: ('load' | 'lazy' | 'type')[];
  /** Why, or what to do instead. */
  message?: string;
}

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
  /** Findings below it are left out, also from the exit code. Default: `low`. */
  minPriority?: Priority;
  rules?: RuleSettings;
  /** Other rule settings for some files. Later ones win. */
  overrides?: { files: string | string[]; rules: RuleSettings }[];
  layers?: LayerConfig[];
  forbidden?: ForbiddenConfig[];
  /** Rules made with `defineRule`, or the paths or packages whose default export they are. */
  plugins?: (string | CustomRule<object> | CustomRule<object>[])[];
}
