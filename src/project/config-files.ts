// Where archlint's own files are.
import { compareText } from '../base/collections.js';
import { join } from '../base/paths.js';
import { kindAt, readText, type FileSource } from './file-source.js';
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

/** Those of the members of the workspaces in the root, or in a folder right below it. Outer ones come first. */
export async function packageConfigFiles(source: FileSource): Promise<string[]> {
  const members = new Set<string>();
  for (const folder of ['', ...foldersIn(source, '')]) {
    const manifest = join(folder, 'package.json');
    const declared = kindAt(source, manifest) ? readJsonObject(source, manifest, []) : {};
    // With a configuration of its own, it is a separate project.
    const isSeparate = folder !== '' && !members.has(folder) && configFileIn(source, folder) !== undefined;
    const workspace = isSeparate ? undefined : await workspaceAt(source, folder, declared);
    for (const member of workspace ? membersOf(source, workspace) : []) members.add(member);
  }
  return [...members].sort(compareText).flatMap((member) => configFileIn(source, member) ?? []);
}
