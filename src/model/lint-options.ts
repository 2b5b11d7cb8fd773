// The options of `lint()`. This type is public.
import type { Priority } from './priority.js';

export interface LintOptions {
  /** The folder that relative paths start from. Default: the working folder. */
  cwd?: string;
  /** Files and folders to report on. The whole project is analysed either way. */
  paths?: readonly string[];
  /** The path of a configuration file. Its folder becomes the root. */
  config?: string;
  /** Run just these rules, also if they are off. */
  only?: readonly string[];
  /** Leave out the findings below it. It wins over the configuration. */
  minPriority?: Priority;
  /** Set to false to neither read nor write the cache. */
  cache?: boolean;
  /** Set to false to report the findings of the baseline too. */
  baseline?: boolean;
}
