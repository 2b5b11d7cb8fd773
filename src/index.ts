// The public API. Whatever is exported here has to keep working in every later release.
import type { ArchlintConfig } from './model/user-config.js';
import type { LintOptions } from './model/lint-options.js';
import type { Report } from './model/report.js';
import type { CustomRule } from './model/custom-rule.js';

export type { ArchlintConfig } from './model/user-config.js';
export type { LintOptions } from './model/lint-options.js';
export type { Finding, Problem, Report } from './model/report.js';
export type { CustomFinding, CustomRule, FileView, GraphView, ImportView } from './model/custom-rule.js';

/** Lints a project. Where the command line would exit with 2, it rejects with an error named `ArchlintError`. */
export async function lint(options: LintOptions = {}): Promise<Report> {
  // Loaded late, because configurations and plugins import this module only for the two functions below.
  const { lintOnDisk } = await import('./lint-on-disk.js');
  return lintOnDisk(options);
}

/** Returns its argument. It gives a configuration file its types. */
export function defineConfig(config: ArchlintConfig): ArchlintConfig {
  return config;
}

/** Returns its argument. It gives a rule for `plugins` its types. */
export function defineRule<Options extends object>(rule: CustomRule<Options>): CustomRule<Options> {
  return rule;
}
