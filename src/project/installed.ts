// Where third-party packages lie: in node_modules, or in the archives of Yarn's Plug'n'Play.
import path from 'node:path';
import { isOutsideRoot, join } from '../base/paths.js';
import { kindAt, type FileSource } from './file-source.js';

export interface Installed {
  /** Also reads inside archives. */
  source: FileSource;
  folderOf: (name: string, from: string) => string | undefined;
}

export async function installedPackages(source: FileSource): Promise<Installed> {
  const inNodeModules: Installed['folderOf'] = (name, from) => installedFolder(source, name, from, true);
  const map = ['.pnp.data.json', '.pnp.cjs'].find((file) => kindAt(source, file) === 'file');
  if (map === undefined) return { source, folderOf: inNodeModules };
  const { plugAndPlay } = await import('./plug-and-play.js');
  const archives = plugAndPlay(source, map);
  return { source: archives.source, folderOf: (name, from) => inNodeModules(name, from) ?? archives.locate(name) };
}

/** The real folder of an installed package. */
export function installedFolder(
  source: FileSource,
  name: string,
  from: string,
  mayLeaveRoot: boolean,
): string | undefined {
  for (let folder = from; mayLeaveRoot || !isOutsideRoot(folder); folder = join(folder, '..')) {
    const candidate = join(folder, `node_modules/${name}`);
    if (kindAt(source, candidate) === 'folder') return source.realPath(candidate);
    const absolute = path.resolve(source.root, folder);
    if (absolute === path.dirname(absolute)) break;
  }
  return undefined;
}
