import { decode } from '../base/encoding.js';
import { join } from '../base/paths.js';
import { kindAt, type FileSource } from './file-source.js';
import { objectOr, readJsonObject, stringsOf } from './json.js';

/** The globs of the workspaces that npm, yarn, pnpm or Lerna declare in a folder; undefined if it declares none. */
export async function workspacePatterns(source: FileSource, folder: string): Promise<string[] | undefined> {
  const has = (name: string): boolean => kindAt(source, join(folder, name)) === 'file';
  const json = (name: string): Record<string, unknown> =>
    has(name) ? readJsonObject(source, join(folder, name), []) : {};
  const { workspaces } = json('package.json');
  const patterns = [
    ...stringsOf(objectOr(workspaces).packages ?? workspaces),
    ...stringsOf(json('lerna.json').packages),
  ];
  if (has('pnpm-workspace.yaml')) {
    const { pnpmPatterns } = await import('./pnpm-workspace.js');
    patterns.push(...pnpmPatterns(decode(source.read(join(folder, 'pnpm-workspace.yaml'))).text));
  }
  return patterns.length > 0 ? patterns : undefined;
}
