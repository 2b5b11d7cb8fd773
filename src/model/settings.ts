import type { ArchlintConfig } from './user-config.js';

/** One configuration file, as it is written. Its paths start at `folder`, and it applies to the files there. */
export interface Scope extends ArchlintConfig {
  /** Both from the root. The root's own may have no file. */
  folder: string;
  file?: string;
}

/** The root's configuration, and then those of its workspace packages, the outer ones first. */
export type Scopes = readonly Scope[];
