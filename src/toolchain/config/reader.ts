// Reads a configuration file of any format, with the files that it imports.
import { folderOf, isOutsideRoot, join } from '../../base/paths.js';
import { kindAt, readText } from '../../project/file-source.js';
import { parseJson, readYamlObject } from '../../project/json.js';
import { REQUIRED_BY_NODE, subpathTargets } from '../../project/package-targets.js';
import { splitSpecifier } from '../../project/packages.js';
import type { Project } from '../../project/project.js';
import { AbsolutePaths } from './absolute-paths.js';
import { ConfigInterpreter, defaultExportOf, type ConfigModule } from './interpreter.js';
import { isCallable, unknownValue, valueAt } from './unknown.js';

/** Gives undefined for a file that cannot be parsed. */
export type ModuleLoader = (files: string[]) => Promise<(ConfigModule | undefined)[]>;

const SCRIPT = /\.[cm]?[jt]s$/;
const ENDINGS = [
  '',
  ...'ts js mjs cjs mts cts json tsx jsx'.split(' ').flatMap((type) => [`.${type}`, `/index.${type}`]),
];
/** Each round finds the imports that the files of the one before make use of. */
const MAX_ROUNDS = 5;
/** A configuration that pulls in the application is not followed far. */
const MAX_FILES_A_ROUND = 20;

export class ConfigReader {
  readonly paths: AbsolutePaths;
  private readonly modules = new Map<string, ConfigModule | undefined>();

  constructor(
    private readonly project: Project,
    private readonly loadModules: ModuleLoader,
  ) {
    this.paths = new AbsolutePaths(project.source.root);
  }

  /** The default export, or the one of that name. A function is called with `args`. Undefined if the file cannot be read. */
  async read(file: string, cwd: string, args: unknown[], name?: string, variables: object = {}): Promise<unknown> {
    const { source } = this.project;
    if (/\.ya?ml$/.test(file)) return readYamlObject(source, file);
    let result: unknown;
    for (let round = 0, wanted = [file]; round < MAX_ROUNDS && wanted.length > 0; round++) {
      const batch = wanted.filter((name) => SCRIPT.test(name) && !this.modules.has(name)).slice(0, MAX_FILES_A_ROUND);
      (await this.loadModules(batch)).forEach((module, index) => this.modules.set(batch[index]!, module));
      wanted = [];
      const call = (value: unknown): unknown => (isCallable(value) ? value(...args) : value);
      try {
        const exports = this.evaluate(file, cwd, wanted, variables);
        const value = call(name === undefined ? defaultExportOf(exports) : valueAt(exports, name));
        result = Array.isArray(value) ? value.map(call) : value;
      } catch (error) {
        // Deep expressions in deep calls can exhaust the stack.
        if (!(error instanceof RangeError)) throw error;
      }
    }
    return result;
  }

  /** Adds the files that it lacks to `wanted`. */
  private evaluate(start: string, cwd: string, wanted: string[], variables: object): unknown {
    const { source } = this.project;
    const known = new Map<string, unknown>();
    const exportsOfFile = (file: string): unknown => {
      if (known.has(file)) return known.get(file);
      known.set(file, unknownValue());
      const module = this.modules.get(file);
      if (module) known.set(file, interpreter.run(module));
      else if (/\.[jt]sx$/.test(file)) return unknownValue();
      else if (!SCRIPT.test(file)) known.set(file, parseJson(readText(source, file) ?? '').value);
      else if (!this.modules.has(file)) wanted.push(file);
      return known.get(file);
    };
    const interpreter = new ConfigInterpreter({
      source,
      sourceFiles: this.project.sourceFiles,
      paths: this.paths,
      cwd,
      variables,
      exportsOf: (specifier, from) => {
        const file = this.locate(specifier, folderOf(from));
        return file === undefined ? unknownValue(specifier.replace(/^node:/, '')) : exportsOfFile(file);
      },
    });
    return exportsOfFile(start);
  }

  /** Relative imports and workspaces are followed; installed packages are not. */
  locate(specifier: string, folder: string): string | undefined {
    const { source, packages } = this.project;
    const [name, subpath] = splitSpecifier(specifier);
    const owner = /^[./]/.test(specifier) ? undefined : packages.local(name, folder);
    const paths = owner
      ? subpathTargets(owner, subpath ? `./${subpath}` : '.', REQUIRED_BY_NODE).map((target) =>
          join(owner.folder, target),
        )
      : /^[./]/.test(specifier)
        ? [this.paths.toFile(specifier, folder)]
        : [];
    return paths
      .flatMap((path) => [...ENDINGS.map((ending) => path + ending), path.replace(/js$/, 'ts')])
      .find((file) => !isOutsideRoot(file) && kindAt(source, file) === 'file');
  }
}
