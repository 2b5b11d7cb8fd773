import { partition, unique } from '../base/collections.js';
import { exactMatcher, type PathMatcher } from '../base/globs.js';
import { filesBelow, folderOf, isWithin, join, pathBelow } from '../base/paths.js';
import { hasSourceExtension } from '../project/file-kinds.js';
import { kindAt, readText } from '../project/file-source.js';
import { objectOr, readJsonObject, stringOr, stringsOf, type JsonObject } from '../project/json.js';
import { rangeIn } from '../project/packages.js';
import type { Project } from '../project/project.js';
import type { Anchor } from './aliases.js';
import {
  commandsIn,
  containerCommands,
  invocationsOf,
  operandsOf,
  preloadsOf,
  scriptCommands,
  variablesOf,
  type Command,
  type Invocation,
} from './commands.js';
import type { ConfigReader } from './config/reader.js';
import { isWritten, itemsIn } from './config/unknown.js';
import { readToml } from './toml.js';

const CONFIG_EXTENSIONS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'];
const TEST_FILE = /\.(test|spec|stories)\.|__tests__\//;
const DENO_CONFIGS = ['deno.json', 'deno.jsonc'];

/** A package, or another folder that a tool works in, with the questions that the tools' files ask of it. */
export class Site {
  readonly manifest: JsonObject;
  readonly commands: Command[];

  constructor(
    readonly folder: string,
    readonly project: Project,
    private readonly reader: ConfigReader,
  ) {
    this.manifest = project.packages.at(folder)?.manifest ?? {};
    this.commands = [
      ...scriptCommands(this.manifest.scripts, 'script', folder),
      ...scriptCommands(this.json(this.first(...DENO_CONFIGS)).tasks, 'task', folder),
      ...containerCommands(project.source, folder),
      ...commandsIn(stringOr(this.json(this.first('nodemon.json')).exec) ?? '', 'nodemon.json', folder),
      ...commandsIn(stringOr(this.json(this.first('cdk.json')).app) ?? '', 'cdk.json', folder),
    ];
  }

  /** By its own package.json. */
  dependsOn(...names: string[]): boolean {
    return names.some((name) => rangeIn(this.manifest, name) !== undefined);
  }

  runs(...programs: string[]): Invocation[] {
    return invocationsOf(this.commands, programs);
  }

  /** The operands that name files, folders or globs. The others are the values of options that we do not know. */
  pathsIn(run: Invocation, valued: readonly string[]): string[] {
    return operandsOf(run, valued).filter((word) => {
      const path = join(run.cwd, word);
      const isOutput = word.includes('/') && this.project.isGenerated(path);
      return (
        word !== 'node_modules' &&
        (/[*{]/.test(word) ||
          hasSourceExtension(word) ||
          isOutput ||
          this.exists(path) ||
          this.locate(`./${word}`, run.cwd))
      );
    });
  }

  /** The project's own file that a runtime is given. */
  programOf(run: Invocation, valued: readonly string[]): string | undefined {
    const paths = this.pathsIn(run, valued);
    // A folder among the options may be watched or ignored; the program then follows.
    const file = paths.find((word) => hasSourceExtension(word) || word.includes('node_modules/')) ?? paths.at(-1);
    return file?.includes('node_modules/') ? undefined : file;
  }

  /** From the root, for a path as a configuration writes it. */
  path(written: string, base = this.folder): string {
    return this.reader.paths.toFile(written, base);
  }

  /** As a tool would hand it to a function of its configuration. */
  absolute(file: string): string {
    return this.reader.paths.of(file);
  }

  paths(written: unknown, base = this.folder): string[] {
    return stringsOf(itemsIn(written)).map((path) => this.path(path, base));
  }

  /** Takes every target for a path. */
  anchor(base = this.folder): Anchor {
    return (written) => ({ path: this.path(written, base) + (written.endsWith('/') ? '/' : '') });
  }

  /** A target that is no path is resolved again, as a package. */
  bundlerAnchor(base = this.folder): Anchor {
    return (written) => (/^[./]/.test(written) ? this.anchor(base)(written) : { specifier: written });
  }

  exists(file: string): boolean {
    return kindAt(this.project.source, file) !== undefined;
  }

  /** What lies directly in a folder, from the root. */
  entriesIn(folder: string): string[] {
    const { source } = this.project;
    return kindAt(source, folder) === 'folder' ? [...source.list(folder)].map(([name]) => join(folder, name)) : [];
  }

  /** The first of these that the folder has. */
  first(...names: string[]): string | undefined {
    return names.map((name) => join(this.folder, name)).find((file) => this.exists(file));
  }

  /** Like `first`, for names without their extension. */
  config(...stems: string[]): string | undefined {
    return this.first(...stems.flatMap((stem) => CONFIG_EXTENSIONS.map((extension) => `${stem}.${extension}`)));
  }

  /** Those that commands name with `--config`, after the usual one. */
  configs(invocations: readonly Invocation[], usual: string | undefined): string[] {
    const named = invocations.flatMap((invocation) => preloadsOf(invocation, '--config', '-c'));
    return unique([...(usual === undefined ? [] : [usual]), ...named.filter((file) => this.exists(file))]);
  }

  /** The file that a specifier in a configuration names, if it is the project's own. */
  locate(specifier: string, folder = this.folder): string | undefined {
    return this.reader.locate(specifier, folder);
  }

  /** What a configuration exports, or returns for `args`. */
  async value(file: string | undefined, ...args: unknown[]): Promise<unknown> {
    return file === undefined ? undefined : this.reader.read(file, this.folder, args);
  }

  /** Like `value`, with the environment variables that a command sets. */
  async valueFor(run: Invocation | undefined, file: string | undefined, ...args: unknown[]): Promise<unknown> {
    if (file === undefined) return undefined;
    if (file.endsWith('.toml')) return readToml(this.text(file));
    return /\.jsonc?$/.test(file)
      ? this.json(file)
      : this.reader.read(file, this.folder, args, undefined, variablesOf(run));
  }

  async exportOf(file: string | undefined, name: string): Promise<unknown> {
    return file === undefined ? undefined : this.reader.read(file, this.folder, [], name);
  }

  async read(file: string | undefined, ...args: unknown[]): Promise<JsonObject> {
    return objectOr(await this.value(file, ...args));
  }

  /**
   * The configurations that a runner's list of projects holds or names. A folder or a glob is a site of its own if it
   * has a configuration, so `hasOthers` only tells that there are such.
   */
  async projects(
    list: unknown,
    base: string,
    ...args: unknown[]
  ): Promise<{ found: { config: JsonObject; file?: string }[]; hasOthers: boolean }> {
    const items = itemsIn(list);
    const found: { config: JsonObject; file?: string }[] = [];
    for (const item of items) {
      const file = typeof item === 'string' ? this.path(item.replace('<rootDir>', '.'), base) : undefined;
      if (isWritten(item)) found.push({ config: item });
      else if (file !== undefined && kindAt(this.project.source, file) === 'file')
        found.push({ config: await this.read(file, ...args), file });
    }
    return { found, hasOthers: found.length < items.length };
  }

  /** A file that is broken is a problem. */
  json(file: string | undefined): JsonObject {
    return file === undefined ? {} : readJsonObject(this.project.source, file, this.project.problems);
  }

  text(file: string): string | undefined {
    return readText(this.project.source, file);
  }

  /** The source files below a folder whose way down from it matches, tests aside. */
  files(base: string, pattern: RegExp): string[] {
    return filesBelow(this.project.sourceFiles, base).filter((file) => {
      const way = pathBelow(base, file);
      return pattern.test(way) && !TEST_FILE.test(way);
    });
  }

  /** Paths as they stand, and for each glob among them the source files that it matches. Tests need to be asked for. */
  glob(written: readonly string[], base = this.folder): string[] {
    const [negated, plain] = partition(written, (glob) => glob.startsWith('!'));
    const takenBack = negated.map((glob) => `!${this.path(glob.slice(1), base)}`);
    const found = plain.flatMap((glob) => {
      const path = this.path(glob, base);
      if (!/[*{]/.test(path)) return path;
      const isMeant = (file: string): boolean => /spec|test/i.test(glob) || !TEST_FILE.test(pathBelow(base, file));
      const top = path.replace(/\/?[^/]*[*{].*/, '');
      return filesBelow(this.project.sourceFiles, top)
        .filter(exactMatcher([path, ...takenBack]))
        .filter(isMeant);
    });
    return unique(found);
  }

  /** Whether the file is the package's own, and not that of one inside it. */
  holds(file: string): boolean {
    return !this.project.packages
      .around(folderOf(file))
      .some(({ folder, manifest }) => manifest.name && folder.length > this.folder.length);
  }

  /** For globs that start at `base`, or are absolute. */
  matcher(globs: readonly string[], base = this.folder): PathMatcher {
    const matches = exactMatcher(
      globs.map((glob) =>
        glob.replace(/^(!?)(\/.*)/, (_, sign: string, path: string) => sign + pathBelow(base, this.path(path, base))),
      ),
    );
    return (file) => isWithin(base, file) && matches(pathBelow(base, file));
  }
}
