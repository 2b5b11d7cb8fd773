// Where `init` works: the project, the repository around it, and how archlint is run there.
import fs from 'node:fs';
import path from 'node:path';
import { unique } from '../base/collections.js';
import { ArchlintError, causeOf } from '../base/errors.js';
import { relativeToRoot } from '../base/paths.js';
import { writeAtomically } from '../base/write-atomically.js';
import { Repository } from '../git/repository.js';
import { diskSource } from '../project/disk.js';
import { objectOr, readJsonObject, stringOr } from '../project/json.js';

/** What one step of `init` did. */
export interface Outcome {
  done?: string;
  /** What is left to the user. */
  todo?: string;
}

export interface PackageManager {
  name: 'npm' | 'pnpm' | 'yarn' | 'bun';
  /** Where it is run. Absolute. */
  folder: string;
  hasLockFile: boolean;
}

const LOCK_FILES: readonly (readonly [string, PackageManager['name']])[] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['yarn.lock', 'yarn'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
];

export class Checkout {
  readonly repository: Repository | undefined;
  /** The top of the repository, or else the root. Absolute. */
  readonly top: string;
  /** From the top to the root. */
  readonly prefix: string;
  /** Tells the hooks and jobs of several projects in one repository apart. */
  readonly jobName: string;

  constructor(
    readonly root: string,
    private readonly cwd: string,
  ) {
    this.repository = Repository.around(root);
    this.top = this.repository?.top ?? root;
    this.prefix = this.repository?.prefix ?? '';
    this.jobName = ['archlint', ...(this.prefix.match(/[\p{L}\d_]+/gu) ?? [])].join('-');
  }

  /** A path as messages show it. */
  label(file: string): string {
    return relativeToRoot(this.cwd, file);
  }

  /** Undefined if there is no such file. */
  read(file: string): string | undefined {
    try {
      return fs.readFileSync(file, 'utf8');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
      throw new ArchlintError(`Cannot read ${this.label(file)}: ${causeOf(error)}.`);
    }
  }

  write(file: string, content: string, modeIfNew?: number): void {
    writeAtomically(file, content, this.label(file), modeIfNew);
  }

  /** The nearest such path from the root up to the top. Absolute. */
  findUp(name: string): string | undefined {
    return this.folders()
      .map((folder) => path.join(folder, name))
      .find((file) => fs.existsSync(file));
  }

  /** Whether a package.json from the root up to the top depends on the package. */
  dependsOn(name: string): boolean {
    return this.folders().some((folder) => name in dependenciesIn(folder));
  }

  packageManager(): PackageManager {
    for (const folder of this.folders()) {
      const locked = LOCK_FILES.filter(([file]) => fs.existsSync(path.join(folder, file))).map(([, name]) => name);
      const declared = stringOr(manifestIn(folder).packageManager)?.split('@')[0];
      const name = LOCK_FILES.find(([, candidate]) => candidate === declared)?.[1] ?? locked[0];
      if (name) return { name, folder, hasLockFile: locked.includes(name) };
    }
    return { name: 'npm', folder: this.root, hasLockFile: false };
  }

  /** From the root up to the top. */
  folders(): string[] {
    const folders = [this.root];
    while (folders.at(-1) !== this.top) folders.push(path.dirname(folders.at(-1)!));
    return folders;
  }
}

export function manifestIn(folder: string): Record<string, unknown> {
  return readJsonObject(diskSource(folder), 'package.json', []);
}

export function dependenciesIn(folder: string): Record<string, unknown> {
  const { dependencies, devDependencies } = manifestIn(folder);
  return { ...objectOr(dependencies), ...objectOr(devDependencies) };
}

/** Several steps as one. */
export function mergeOutcomes(...outcomes: Outcome[]): Outcome {
  const all = (key: keyof Outcome): string[] => unique(outcomes.flatMap((outcome) => outcome[key] ?? []));
  return { done: all('done').join('\n') || undefined, todo: all('todo').join('\n') || undefined };
}
