import type { ArchlintConfig } from './config/types.js';
import type { CustomRule } from './plugins/types.js';

export type { ArchlintConfig } from './config/types.js';
export type { LintOptions } from './engine/job.js';
export { lint } from './engine/lint.js';
export type { Finding, Problem, Report } from './engine/types.js';
export type { CustomFinding, CustomRule, FileView, GraphView, ImportView } from './plugins/types.js';

/** Returns its argument. It gives a configuration file its types. */
export function defineConfig(config: ArchlintConfig): ArchlintConfig {
  return config;
}

/** Returns its argument. It gives a rule for `plugins` its types. */
export function defineRule<Options extends object>(rule: CustomRule<Options>): CustomRule<Options> {
  return rule;
}
