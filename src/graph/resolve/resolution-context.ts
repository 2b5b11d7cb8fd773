// All that decides where a file's imports lead, other than the specifier.
import { firstFound, getOrCreate, memoize, numbering, unique } from '../../base/collections.js';
import { folderOf } from '../../base/paths.js';
import { hasHint } from '../../libraries/path-hints.js';
import { stringOr, stringsOf } from '../../project/json.js';
import type { Project } from '../../project/project.js';
import type { TsConfig } from '../../project/tsconfig.js';
import { NODE_BUILD, type Build } from '../../toolchain/behaviour.js';
import type { Recognised, Toolchain } from '../../toolchain/toolchain.js';
import { Locator, type ResolveOptions, type Resolution } from './locator.js';

export interface Importer {
  file: string;
  syntax: 'import' | 'require';
  /** Absent for the usual one of the file's package. */
  build?: Build;
}

/** Files of one folder mostly share one. */
export interface ResolutionContext {
  folder: string;
  tsconfig: TsConfig | undefined;
  locator: Locator;
  /** The set-ups that work on the file. */
  setups: readonly Recognised[];
  /** Those that are asked only if nothing else resolves: outer packages', and the runners' for a file that is no test. */
  spare: readonly Recognised[];
  /** Shared with the other folders of the package that resolve alike. */
  bareResolutions: Map<string, Resolution>;
}

const NODE_EXTENSIONS = ['js', 'json', 'node'];
const COMPILER_EXTENSIONS = ['ts', 'tsx', 'js', 'jsx'];

export class ResolutionContexts {
  private readonly known = new Map<string, ResolutionContext>();
  private readonly bareResolutions = new Map<string, Map<string, Resolution>>();
  private readonly locators = new Map<string, Locator>();
  private readonly numberOf = numbering<object | undefined>();
  private readonly ofFile = memoize((file: string) => ({
    tsconfig: this.project.tsconfigs.governing(file),
    runner:
      this.toolchain.runnerOf(file) ??
      (hasHint(file, 'test') ? this.toolchain.around(folderOf(file)).find(({ tests }) => tests) : undefined),
  }));

  constructor(
    private readonly project: Project,
    private readonly toolchain: Toolchain,
    private readonly files: ReadonlySet<string>,
  ) {}

  of({ file, syntax, build: given }: Importer): ResolutionContext {
    const { toolchain } = this;
    const folder = folderOf(file);
    const { tsconfig, runner } = this.ofFile(file);
    const build = given ?? toolchain.buildsOf(folder)[0];
    const isPlainRequire = syntax === 'require' && /\.c?js$/.test(file);
    const key = `${this.numberOf(tsconfig)} ${this.numberOf(runner)} ${syntax} ${isPlainRequire} ${build?.name}`;
    return getOrCreate(this.known, `${key}\0${folder}`, () => {
      const own = toolchain.own(folder).filter(({ tests }) => !tests);
      const setups = [
        ...(runner ? [runner] : []),
        ...own.filter(({ onlyIn }) => onlyIn !== undefined && onlyIn === build?.name),
        ...own.filter(({ onlyIn }) => onlyIn === undefined),
      ];
      const options = tsconfig?.options ?? {};
      const isForBundler = stringOr(options.moduleResolution)?.toLowerCase() === 'bundler';
      const suffixes = [build?.suffixes ?? [''], stringsOf(options.moduleSuffixes)].find((list) => list.some(Boolean));
      const usual = isPlainRequire ? NODE_EXTENSIONS : COMPILER_EXTENSIONS;
      const locator = this.locatorFor({
        syntax,
        conditions: [
          ...(build?.conditions ?? (isForBundler ? [] : NODE_BUILD.conditions)),
          ...(build?.isOwnConfig ? [] : stringsOf(options.customConditions)),
        ],
        extensions: firstFound(setups, (setup) => setup.extensions) ?? usual,
        suffixes: unique([...(suffixes ?? []), '']),
        isCompiler: suffixes !== undefined && (suffixes !== build?.suffixes || build.isOwnConfig === true),
      });
      const home = [this.project.packages.around(folder)[0], toolchain.around(folder)[0]].map(this.numberOf).join();
      const bareResolutions = getOrCreate(this.bareResolutions, `${key}\0${home}`, () => new Map<string, Resolution>());
      return {
        bareResolutions,
        folder,
        tsconfig,
        locator,
        setups,
        spare: toolchain.around(folder).filter((setup) => !setups.includes(setup)),
      };
    });
  }

  private locatorFor(options: ResolveOptions): Locator {
    return getOrCreate(
      this.locators,
      JSON.stringify(options),
      () => new Locator(this.project, this.files, options, this.toolchain.outputs),
    );
  }
}
