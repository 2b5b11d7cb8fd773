// Where archlint's own files are.
import { compareText } from '../base/collections.js';
import { folderOf, foldersUpFrom, join, relativeToRoot } from '../base/paths.js';
import { kindAt, readText, type FileSource } from './file-source.js';
import { isIgnoredFolder } from './gitignore.js';
import { readJsonObject } from './json.js';
import { foldersIn, membersOf, workspaceAt } from './workspaces.js';

export const BASELINE_FILE = 'archlint-baseline.json';

/** The first that exists is read. */
export const CONFIG_FILE_NAMES: readonly string[] = ['json', 'js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map(
  (type) => `archlint.config.${type}`,
);

/** Those, and what other tools' habits would lead one to write. */
export const CONFIG_LIKE_NAME = /^(\.?archlint(rc|[.-]config)(\.[a-z5]+)?|\.?archlint\.(jsonc?|ya?ml|toml))$/i;

/** It may be a package.json. */
export function configFileIn(source: FileSource, folder: string): string | undefined {
  const manifest = join(folder, 'package.json');
  const own = CONFIG_FILE_NAMES.map((name) => join(folder, name)).find((file) => kindAt(source, file) === 'file');
  const hasKey = (): boolean =>
    !!readText(source, manifest)?.includes('"archlint"') && 'archlint' in readJsonObject(source, manifest, []);
  return own ?? (hasKey() ? manifest : undefined);
}

/** Those of the members of the workspaces in the root, or up to two folders below it. Outer ones come first. */
export async function packageConfigFiles(source: FileSource): Promise<string[]> {
  const members = new Set<string>();
  const folders = [''];
  for (const folder of folders) {
    const manifest = join(folder, 'package.json');
    const declared = kindAt(source, manifest) ? readJsonObject(source, manifest, []) : undefined;
    // With a configuration of its own, it is a separate project.
    if (folder !== '' && !members.has(folder) && configFileIn(source, folder) !== undefined) continue;
    const workspace = await workspaceAt(source, folder, declared ?? {});
    for (const member of workspace ? membersOf(source, workspace) : []) members.add(member);
    if (folder === '' || (!declared && !folder.includes('/'))) folders.push(...foldersIn(source, folder));
  }
  const files = [...members].sort(compareText).flatMap((member) => configFileIn(source, member) ?? []);
  return files.filter((file) => !isIgnoredFolder(source, folderOf(file)));
}

export function isConfigName(name: string): boolean {
  return name === 'package.json' || CONFIG_FILE_NAMES.includes(name);
}

export function isCode(configFile: string): boolean {
  return /\.[cm]?[jt]s$/.test(configFile);
}

/** The files that a job may take its configuration from. */
export async function configFilesOf(source: FileSource, job: { cwd: string; configName?: string }): Promise<string[]> {
  const above = foldersUpFrom(relativeToRoot(source.root, job.cwd));
  const own = job.configName ?? above.flatMap((folder) => configFileIn(source, folder) ?? []);
  return [own, await packageConfigFiles(source)].flat();
}
