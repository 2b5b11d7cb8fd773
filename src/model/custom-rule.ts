// What a team's own rule sees and returns. These types are public.
import type { Priority } from './priority.js';

export interface ImportView {
  /** The importing file. */
  readonly from: string;
  /** The imported file; absent for packages, assets and imports that lead nowhere. */
  readonly to?: string;
  /** The name of the package or of Node's module (without `node:`), if one is imported. */
  readonly package?: string;
  readonly specifier: string;
  /** `load`: loads the target at load. `lazy`: loads it later. `type`: erased by the compiler. */
  readonly kind: 'load' | 'lazy' | 'type';
  /** As the target exports them; `*` for the whole module. */
  readonly names: readonly string[];
  readonly line: number;
  readonly column: number;
}

export interface FileView {
  /** Relative to the root, with forward slashes. */
  readonly path: string;
  readonly isTest: boolean;
  readonly isEntry: boolean;
  readonly imports: readonly ImportView[];
  readonly importedBy: readonly ImportView[];
  /** The names that the file exports itself, without those behind `export *`. */
  readonly exports: readonly string[];
}

export interface GraphView {
  /** Sorted by path. */
  readonly files: readonly FileView[];
  file(path: string): FileView | undefined;
}

export interface CustomFinding {
  file: string;
  /** Default: 1. */
  line?: number;
  /** Default: 1. */
  column?: number;
  message: string;
  /** Tells findings in one file apart, in the baseline and in fingerprints. */
  symbol?: string;
  suggestion?: string;
  /** Default: `normal`, or `low` in code that does not ship. */
  priority?: Priority;
}

export interface CustomRule<Options extends object = Record<string, never>> {
  /** Lower-case words joined by `-`, optionally after a prefix: `team/no-legacy`. */
  name: string;
  description: string;
  /** Default: `warn`. */
  severity?: 'off' | 'warn' | 'error';
  /** Every option, with its default. A configured value must be of the same kind. */
  options?: Options;
  check(context: { graph: GraphView; options: Readonly<Options> }): Iterable<CustomFinding>;
}
