// The package.json files of the project, and which package a bare specifier names.
import coerce from 'semver/functions/coerce.js';
import satisfies from 'semver/functions/satisfies.js';
import { firstFound, groupBy, memoize } from '../base/collections.js';
import { exactMatcher, type PathMatcher } from '../base/globs.js';
import { foldersUpFrom, isWithin, join, pathBelow } from '../base/paths.js';
import type { FileSource } from './file-source.js';
import { installedFolder } from './installed.js';
import { objectOr, readJsonObject, stringOr, stringsOf, type JsonObject } from './json.js';
import type { Workspace } from './workspaces.js';

export interface Package {
  folder: string;
  manifest: JsonObject;
}

interface Version {
  major: number;
  minor: number;
}

const DEPENDENCY_FIELDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];
const LINK = /^(?:file:|link:|portal:|workspace:(?=\.))(.+)/;

/** "@scope/name/sub" -> ["@scope/name", "sub"] */
export function splitSpecifier(specifier: string): [name: string, subpath: string] {
  const end = specifier.indexOf('/', specifier.startsWith('@') ? specifier.indexOf('/') + 1 : 0);
  return end < 0 ? [specifier, ''] : [specifier.slice(0, end), specifier.slice(end + 1)];
}

export class Packages {
  private readonly byFolder: Map<string, Package>;
  private readonly byName: Map<unknown, Package[]>;
  private linked: Set<string> | undefined;
  private allDependencies: Set<string> | undefined;

  constructor(
    private readonly source: FileSource,
    readonly all: readonly Package[],
    private readonly workspaces: readonly Workspace[],
  ) {
    this.byFolder = new Map(all.map((found) => [found.folder, found]));
    this.byName = groupBy(
      all.toSorted((a, b) => a.folder.length - b.folder.length),
      ({ manifest }) => manifest.name,
    );
  }

  at(folder: string): Package | undefined {
    return this.byFolder.get(folder);
  }

  /** The packages that hold a folder, innermost first. */
  readonly around = memoize((folder: string): Package[] => foldersUpFrom(folder).flatMap((at) => this.at(at) ?? []));

  /** The version or protocol with which a package around the folder depends on the name. Catalogs are looked up. */
  dependency(name: string, folder: string): { range: string; of: Package } | undefined {
    for (const of of this.around(folder)) {
      const range = rangeIn(of.manifest, name);
      if (range === undefined) continue;
      const catalog = /^catalog:(.*)/.exec(range)?.[1];
      if (catalog === undefined) return { range, of };
      const listed = this.workspacesAround(of.folder).map(({ catalogs }) =>
        stringOr(objectOr(catalogs[catalog || 'default'])[name]),
      );
      return { range: listed.find(Boolean) ?? range, of };
    }
    return undefined;
  }

  /** Which files `sideEffects` lets a bundler drop. */
  readonly freeOfEffectsIn = memoize(({ folder, manifest: { sideEffects } }: Package): PathMatcher => {
    if (!Array.isArray(sideEffects)) return () => sideEffects === false;
    const isListed = exactMatcher(stringsOf(sideEffects).map((glob) => (glob.includes('/') ? glob : `**/${glob}`)));
    return (file) => !isListed(pathBelow(folder, file));
  });

  /** Whether a workspace lists the package, or another package links to it. */
  isMember({ folder }: Package): boolean {
    this.linked ??= new Set(
      this.all.flatMap((from) =>
        DEPENDENCY_FIELDS.flatMap((field) => Object.values(objectOr(from.manifest[field]))).flatMap((range) => {
          const path = LINK.exec(stringOr(range) ?? '')?.[1];
          return path === undefined ? [] : join(from.folder, path);
        }),
      ),
    );
    return this.linked.has(folder) || this.workspacesAround(folder).some(({ includes }) => includes(folder));
  }

  isDependencyAnywhere(name: string): boolean {
    return this.dependencies().has(name);
  }

  /** The names that any package asks for. */
  dependencies(): ReadonlySet<string> {
    this.allDependencies ??= new Set(
      this.all.flatMap(({ manifest }) => DEPENDENCY_FIELDS.flatMap((field) => Object.keys(objectOr(manifest[field])))),
    );
    return this.allDependencies;
  }

  /** The lowest version that the range of a dependency allows; for a tag, the installed one. */
  versionOf(name: string, folder: string): Version | undefined {
    return coerce(this.versionRange(name, folder)) ?? this.installedVersionOf(name, folder);
  }

  /** Undefined also if the range rules it out, as it then belongs to another package or is out of date. */
  installedVersionOf(name: string, folder: string): Version | undefined {
    const installed = installedFolder(this.source, name, folder, true);
    const manifest = installed === undefined ? {} : readJsonObject(this.source, join(installed, 'package.json'), []);
    const [version, range] = [coerce(stringOr(manifest.version)), this.versionRange(name, folder)];
    return version && (!coerce(range) || fits(version.version, range)) ? version : undefined;
  }

  /** Empty where there is none, as for a catalog that is not known, whose name may well hold a number. */
  private versionRange(name: string, folder: string): string {
    return this.dependency(name, folder)?.range.replace(/^npm:.+@|^catalog:.*/, '') ?? '';
  }

  /** The package of this project that a name stands for: itself, a workspace, or one linked to. */
  local(name: string, folder: string): Package | undefined {
    const own = this.around(folder).find(({ manifest }) => manifest.name !== undefined);
    if (own?.manifest.name === name && own.manifest.exports !== undefined) return own;
    const { range, of } = this.dependency(name, folder) ?? {};
    const linked = LINK.exec(range ?? '')?.[1];
    if (linked !== undefined) return this.at(join(of!.folder, linked));
    const member = this.member(name, range, of?.folder ?? folder);
    if (member) return member;
    const installed =
      this.byName.size > 1 || this.byName.has(name) ? installedFolder(this.source, name, folder, false) : undefined;
    return installed === undefined ? undefined : this.at(installed);
  }

  /** `from` is the folder of the package that asks for `range`. A name that none asks for is found if it is hoisted. */
  private member(name: string, range: string | undefined, from: string): Package | undefined {
    const candidates = this.byName.get(/^workspace:(.+)@/.exec(range ?? '')?.[1] ?? name) ?? [];
    for (const { includes, linksByRange, folder: top } of candidates.length > 0 ? this.workspacesAround(from) : []) {
      const found = candidates.find(({ folder, manifest }) => {
        if (!includes(folder)) return false;
        if (range?.startsWith('workspace:')) return true;
        if (folder === top) return false;
        return range === undefined || (linksByRange && includes(from) && fits(stringOr(manifest.version), range));
      });
      if (found) return found;
    }
    return undefined;
  }

  private readonly workspacesAround = memoize((folder: string): Workspace[] =>
    this.workspaces
      .filter((workspace) => isWithin(workspace.folder, folder))
      .sort((a, b) => b.folder.length - a.folder.length),
  );
}

/** The range with which the manifest itself asks for a package. */
export function rangeIn(manifest: JsonObject, name: string): string | undefined {
  return firstFound(DEPENDENCY_FIELDS, (field) => stringOr(objectOr(manifest[field])[name]));
}

function fits(version: string | undefined, range: string): boolean {
  return range === '*' || range === '' || (version !== undefined && satisfies(version, range, { loose: true }));
}
