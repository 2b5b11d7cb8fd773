// The public API. Whatever is exported here has to keep working in every later release.
import type { ArchlintConfig } from './config/types.js';
import type { LintOptions } from './engine/options.js';
import type { Report } from './engine/types.js';
import type { CustomRule } from './plugins/types.js';

export type { ArchlintConfig } from './config/types.js';
export type { LintOptions } from './engine/options.js';
export type { Finding, Problem, Report } from './engine/types.js';
export type { CustomFinding, CustomRule, FileView, GraphView, ImportView } from './plugins/types.js';

/** Lints a project. Where the command line would exit with 2, it rejects with an error named `ArchlintError`. */
export async function lint(options: LintOptions = {}): Promise<Report> {
  // Loaded late, because configurations and plugins import this module only for the two functions below.
  const { lintOnDisk } = await import('./engine/lint.js');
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
