import path from 'node:path';
import { foldersUpFrom, relativeToRoot } from '../base/paths.js';
import { diskSource } from './disk.js';
import { kindAt } from './file-source.js';
import { readJsonObject } from './json.js';
import { workspaceAt } from './workspaces.js';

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
    const manifest = has('package.json') ? readJsonObject(source, 'package.json', []) : undefined;
    if (manifest) {
      if ('archlint' in manifest) {
        return { folder, configFile: path.join(folder, 'package.json') };
      }
      nearestPackage ??= folder;
    }
    const workspace = workspaceRoot === undefined ? await workspaceAt(source, '', manifest ?? {}) : undefined;
    const member = relativeToRoot(folder, nearestPackage ?? folder);
    // A package inside a member belongs to the same project, though it is no member itself.
    if (workspace && (member === '' || foldersUpFrom(member).slice(0, -1).some(workspace.includes)))
      workspaceRoot = folder;
    if (has('.git') || folder === path.dirname(folder)) break;
  }
  return { folder: workspaceRoot ?? nearestPackage ?? start };
}
