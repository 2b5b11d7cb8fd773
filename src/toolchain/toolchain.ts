import { groupBy, memoize, unique } from '../base/collections.js';
import { folderOf, foldersUpFrom, isWithin } from '../base/paths.js';
import type { Packages } from '../project/packages.js';
import type { Build, Compiler } from './behaviour.js';
import type { Setup } from './setup.js';

/** A set-up, with the tool and the folder that it is of. */
export interface Recognised extends Setup {
  tool: string;
  folder: string;
}

/** How the project is built and started. */
export class Toolchain {
  private readonly byFolder: Map<string, Recognised[]>;
  /** The entry of each file that a bundler builds, by the file's path without its extension. */
  readonly outputs: ReadonlyMap<string, string>;

  constructor(
    readonly setups: readonly Recognised[],
    private readonly packages: Packages,
  ) {
    this.byFolder = groupBy(setups, ({ folder }) => folder);
    this.outputs = new Map(setups.flatMap(({ outputs = [] }) => outputs));
  }

  /** Those of the folder and all above it, innermost first. */
  readonly around = memoize((folder: string): Recognised[] =>
    foldersUpFrom(folder).flatMap((at) => this.byFolder.get(at) ?? []),
  );

  /** Those within the package that holds the folder. A package.json that only sets `type` makes no package. */
  readonly own = memoize((folder: string): Recognised[] => {
    const top = this.packageFolderOf(folder);
    return this.around(folder).filter((setup) => isWithin(top, setup.folder));
  });

  readonly packageFolderOf = memoize(
    (folder: string): string =>
      this.packages.around(folder).find(({ manifest }) => Object.keys(manifest).some((key) => key !== 'type'))
        ?.folder ?? '',
  );

  /** The builds of the tools that work on the folder. Empty for a library, which is in whatever build imports it. */
  readonly buildsOf = memoize((folder: string): Build[] =>
    unique(this.own(folder).flatMap(({ builds = [] }) => builds)),
  );

  /** What compiles and loads the folder's files, where no start says otherwise. */
  usualFor(folder: string): Recognised | undefined {
    return this.own(folder).find(({ loader, builds }) => loader && builds);
  }

  /** What removes the types where no tsconfig does and no start says. */
  readonly compilerIn = memoize(
    (folder: string): Compiler | undefined =>
      this.own(folder).find(({ compiler, starts }) => compiler && !starts)?.compiler,
  );

  /** The nearest runner that takes the file for a test. */
  readonly runnerOf = memoize((file: string): Recognised | undefined =>
    this.around(folderOf(file)).find(({ tests }) => tests?.includes(file)),
  );
}
