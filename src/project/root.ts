import path from 'node:path';
import { globMatcher } from '../base/globs.js';
import { relativeToRoot } from '../base/paths.js';
import { diskSource } from './disk.js';
import { kindAt } from './file-source.js';
import { readJsonObject } from './json.js';
import { workspacePatterns } from './workspaces.js';

export const CONFIG_FILE_NAMES: readonly string[] = ['json', 'js', 'mjs', 'ts'].map(
  (type) => `archlint.config.${type}`,
);

export interface Root {
  /** Absolute. */
  folder: string;
  /** Absolute. May be a package.json. */
  configFile?: string;
}

/**
 * The folder of the configuration, else the workspace root, else the nearest package, else `start`. The search does
 * not leave the git repository or an installed package.
 */
export async function findRoot(start: string): Promise<Root> {
  let nearestPackage: string | undefined;
  let workspaceRoot: string | undefined;
  for (let folder = start; path.basename(folder) !== 'node_modules'; folder = path.dirname(folder)) {
    const source = diskSource(folder);
    const has = (name: string): boolean => kindAt(source, name) !== undefined;
    const configName = CONFIG_FILE_NAMES.find(has);
    if (configName) return { folder, configFile: path.join(folder, configName) };
    if (has('package.json')) {
      if ('archlint' in readJsonObject(source, 'package.json', [])) {
        return { folder, configFile: path.join(folder, 'package.json') };
      }
      nearestPackage ??= folder;
    }
    const patterns = workspaceRoot === undefined ? await workspacePatterns(source, '') : undefined;
    const member = relativeToRoot(folder, nearestPackage ?? folder);
    if (patterns && (member === '' || globMatcher(patterns)(member))) workspaceRoot = folder;
    if (has('.git') || folder === path.dirname(folder)) break;
  }
  return { folder: workspaceRoot ?? nearestPackage ?? start };
}
