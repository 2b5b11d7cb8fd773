import type { Setup } from './setup.js';
import type { Site } from './site.js';

/** One framework, bundler, runner or runtime. */
export interface Tool {
  name: string;
  /** Tools that this one runs itself, and which are therefore not asked about the same package. */
  replaces?: readonly string[];
  /** An empty list if the package does not use the tool. Several if it has several configurations. */
  read(site: Site): Promise<Setup | Setup[]> | Setup | Setup[];
}
