import type { ArchlintConfig } from './config/types.js';

export type { ArchlintConfig } from './config/types.js';
export type { LintOptions } from './engine/job.js';
export { lint } from './engine/lint.js';
export type { Finding, Problem, Report } from './engine/types.js';

/** Returns its argument. It gives a configuration file its types. */
export function defineConfig(config: ArchlintConfig): ArchlintConfig {
  return config;
}
