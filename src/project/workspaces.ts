import { attempt } from '../base/errors.js';
import { exactMatcher, type PathMatcher } from '../base/globs.js';
import { isWithin, join, pathBelow } from '../base/paths.js';
import { TOOL_FOLDERS } from '../libraries/build-tools.js';
import { kindAt, readText, type FileSource } from './file-source.js';
import { isObject, objectOr, readJsonObject, readYamlObject, stringOr, stringsOf, type JsonObject } from './json.js';

/** A folder that declares workspaces, for npm, Yarn, pnpm, Bun or Lerna. */
export interface Workspace {
  folder: string;
  /** Takes a package's folder, from the root. */
  includes: PathMatcher;
  patterns: readonly string[];
  /** Whether a plain range links a member whose version it fits. pnpm asks for `workspace:` unless told otherwise. */
  linksByRange: boolean;
  /** The ranges that `catalog:` stands for, by catalog and package. */
  catalogs: JsonObject;
}

export async function workspaceAt(
  source: FileSource,
  folder: string,
  manifest: JsonObject,
): Promise<Workspace | undefined> {
  const at = (name: string): string => join(folder, name);
  const has = (name: string): boolean => kindAt(source, at(name)) === 'file';
  const declared = objectOr(manifest.workspaces);
  // If pnpm's file is broken, every package counts as a member, which misses the fewest imports.
  const pnpm = has('pnpm-workspace.yaml')
    ? ((await readYamlObject(source, at('pnpm-workspace.yaml'))) ?? { packages: '**' })
    : undefined;
  const patterns = [
    ...stringsOf(declared.packages ?? manifest.workspaces),
    ...(has('lerna.json') ? stringsOf(readJsonObject(source, at('lerna.json'), []).packages) : []),
    ...stringsOf(pnpm?.packages),
  ];
  if (patterns.length === 0) return undefined;

  const matches = exactMatcher(patterns);
  const holders = [manifest, declared, pnpm ?? (await readYamlObject(source, at('.yarnrc.yml'))) ?? {}];
  const catalogs = holders.reduce<JsonObject>(
    (all, { catalog, catalogs: named }) => ({
      ...all,
      ...objectOr(named),
      ...(isObject(catalog) && { default: catalog }),
    }),
    {},
  );
  return {
    folder,
    patterns,
    includes: (member) => member === folder || (isWithin(folder, member) && matches(pathBelow(folder, member))),
    linksByRange: !pnpm || pnpmLinksByRange(pnpm, manifest, readText(source, at('.npmrc')) ?? ''),
    catalogs,
  };
}

/** The folders of its packages, found without a walk through the whole project where its patterns allow that. */
export function membersOf(source: FileSource, { folder, patterns, includes }: Workspace): string[] {
  const ways = patterns.filter((glob) => !glob.startsWith('!')).map((glob) => join('', glob).split('/'));
  const leadsOn = exactMatcher(ways.flatMap((steps) => steps.map((_, depth) => steps.slice(0, depth + 1).join('/'))));
  const folders = [folder];
  for (const parent of folders)
    folders.push(...foldersIn(source, parent).filter((child) => leadsOn(pathBelow(folder, child))));
  return folders.slice(1).filter((found) => includes(found) && kindAt(source, join(found, 'package.json')));
}

export function foldersIn(source: FileSource, folder: string): string[] {
  // Discovery reports a folder that cannot be read.
  const entries = [...(attempt(() => source.list(folder)) ?? [])];
  return entries.flatMap(([name, kind]) => (kind === 'folder' && !TOOL_FOLDERS.has(name) ? join(folder, name) : []));
}

/** It did by default until version 9. */
function pnpmLinksByRange(settings: JsonObject, { packageManager }: JsonObject, npmrc: string): boolean {
  const written = settings.linkWorkspacePackages ?? /^\s*link-workspace-packages\s*=\s*(\w+)/m.exec(npmrc)?.[1];
  return written === undefined
    ? /^pnpm@[1-8]\./.test(stringOr(packageManager) ?? '')
    : written !== false && written !== 'false';
}
