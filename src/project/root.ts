// Which folder is the project. Neither the working folder nor the paths that are named may change the verdict.
import path from 'node:path';
import { foldersUpFrom, isOutsideRoot, relativeToRoot } from '../base/paths.js';
import { BASELINE_FILE, configFileIn, packageConfigFiles } from './config-files.js';
import { diskSource } from './disk.js';
import { kindAt } from './file-source.js';
import { isSubmodule } from './git-folders.js';
import { isIgnoredFolder, rulesAboveRoot } from './gitignore.js';
import { readJsonObject } from './json.js';
import { workspaceAt } from './workspaces.js';

interface Root {
  /** Absolute. */
  folder: string;
  /** Absolute. May be a package.json. */
  configFile?: string;
  /** `own`: it has a configuration or a baseline. `package`: it is a package or a workspace. */
  mark?: 'own' | 'package';
}

/** The root for a run that starts in `cwd` and names some folders, or files in them. All are absolute. */
export async function rootFor(cwd: string, named: readonly string[]): Promise<string> {
  const here = await findRoot(cwd);
  if (named.length === 0) return here.folder;
  const there = await findRoot(named[0]!);
  const holdsAll = ({ folder }: Root): boolean => named.every((one) => !isOutsideRoot(relativeToRoot(folder, one)));
  if (!holdsAll(there) || !holdsAll(here)) return (holdsAll(there) ? there : here).folder;
  const source = diskSource(here.folder);
  const way = relativeToRoot(here.folder, there.folder);
  const steps = foldersUpFrom(way).slice(0, -1);
  const isSeparate =
    there.mark === 'own' ||
    (here.mark === undefined && kindAt(source, '.git') === undefined) ||
    steps.some(
      (step) =>
        path.basename(step) === 'node_modules' || (kindAt(source, `${step}/.git`) && !isSubmodule(source, step)),
    ) ||
    isIgnoredFolder(source, way);
  return (isSeparate ? there : here).folder;
}

/**
 * The nearest folder with a configuration or a baseline that is no member of a workspace, else the workspace root, else
 * the nearest package, else `start`. The search does not leave the git repository, an installed package, or one that git ignores.
 */
async function findRoot(start: string): Promise<Root> {
  let own: Root | undefined;
  let nearestPackage: string | undefined;
  let workspaceRoot: string | undefined;
  for (let folder = start; path.basename(folder) !== 'node_modules'; folder = path.dirname(folder)) {
    const source = diskSource(folder);
    const has = (name: string): boolean => kindAt(source, name) !== undefined;
    const manifest = has('package.json') ? readJsonObject(source, 'package.json', []) : undefined;
    if (manifest) nearestPackage ??= folder;
    const workspace = await workspaceAt(source, '', manifest ?? {});
    const name = configFileIn(source, '');
    const isMarked = name !== undefined || has(BASELINE_FILE);
    const root: Root = { folder, configFile: name && path.join(folder, name), mark: isMarked ? 'own' : 'package' };
    const ownFile = own?.configFile && relativeToRoot(folder, own.configFile);

    if (own && ownFile && (workspace || isMarked) && (await packageConfigFiles(source)).includes(ownFile)) {
      // The package's configuration is a part of this folder's, and so perhaps of one further up.
      own = isMarked ? root : { ...root, configFile: own.configFile };
    } else if (isMarked && (!own || (!own.configFile && name !== undefined))) {
      own = root;
    } else if (workspace && own && !own.configFile && workspace.includes(relativeToRoot(folder, own.folder))) {
      own = root;
    }
    // A package inside a member belongs to the same project, though it is no member itself.
    const member = relativeToRoot(folder, nearestPackage ?? folder);
    if (workspace && (member === '' || foldersUpFrom(member).slice(0, -1).some(workspace.includes)))
      workspaceRoot ??= folder;
    if (has('.git') || folder === path.dirname(folder)) break;
    if ((manifest || isMarked) && rulesAboveRoot(source).isRootIgnored) break;
  }
  if (own) return own.mark === 'own' ? own : { folder: own.folder, mark: own.mark };
  const folder = workspaceRoot ?? nearestPackage;
  return folder === undefined ? { folder: start } : { folder, mark: 'package' };
}
