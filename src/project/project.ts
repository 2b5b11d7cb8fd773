import { folderOf, join } from '../base/paths.js';
import type { Problem } from '../model/report.js';
import { discover, type Discovery, type FileFilter } from './discover.js';
import { kindAt, type FileSource } from './file-source.js';
import { installedPackages, type Installed } from './installed.js';
import { readJsonObject, stringsOf } from './json.js';
import { REQUIRED_BY_NODE, subpathTargets } from './package-targets.js';
import { Packages, splitSpecifier } from './packages.js';
import { TsConfigs, type PackageContext } from './tsconfig.js';
import { workspaceAt, type Workspace } from './workspaces.js';

/** What exists, before any source file is read. */
export interface Project extends Omit<Discovery, 'manifests'> {
  source: FileSource;
  packages: Packages;
  tsconfigs: TsConfigs;
  /** Grows as configurations are read on demand. */
  problems: Problem[];
}

export async function openProject(source: FileSource, filter: FileFilter): Promise<Project> {
  const problems: Problem[] = [];
  const installed = await installedPackages(source);
  // A tsconfig may extend a workspace, but workspaces are known only once the tsconfigs have said which folders are
  // output. So this first reading is for `outDir` alone, and reports nothing.
  const provisional = new TsConfigs(installed.source, packageContext(installed), []);
  const { manifests, ...discovery } = discover(source, filter, provisional, problems);
  const all = manifests.map((file) => ({ folder: folderOf(file), manifest: readJsonObject(source, file, problems) }));
  const workspaces: Workspace[] = [];
  for (const { folder, manifest } of manifests.includes('package.json')
    ? all
    : [{ folder: '', manifest: {} }, ...all]) {
    const workspace = await workspaceAt(source, folder, manifest);
    if (workspace) workspaces.push(workspace);
  }
  const packages = new Packages(source, all, workspaces);
  const tsconfigs = new TsConfigs(installed.source, packageContext(installed, packages), problems);
  return { ...discovery, source, packages, tsconfigs, problems };
}

function packageContext({ source, folderOf: installedAt }: Installed, packages?: Packages): PackageContext {
  const findFile = (specifier: string, from: string): string | undefined => {
    const isFile = (file: string): boolean => file.endsWith('.json') && kindAt(source, file) === 'file';
    if (specifier.startsWith('#')) {
      const owner = packages?.around(from)[0];
      const [target] = owner ? subpathTargets(owner, specifier, REQUIRED_BY_NODE) : [];
      if (target === undefined || target.startsWith('#')) return undefined;
      return target.startsWith('.') ? [join(owner!.folder, target)].find(isFile) : findFile(target, from);
    }
    const [name, subpath] = splitSpecifier(specifier);
    const folder = packages?.local(name, from)?.folder ?? installedAt(name, from);
    if (folder === undefined) return undefined;
    const manifest = readJsonObject(source, join(folder, 'package.json'), []);
    const exported = manifest.exports
      ? subpathTargets({ folder, manifest }, subpath ? `./${subpath}` : '.', REQUIRED_BY_NODE)
      : [];
    return [
      ...exported,
      ...(subpath ? [subpath, `${subpath}.json`] : stringsOf(manifest.tsconfig)),
      join(subpath, 'tsconfig.json'),
    ]
      .map((file) => join(folder, file))
      .find(isFile);
  };
  return { findFile, typeScriptMajor: (folder) => packages && typeScriptMajor(packages, folder) };
}

/** Of the compiler that runs. A tag or an unknown catalog stands for the newest, and so does the native preview. */
function typeScriptMajor(packages: Packages, folder: string): number | undefined {
  const isDeclared = (name: string): boolean => packages.dependency(name, folder) !== undefined;
  if (!isDeclared('typescript') && isDeclared('@typescript/native-preview')) return Infinity;
  const version = packages.installedVersionOf('typescript', folder) ?? packages.versionOf('typescript', folder);
  return version?.major ?? (isDeclared('typescript') ? Infinity : undefined);
}
