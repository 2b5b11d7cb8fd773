import { join } from '../base/paths.js';
import type { Problem } from '../model/report.js';
import { discover, type FileFilter } from './discover.js';
import { kindAt, type FileSource } from './file-source.js';
import { readJsonObject, stringsOf } from './json.js';
import { installedFolder, Packages, splitSpecifier, subpathTargets } from './packages.js';
import { TsConfigs, type PackageFileFinder } from './tsconfig.js';
import { workspacePatterns } from './workspaces.js';

/** What exists, before any source file is read. */
export interface Project {
  source: FileSource;
  /** Sorted. */
  sourceFiles: string[];
  packages: Packages;
  tsconfigs: TsConfigs;
  /** Grows as configurations are read on demand. */
  problems: Problem[];
}

export async function openProject(source: FileSource, filter: FileFilter): Promise<Project> {
  const problems: Problem[] = [];
  // A tsconfig may extend a workspace, but workspaces are known only once the tsconfigs have said which folders are
  // output. So this first reading is for `outDir` alone, and reports nothing.
  const provisional = new TsConfigs(source, tsconfigFinder(source), []);
  const { sourceFiles, manifests } = discover(source, filter, provisional, problems);
  const packages = new Packages(source, manifests, (await workspacePatterns(source, '')) ?? [], problems);
  const tsconfigs = new TsConfigs(source, tsconfigFinder(source, packages), problems);
  return { source, sourceFiles, packages, tsconfigs, problems };
}

function tsconfigFinder(source: FileSource, packages?: Packages): PackageFileFinder {
  return (specifier, from) => {
    const [name, subpath] = splitSpecifier(specifier);
    const folder = packages?.local(name, from)?.folder ?? installedFolder(source, name, from, true);
    if (folder === undefined) return undefined;
    const manifest = readJsonObject(source, join(folder, 'package.json'), []);
    const exported = manifest.exports
      ? subpathTargets({ folder, manifest }, subpath ? `./${subpath}` : '.', 'require')
      : [];
    return [
      ...exported,
      ...(subpath ? [subpath, `${subpath}.json`] : stringsOf(manifest.tsconfig)),
      join(subpath, 'tsconfig.json'),
    ]
      .map((file) => join(folder, file))
      .find((file) => file.endsWith('.json') && kindAt(source, file) === 'file');
  };
}
