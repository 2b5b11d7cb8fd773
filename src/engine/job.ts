import fs from 'node:fs';
import path from 'node:path';
import * as v from 'valibot';
import { memoize, unique } from '../base/collections.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { oneOf, validate } from '../base/validation.js';
import { Cache } from '../cache/cache.js';
import type { Config } from '../config/config.js';
import { loadConfig } from '../config/load.js';
import type { LintOptions } from '../model/lint-options.js';
import { PRIORITIES, type Priority } from '../model/priority.js';
import type { LoadedFiles } from '../plugins/import-default.js';
import { packageConfigFiles } from '../project/config-files.js';
import { diskSource } from '../project/disk.js';
import { rootFor } from '../project/root.js';
import { trackedIn, type Tracked } from '../project/tracked.js';

/** What to work on, with every option checked. */
export interface Job {
  /** Absolute and real. */
  root: string;
  cwd: string;
  config: Config;
  /** The file in the root that was chosen as the configuration. */
  configName?: string;
  tracked: Tracked;
  /** The root-relative files and folders to report on; empty for all. */
  scope: string[];
  cache: Cache;
  /** From the command line or the API, which win over the configuration. */
  minPriority?: Priority;
  /** An earlier version is being checked, only to compare with. */
  isBaseVersion?: boolean;
  /** No cycle is expected to be shown, so none needs its plan, which is the most expensive part of a finding. */
  skipsPlans?: boolean;
}

/** `loaded` is for a process that will prepare the job again. */
export async function prepareJob(options: LintOptions, loaded?: LoadedFiles): Promise<Job> {
  const { cwd, root, scope, configName } = await locateProject(options);
  const source = diskSource(root);
  const request = { cwd, name: configName, only: options.only, loaded };
  const [tracked, config] = await Promise.all([trackedIn(source), loadConfig(source, request)]);
  const minPriority = validate(v.optional(oneOf(PRIORITIES)), options.minPriority, 'lint()', 'minPriority');
  return { root, cwd, config, configName, scope, tracked, minPriority, cache: new Cache(root, options.cache ?? true) };
}

export async function locateProject(options: LintOptions): Promise<Pick<Job, 'cwd' | 'root' | 'scope' | 'configName'>> {
  const cwd = realPath(options.cwd ?? '.', process.cwd());
  const paths = (options.paths ?? []).map((given) => realPath(given, cwd));
  const given = options.config === undefined ? undefined : realPath(options.config, cwd);
  const folders = paths.map(folderAt);
  const workspace = given === undefined ? undefined : await workspaceReading(given);
  const root = given === undefined ? await rootFor(cwd, folders) : (workspace ?? path.dirname(given));
  const scope = paths.map((file) => relativeToRoot(root, file));
  const stray = scope.findIndex(isOutsideRoot);
  if (stray >= 0) throw new ArchlintError(`${options.paths![stray]} is outside the project in ${root}.`);
  return { cwd, root, scope, configName: workspace === undefined ? given && path.basename(given) : undefined };
}

/** The root of the workspace that reads the file anyway, as the configuration of one of its packages. */
async function workspaceReading(configFile: string): Promise<string | undefined> {
  const root = await rootFor(path.dirname(configFile), []);
  return (await packageConfigFiles(diskSource(root))).includes(relativeToRoot(root, configFile)) ? root : undefined;
}

/** The paths by the project that each belongs to, in their order. One that cannot be opened is left to `prepareJob`. */
export async function pathsByProject(paths: readonly string[]): Promise<string[][]> {
  const cwd = realPath('.', process.cwd());
  const rootOf = memoize((folder: string) => rootFor(cwd, [folder]));
  const roots: string[] = [];
  for (const given of paths) {
    if (!fs.existsSync(given)) return [[...paths]];
    roots.push(await rootOf(folderAt(realPath(given, cwd))));
  }
  return unique(roots).map((root) => paths.filter((_, index) => roots[index] === root));
}

function folderAt(file: string): string {
  return fs.statSync(file).isDirectory() ? file : path.dirname(file);
}

function realPath(given: string, cwd: string): string {
  try {
    return fs.realpathSync.native(path.resolve(cwd, given));
  } catch (error) {
    throw new ArchlintError(`Cannot open ${given}: ${causeOf(error)}.`);
  }
}
