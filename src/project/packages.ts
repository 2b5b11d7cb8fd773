// The package.json files of the project, and which package a bare specifier names.
import path from 'node:path';
import { exports as exportTargets, imports as importTargets } from 'resolve.exports';
import { memoize, unique } from '../base/collections.js';
import { globMatcher } from '../base/globs.js';
import { folderOf, foldersUpFrom, isOutsideRoot, join } from '../base/paths.js';
import type { Problem } from '../model/report.js';
import { kindAt, type FileSource } from './file-source.js';
import { objectOr, readJsonObject, stringOr, stringsOf, type JsonObject } from './json.js';

export interface Package {
  folder: string;
  manifest: JsonObject;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** "@scope/name/sub" -> ["@scope/name", "sub"] */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const parts = specifier.split('/');
  const length = specifier.startsWith('@') ? 2 : 1;
  return [parts.slice(0, length).join('/'), parts.slice(length).join('/')];
}

export class Packages {
  readonly all: Package[];
  private readonly byFolder: Map<string, Package>;
  private readonly workspaces = new Map<string, Package>();

  constructor(
    private readonly source: FileSource,
    manifests: readonly string[],
    workspacePatterns: readonly string[],
    problems: Problem[],
  ) {
    this.all = manifests.map((file) => ({ folder: folderOf(file), manifest: readJsonObject(source, file, problems) }));
    this.byFolder = new Map(this.all.map((found) => [found.folder, found]));
    const isWorkspace = globMatcher(workspacePatterns);
    for (const found of this.all.toSorted((a, b) => b.folder.length - a.folder.length)) {
      const name = stringOr(found.manifest.name);
      if (name && found.folder !== '' && isWorkspace(found.folder)) this.workspaces.set(name, found);
    }
  }

  at(folder: string): Package | undefined {
    return this.byFolder.get(folder);
  }

  /** The packages that hold a folder, innermost first. */
  readonly around = memoize((folder: string): Package[] => foldersUpFrom(folder).flatMap((at) => this.at(at) ?? []));

  /** The version or protocol with which a package around the folder depends on the name. */
  dependency(name: string, folder: string): { range: string; of: Package } | undefined {
    for (const of of this.around(folder)) {
      for (const field of DEPENDENCY_FIELDS) {
        const range = stringOr(objectOr(of.manifest[field])[name]);
        if (range !== undefined) return { range, of };
      }
    }
    return undefined;
  }

  /** The package of this project that a name stands for: itself, a workspace, or one linked to. */
  local(name: string, folder: string): Package | undefined {
    const own = this.around(folder).find(({ manifest }) => manifest.name === name);
    if (own?.manifest.exports !== undefined) return own;
    const { range = '', of } = this.dependency(name, folder) ?? {};
    const linked = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/.exec(range)?.[1];
    if (linked !== undefined) return this.at(join(of!.folder, linked));
    if (range.startsWith('npm:')) return undefined;
    const workspace = this.workspaces.get(/^workspace:(.+)@/.exec(range)?.[1] ?? name);
    if (workspace) return workspace;
    const installed = installedFolder(this.source, name, folder, false);
    return installed === undefined ? undefined : this.at(installed);
  }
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

/**
 * The files that a subpath (`.`, `./sub` or `#name`) may stand for, best first. Conditions that we cannot know are
 * tried after Node's own, as one of them often names the source.
 */
export function subpathTargets({ manifest }: Package, subpath: string, loader: 'import' | 'require'): string[] {
  const isImport = subpath.startsWith('#');
  const map = isImport ? manifest.imports : manifest.exports;
  if (map === undefined || map === null) {
    if (subpath !== '.') return isImport ? [] : [subpath];
    const fields = ['source', loader === 'import' ? 'module' : 'main', 'main', 'module', 'svelte', 'types', 'typings'];
    return [...fields.flatMap((field) => stringsOf(manifest[field])), 'index', 'src/index'].map((file) => `./${file}`);
  }
  const conditionSets = [
    [loader, 'node'],
    [loader, 'browser'],
    unique(conditionsIn(map)).filter((name) => name !== 'types'),
    ['types', loader],
  ];
  return unique(
    conditionSets.flatMap((conditions) => {
      try {
        const lookUp = isImport ? importTargets : exportTargets;
        return lookUp({ ...manifest, name: '\0' }, subpath, { unsafe: true, conditions }) ?? [];
      } catch {
        // The library throws where nothing matches.
        return [];
      }
    }),
  );
}

function conditionsIn(map: unknown): string[] {
  if (typeof map !== 'object' || map === null) return [];
  return Object.entries(map).flatMap(([key, value]) => [...(/^[.#\d]/.test(key) ? [] : [key]), ...conditionsIn(value)]);
}

const STARTS_A_FILE =
  /\b(?:node|nodemon|tsx|ts-node|bun)(?: (?:watch|run|--?[\w-]+(?:=\S+)?))* ([\w./-]+\.[cm]?[jt]sx?)\b/g;

/** Every file that the manifest offers to the outside or that one of its scripts starts, as written; patterns keep their `*`. */
export function publishedTargets({ manifest }: Package): { target: string; isExecutable: boolean }[] {
  const leaves = (value: unknown): string[] =>
    typeof value === 'object' && value !== null ? Object.values(value).flatMap(leaves) : stringsOf(value);
  const library = [manifest.main, manifest.module, manifest.source, stringOr(manifest.browser), manifest.exports];
  const started = leaves(manifest.scripts).flatMap((script) =>
    [...script.matchAll(STARTS_A_FILE)].map((match) => match[1]!),
  );
  return [
    ...[...leaves(manifest.bin), ...started].map((target) => ({ target, isExecutable: true })),
    ...unique(leaves(library)).map((target) => ({ target, isExecutable: false })),
  ];
}
