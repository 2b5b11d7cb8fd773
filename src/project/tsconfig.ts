// Reads tsconfig and jsconfig files without the compiler, and finds the one that governs a file.
import path from 'node:path';
import { getOrCreate, memoize, unique } from '../base/collections.js';
import { folderOf, isWithin, join, relativeToRoot } from '../base/paths.js';
import { DEFAULTS_SINCE_6, knownBaseOptions } from '../libraries/tsconfig-bases.js';
import { MAX_EXTENDS } from '../model/limits.js';
import type { Problem } from '../model/report.js';
import { kindAt, type FileSource } from './file-source.js';
import { Governors, type Membership } from './governing.js';
import { isObject, objectOr, readJsonObject, stringOr, stringsOf, type JsonObject } from './json.js';

export interface TsConfig extends Membership {
  /** With `extends` applied. `baseUrl`, `outDir`, `rootDir` and `rootDirs` are relative to the root. */
  options: JsonObject;
  /** The table is as written, and one object for all that inherit it. `place` makes a target root-relative. */
  paths?: { table: JsonObject; place: (target: string) => string };
  /** What it extends, itself or through another, that is neither there nor known. */
  missingBases: MissingBase[];
}

export interface MissingBase {
  file: string;
  specifier: string;
}

export interface OutputMapping {
  outDir: string;
  /** The folders that may be the root of the sources, likeliest first. */
  sourceDirs: string[];
}

/** A configuration whose paths may still hold `${configDir}`, as it is passed down to those that extend it. */
interface Layer extends Pick<TsConfig, 'options' | 'missingBases' | 'files' | 'include' | 'exclude'> {
  pathsFolder?: string;
}

/** What a tsconfig needs to know of the packages around it. */
export interface PackageContext {
  /** Finds a file of a package, given the folder to search from. */
  findFile(specifier: string, from: string): string | undefined;
  typeScriptMajor(folder: string): number | undefined;
}

const CONFIG_DIR = '${configDir}';
const ANY_NAME = /^[jt]sconfig(\..+)?\.json$/;

export class TsConfigs {
  /** Every base that was not found, with whether its options are known all the same. */
  readonly absentBases = new Map<string, MissingBase & { isKnown: boolean }>();
  private readonly loaded = new Map<string, TsConfig>();
  /** Bases are shared, so each is worked out once. */
  private readonly layers = new Map<string, Layer>();
  private readonly governors: Governors<TsConfig>;
  private readonly json = memoize((file: string) => readJsonObject(this.source, file, this.problems));

  constructor(
    private readonly source: FileSource,
    private readonly packages: PackageContext,
    private readonly problems: Problem[],
  ) {
    this.governors = new Governors(source, (file) => this.load(file));
  }

  /** The nearest configuration that includes the file, else the nearest one. */
  governing(file: string): TsConfig | undefined {
    return this.governors.of(file);
  }

  allIn(folder: string): TsConfig[] {
    const names: string[] = [];
    for (const [name] of this.source.list(folder)) if (ANY_NAME.test(name)) names.push(name);
    return names.sort().map((name) => this.load(join(folder, name)));
  }

  /** Where the configurations in a folder write their output. */
  outputsIn(folder: string): OutputMapping[] {
    return this.allIn(folder).flatMap(({ options, include = [] }) => {
      const outDir = stringOr(options.outDir);
      const included = include.map((glob) => glob.replace(/\/?[^/]*[*?].*/, ''));
      const sourceDirs = [...stringsOf(options.rootDir), ...included, join(folder, 'src'), folder];
      // Output that lands among the sources is told apart file by file.
      const holdsSources =
        outDir === undefined ||
        [folder, ...included, ...stringsOf(options.rootDir)].some((dir) => isWithin(outDir, dir));
      return holdsSources ? [] : [{ outDir, sourceDirs }];
    });
  }

  private load(file: string): TsConfig {
    return getOrCreate(this.loaded, file, () => {
      const folder = folderOf(file);
      const layer = this.layerOf(file, []);
      const settle = (value: string): string =>
        value.startsWith(CONFIG_DIR) ? join(folder, `.${value.slice(CONFIG_DIR.length)}`) : value;
      const defaults = (this.packages.typeScriptMajor(folder) ?? 0) >= 6 ? DEFAULTS_SINCE_6 : {};
      const options = mapPathOptions({ ...defaults, ...layer.options }, settle);
      const base = stringOr(options.baseUrl) ?? layer.pathsFolder ?? folder;
      const paths = isObject(options.paths)
        ? { table: options.paths, place: (target: string) => settle(this.anchor(base, target)) }
        : undefined;
      const references = [this.json(file).references]
        .flat()
        .flatMap((reference) => stringsOf(objectOr(reference).path))
        .map((target) => this.anchor(folder, target))
        .map((target) => (kindAt(this.source, target) === 'folder' ? join(target, 'tsconfig.json') : target))
        .filter((target) => kindAt(this.source, target) === 'file');
      const [files, include, exclude] = [layer.files, layer.include, layer.exclude].map((globs) => globs?.map(settle));
      return { file, options, paths, references, missingBases: layer.missingBases, files, include, exclude };
    });
  }

  private layerOf(file: string, children: string[]): Layer {
    return getOrCreate(this.layers, file, () => this.readLayer(file, children));
  }

  private readLayer(file: string, children: string[]): Layer {
    const json = this.json(file);
    const folder = folderOf(file);
    const anchor = (value: string): string => this.anchor(folder, value);
    const own: Layer = { options: mapPathOptions(objectOr(json.compilerOptions), anchor), missingBases: [] };
    if (own.options.paths) own.pathsFolder = folder;
    for (const key of ['files', 'include', 'exclude'] as const) {
      if (Array.isArray(json[key])) own[key] = stringsOf(json[key]).map(anchor);
    }

    const bases = stringsOf(json.extends).flatMap((specifier): Layer | [] => {
      const base = this.findBase(specifier, folder);
      if (base === undefined) {
        const known = knownBaseOptions(specifier);
        this.absentBases.set(`${file} ${specifier}`, { file, specifier, isKnown: known !== undefined });
        return { options: known ?? {}, missingBases: known ? [] : [{ file, specifier }] };
      }
      const isLoop = base === file || children.includes(base);
      if (!isLoop && children.length < MAX_EXTENDS) return this.layerOf(base, [...children, file]);
      const fault = isLoop ? 'leads back to this file' : `makes a chain of more than ${MAX_EXTENDS} bases`;
      const message = `Extends "${specifier}", which ${fault}. The options set there are missing from the analysis.`;
      this.problems.push({ kind: isLoop ? 'unresolved-import' : 'limit', file, line: 1, message });
      return [];
    });
    return [...bases, own].reduce((base, next) => ({
      ...base,
      ...next,
      options: { ...base.options, ...next.options },
      missingBases: unique([...base.missingBases, ...next.missingBases]),
    }));
  }

  private findBase(specifier: string, folder: string): string | undefined {
    if (!/^\.\.?([\\/]|$)/.test(specifier) && !path.isAbsolute(specifier))
      return this.packages.findFile(specifier, folder);
    const target = this.anchor(folder, specifier);
    return [target, `${target}.json`, join(target, 'tsconfig.json')].find(
      (file) => kindAt(this.source, file) === 'file',
    );
  }

  private anchor(folder: string, value: string): string {
    if (value.startsWith(CONFIG_DIR)) return value;
    if (!path.isAbsolute(value)) return join(folder, value.replaceAll('\\', '/'));
    // Asked so that what is cached holds only while the root stays where it is.
    this.source.realPath(this.source.root);
    return relativeToRoot(this.source.root, value);
  }
}

function mapPathOptions(options: JsonObject, map: (value: string) => string): JsonObject {
  const mapped = { ...options };
  for (const key of ['baseUrl', 'outDir', 'rootDir']) {
    if (typeof options[key] === 'string') mapped[key] = map(options[key]);
  }
  if (options.rootDirs) mapped.rootDirs = stringsOf(options.rootDirs).map(map);
  return mapped;
}
