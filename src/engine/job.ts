import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { ArchlintError, causeOf } from '../base/errors.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { oneOf, validate } from '../base/validation.js';
import { Cache } from '../cache/cache.js';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load.js';
import type { LintOptions } from '../model/lint-options.js';
import { PRIORITIES, type Priority } from '../model/priority.js';
import { findRoot } from '../project/root.js';

/** What to work on, with every option checked. */
export interface Job {
  /** Absolute and real. */
  root: string;
  config: Config;
  /** The root-relative files and folders to report on; empty for all. */
  scope: string[];
  cache: Cache;
  /** From the command line or the API, which win over the configuration. */
  minPriority?: Priority;
  /** An earlier version is being judged, only to compare with. */
  isBaseVersion?: boolean;
}

export async function prepareJob(options: LintOptions): Promise<Job> {
  const cwd = realPath(options.cwd ?? '.', process.cwd());
  const paths = (options.paths ?? []).map((given) => realPath(given, cwd));
  const start = paths[0] === undefined ? cwd : fs.statSync(paths[0]).isDirectory() ? paths[0] : path.dirname(paths[0]);
  const given = options.config === undefined ? undefined : realPath(options.config, cwd);
  const found = given === undefined ? await findRoot(start) : { folder: path.dirname(given), configFile: given };

  const holdsAll = (folder: string): boolean => paths.every((file) => !isOutsideRoot(relativeToRoot(folder, file)));
  // Paths from several packages of a repository without workspaces have the working folder's project in common.
  const { folder: root, configFile } = holdsAll(found.folder) || given !== undefined ? found : await findRoot(cwd);
  const scope = paths.map((file) => relativeToRoot(root, file));
  const stray = scope.findIndex(isOutsideRoot);
  if (stray >= 0) throw new ArchlintError(`${options.paths![stray]} is outside the project in ${root}.`);

  const config = await loadConfig(configFile, { cwd, only: options.only });
  const minPriority = validate(v.optional(oneOf(PRIORITIES)), options.minPriority, 'lint()', 'minPriority');
  return { root, config, scope, minPriority, cache: new Cache(root, options.cache ?? true) };
}

function realPath(given: string, cwd: string): string {
  try {
    return fs.realpathSync.native(path.resolve(cwd, given));
  } catch (error) {
    throw new ArchlintError(`Cannot open ${given}: ${causeOf(error)}.`);
  }
}
