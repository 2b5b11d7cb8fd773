// From an import's specifier to what it names. It asks a FileSource, never the disk, so that it can resolve within
// git's index or a planned refactor as well.
import { isBuiltin } from 'node:module';
import { compareText, firstFound, memoize, weakMemo } from '../../base/collections.js';
import { attempt } from '../../base/errors.js';
import { extensionOf, filesBelow, folderOf, isWithin, join, relativeToRoot } from '../../base/paths.js';
import { ASSET_EXTENSIONS, VIRTUAL_MODULE } from '../../libraries/build-tools.js';
import { GENERATED_PATH, hasHint, OUTPUT_PREFIX } from '../../libraries/path-hints.js';
import type { Scopes } from '../../model/settings.js';
import { kindAt } from '../../project/file-source.js';
import { installedFolder } from '../../project/installed.js';
import { isObject, stringOr, stringsOf, type JsonObject } from '../../project/json.js';
import { platformFieldsOf, subpathTargets } from '../../project/package-targets.js';
import { splitSpecifier, type Package } from '../../project/packages.js';
import type { Project } from '../../project/project.js';
import type { AliasTarget } from '../../toolchain/aliases.js';
import type { Recognised, Toolchain } from '../../toolchain/toolchain.js';
import type { Located, Locator, Resolution } from './locator.js';
import { configuredMappings, tsconfigMappings, type Mapping, type Mappings } from './path-mappings.js';
import { NOT_A_PACKAGE_NAME, undeclaredCause } from './undeclared.js';
import { ResolutionContexts, type Importer, type ResolutionContext } from './resolution-context.js';

/** Where an alias or a mapping sends a specifier. */
interface Lead {
  alias: string;
  targets: readonly AliasTarget[] | 'unread';
}

const RELATIVE = /^\.\.?(\/|$)/;
const EXTERNAL: Resolution = { kind: 'external' };
const OTHER: Resolution = { kind: 'other' };

export class Resolver {
  readonly contexts: ResolutionContexts;
  /** Innermost first. */
  private readonly configured: { folder: string; mappings: Mappings }[];
  private readonly leadsOfAnyTool = memoize((specifier: string) => aliasLeads(this.aliasing, specifier));
  private readonly aliasing: readonly Recognised[];
  private readonly mappingsOf = memoize(tsconfigMappings);
  private readonly replacedFilesOf = memoize((locator: Locator) =>
    memoize((owner: Package | undefined) => replacedFiles(owner, locator)),
  );

  /** `files` are those of the graph, sorted. */
  constructor(
    private readonly project: Project,
    private readonly toolchain: Toolchain,
    readonly files: readonly string[],
    private readonly scopes: Scopes,
  ) {
    this.contexts = new ResolutionContexts(project, toolchain, new Set(files));
    this.aliasing = toolchain.setups.filter(({ aliases }) => aliases?.length);
    this.configured = scopes
      .flatMap(({ folder, alias }) =>
        alias ? { folder, mappings: configuredMappings(alias, folder, project.source.root) } : [],
      )
      .reverse();
  }

  /** One that also knows a file which does not exist yet. */
  with(file: string): Resolver {
    return new Resolver(this.project, this.toolchain, [...this.files, file].sort(compareText), this.scopes);
  }

  /** The specifier has no query. */
  resolve(specifier: string, importer: Importer): Resolution {
    return this.resolveFrom(this.contexts.of(importer), specifier);
  }

  resolveFrom(context: ResolutionContext, specifier: string): Resolution {
    const isBare = !specifier.startsWith('.');
    const known = isBare ? context.bareResolutions.get(specifier) : undefined;
    if (known) return known;
    const resolution = this.settle(specifier, context);
    // Whether an undeclared name is a package depends on the folder too.
    const isSettled =
      resolution.kind !== 'unresolved' &&
      (resolution.kind !== 'external' || this.project.packages.isDependencyAnywhere(splitSpecifier(specifier)[0]));
    if (isBare && isSettled) context.bareResolutions.set(specifier, resolution);
    return resolution;
  }

  /** The folder that the fixed part of a pattern names. */
  folderNamedBy(specifier: string, importer: Importer): string | undefined {
    const context = this.contexts.of(importer);
    const probe = `${specifier}/_`;
    const leads = RELATIVE.test(probe) ? [] : [...this.leads(probe, context), ...aliasLeads(context.spare, probe)];
    const isPackage = this.project.packages.dependency(splitSpecifier(probe)[0], context.folder) !== undefined;
    const tops = isPackage
      ? []
      : [
          ...stringsOf(context.tsconfig?.options.baseUrl),
          ...context.setups.flatMap((setup) => setup.moduleFolders ?? []),
        ];
    return [
      ...pathsOf(leads),
      ...(/^[./]/.test(probe) ? this.literalPaths(probe, context) : tops.map((top) => join(top, probe))),
    ]
      .map(folderOf)
      .find((folder) => kindAt(this.project.source, folder) === 'folder');
  }

  private settle(specifier: string, context: ResolutionContext): Resolution {
    const { conditions } = context.locator.options;
    const [owner] = this.project.packages.around(context.folder);
    const replaced = RELATIVE.test(specifier) ? undefined : replacementsOf(owner, conditions)?.[specifier];
    if (replaced === false) return OTHER;
    if (typeof replaced === 'string' && replaced.startsWith('.'))
      return context.locator.locateSource(join(owner!.folder, replaced)) ?? OTHER;
    const found = this.search(stringOr(replaced) ?? specifier, context, true);
    if (found.kind === 'module') {
      const substitute = firstFound(context.setups, (setup) => setup.replacedFiles?.get(found.file));
      if (substitute !== undefined) return context.locator.locate(substitute) ?? OTHER;
      return (
        this.replacedFilesOf(context.locator)(this.project.packages.around(folderOf(found.file))[0]).get(found.file) ??
        found
      );
    }
    if (found.kind === 'other') return found;
    const isMadeUp =
      VIRTUAL_MODULE.test(specifier) || context.setups.some(({ generated }) => generated?.test(specifier));
    if (found.kind === 'external') return isMadeUp || replaced !== undefined ? { ...found, isMapped: true } : found;
    return isMadeUp || ASSET_EXTENSIONS.has(extensionOf(specifier).toLowerCase()) ? OTHER : found;
  }

  private search(specifier: string, context: ResolutionContext, followsAliases: boolean): Resolution {
    const leads = RELATIVE.test(specifier) || !followsAliases ? [] : this.leads(specifier, context);
    const mapped = this.follow(leads, context);
    if (mapped) return { ...mapped, isMapped: true };
    if (!/^[./]/.test(specifier) || /^\.[^./]/.test(specifier)) return this.searchBare(specifier, context, leads);
    const paths = this.literalPaths(specifier, context);
    return (
      this.firstOf(paths, context) ??
      this.follow(aliasLeads(context.spare, specifier), context) ??
      this.missing([...pathsOf(leads), ...paths], leads, context)
    );
  }

  /** The user's configuration wins. Then comes the nearer of the tsconfig and the tools' configurations. */
  private leads(specifier: string, { folder, tsconfig, setups }: ResolutionContext): Lead[] {
    const mapped = (mapping: Mapping | undefined): Lead[] =>
      mapping ? [{ alias: mapping.pattern, targets: mapping.targets.map((path) => ({ path })) }] : [];
    const paths = tsconfig?.paths;
    const isNearer = ({ folder, tests }: Recognised): boolean =>
      !!tests || !tsconfig || isWithin(folderOf(tsconfig.file), folder);
    return [
      ...this.configured.flatMap((own) => (isWithin(own.folder, folder) ? mapped(own.mappings.best(specifier)) : [])),
      ...aliasLeads(setups.filter(isNearer), specifier),
      ...mapped(paths && this.mappingsOf(paths.table).best(specifier, paths.place)),
      ...aliasLeads(
        setups.filter((setup) => !isNearer(setup)),
        specifier,
      ),
    ];
  }

  private follow(leads: readonly Lead[], context: ResolutionContext): Resolution | undefined {
    return firstFound(leads, ({ targets }) => {
      if (targets === 'unread') return undefined;
      if (targets.length === 0) return OTHER;
      return firstFound(targets, (target) => {
        if ('path' in target) return this.firstOf([target.path], context);
        // Mappers use relative targets to drop an extension, which resolves without them.
        if (RELATIVE.test(target.specifier)) return undefined;
        const found = this.search(target.specifier, context, false);
        return found.kind === 'unresolved' ? undefined : found;
      });
    });
  }

  private literalPaths(specifier: string, { folder, tsconfig, setups }: ResolutionContext): string[] {
    const { packages, source } = this.project;
    const tops = [...setups.flatMap(({ urlRoot }) => urlRoot ?? []), packages.around(folder)[0]?.folder ?? ''];
    const paths = specifier.startsWith('/')
      ? [...tops.map((top) => join(top, `.${specifier}`)), relativeToRoot(source.root, specifier)]
      : [join(folder, specifier)];
    const rootDirs = stringsOf(tsconfig?.options.rootDirs);
    const [rootDir] = rootDirs
      .filter((candidate) => isWithin(candidate, paths[0]!))
      .sort((a, b) => b.length - a.length);
    if (rootDir !== undefined)
      paths.push(...rootDirs.map((other) => join(other, `./${paths[0]!.slice(rootDir.length)}`)));
    // Node reads an ES module's specifier as a URL.
    if (specifier.includes('%')) paths.push(join(folder, attempt(() => decodeURIComponent(specifier)) ?? specifier));
    return /(^|\/)\.{0,2}$/.test(specifier) ? paths.map((path) => `${path}/`) : paths;
  }

  private searchBare(specifier: string, context: ResolutionContext, leads: readonly Lead[]): Resolution {
    const { packages, source } = this.project;
    const { folder, tsconfig, locator } = context;
    if (isBuiltin(specifier) || /^[a-z][\w+-]*:/i.test(specifier)) return EXTERNAL;
    const [name, subpath] = splitSpecifier(specifier);
    const baseUrls = stringsOf(tsconfig?.options.baseUrl);
    const isDependency = packages.dependency(name, folder) !== undefined;
    const inFolders = (folders: readonly string[]): Located[] =>
      folders.flatMap((top) => locator.locateSource(join(top, specifier) + (specifier.endsWith('/') ? '/' : '')) ?? []);
    const moduleFolders = context.setups.flatMap((setup) => setup.moduleFolders ?? []);
    // Most configurations list node_modules first.
    const inProject = inFolders(isDependency ? baseUrls : [...baseUrls, ...moduleFolders]);
    const module = inProject.find(({ kind }) => kind === 'module');
    if (module) return module;

    const local = specifier.startsWith('#') ? packages.around(folder)[0] : packages.local(name, folder);
    const inPackage =
      local &&
      this.searchPackage(local, specifier.startsWith('#') ? specifier : subpath ? `./${subpath}` : '.', context);
    if (inPackage && (inPackage.kind !== 'unresolved' || !specifier.startsWith('#'))) return inPackage;
    if (isDependency) return EXTERNAL;

    // An app's aliases also serve the workspaces that it bundles.
    const home = this.toolchain.packageFolderOf(folder);
    const intoHome = this.leadsOfAnyTool(specifier).filter(
      (lead) => home !== '' && pathsOf([lead]).some((path) => isWithin(home, path)),
    );
    const spareLeads = [...aliasLeads(context.spare, specifier), ...intoHome];
    const spareFolders = context.spare.flatMap((setup) => setup.moduleFolders ?? []);
    const spare = inProject[0] ?? this.follow(spareLeads, context) ?? inFolders(spareFolders)[0];
    if (spare) return { ...spare, isMapped: true };
    if (packages.isDependencyAnywhere(name) || installedFolder(source, name, folder, true) !== undefined)
      return EXTERNAL;
    if (baseUrls.some((top) => this.project.isGenerated(join(top, `${name}/-`))))
      return { ...EXTERNAL, isMapped: true };

    const matched = [
      ...leads,
      ...spareLeads.filter(({ targets }) => targets === 'unread' || NOT_A_PACKAGE_NAME.test(specifier)),
    ].filter(({ alias }) => !alias.startsWith('*'));
    const below = [...baseUrls, ...moduleFolders].filter(
      (top) => subpath !== '' && kindAt(source, join(top, name)) === 'folder',
    );
    if (matched.length + below.length > 0)
      return this.missing([...pathsOf(matched), ...below.map((top) => join(top, specifier))], matched, context);
    const cause =
      inPackage?.kind === 'unresolved'
        ? `No file matches it in "imports" of package.json.`
        : undeclaredCause(specifier, context, this.project);
    return cause === undefined ? EXTERNAL : { kind: 'unresolved', cause };
  }

  private searchPackage(owner: Package, subpath: string, context: ResolutionContext): Resolution {
    const targets = subpathTargets(owner, subpath, context.locator.options);
    const isBare = (target: string): boolean => !/^[.#]/.test(target);
    const found =
      targets[0] !== undefined && isBare(targets[0]) ? undefined : context.locator.locateSubpath(owner, subpath);
    if (found) return found;
    const bare = targets.find(isBare);
    if (bare !== undefined) return this.searchBare(bare, context, []);
    // Output that no source can stand behind is made by a generator, or compiled from another language.
    const paths = targets.slice(0, 1).map((target) => join(owner.folder, target));
    const hasSources = filesBelow(this.files, owner.folder).some((file) => !hasHint(file, 'configuration', 'test'));
    if (
      paths.some((path) => this.isGenerated(path)) &&
      (!hasSources || subpath.startsWith('#') || paths.some((path) => GENERATED_PATH.test(path)))
    )
      return OTHER;
    return {
      kind: 'unresolved',
      cause: `No source file of the package in ${owner.folder || 'the root'} matches it. Add its entry to "alias" in archlint's configuration.`,
      isBuilt:
        subpath.startsWith('./') &&
        (paths.some((path) => this.isGenerated(path)) || OUTPUT_PREFIX.test(join('', targets[0] ?? ''))),
    };
  }

  private firstOf(paths: readonly string[], { locator }: ResolutionContext): Resolution | undefined {
    return firstFound(paths, (path) => {
      if (!/(^|\/)node_modules\//.test(path)) return locator.locateSource(path);
      return locator.locate(path);
    });
  }

  /** What would be skipped if it were there hides nothing by being absent. */
  private missing(paths: readonly string[], leads: readonly Lead[], { locator }: ResolutionContext): Resolution {
    if (paths.some((path) => this.isGenerated(path) || locator.existsElsewhere(path))) return OTHER;
    const unread = leads.find(({ targets }) => targets === 'unread');
    const cause = unread
      ? `Where the alias "${unread.alias}" leads could not be read. Add it to "alias" in archlint's configuration.`
      : `There is no file at ${paths[0] ?? 'the target of its alias'}. If it is generated, list it in .gitignore.`;
    return { kind: 'unresolved', cause };
  }

  private isGenerated(written: string): boolean {
    const path = written.replace(/\/$/, '');
    const stem = path.replace(/\.[cm]?js$/, '');
    const candidates = [
      path,
      `${path}/index.js`,
      ...['ts', 'tsx', 'js', 'json', 'd.ts'].map((extension) => `${stem}.${extension}`),
    ];
    // In a generated folder that is there, a missing file is a mistake like any other.
    const made = GENERATED_PATH.exec(path)?.[0];
    return (
      (made !== undefined && kindAt(this.project.source, made) === undefined) ||
      candidates.some(this.project.isGenerated)
    );
  }
}

/** Of each set-up, the first alias that matches. */
function aliasLeads(setups: readonly Recognised[], specifier: string): Lead[] {
  return setups.flatMap(
    ({ aliases = [] }) =>
      firstFound(aliases, (alias) => {
        const targets = alias.apply(specifier);
        return targets && { alias: alias.name, targets };
      }) ?? [],
  );
}

function pathsOf(leads: readonly Lead[]): string[] {
  return leads.flatMap(({ targets }) =>
    targets === 'unread' ? [] : targets.flatMap((target) => ('path' in target ? target.path : [])),
  );
}

/** What the `browser` or `react-native` field of a package puts in the place of its files. */
function replacedFiles(owner: Package | undefined, locator: Locator): Map<string, Resolution> {
  const replaced = new Map<string, Resolution>();
  for (const [written, target] of Object.entries(replacementsOf(owner, locator.options.conditions) ?? {})) {
    const original = /^\.|\.[cm]?js$/.test(written) ? locator.locateOffered(written, owner!) : undefined;
    if (original?.kind === 'module')
      replaced.set(original.file, (typeof target === 'string' && locator.locateOffered(target, owner!)) || OTHER);
  }
  return replaced;
}

function replacementsOf(owner: Package | undefined, conditions: readonly string[]): JsonObject | undefined {
  return owner && replacementsIn(owner)(conditions);
}

const replacementsIn = weakMemo(({ manifest }: Package) =>
  weakMemo((conditions: readonly string[]): JsonObject | undefined => {
    const tables = platformFieldsOf(conditions)
      .map((name) => manifest[name])
      .filter(isObject);
    return tables.length > 1 ? { ...tables[1], ...tables[0] } : tables[0];
  }),
);
